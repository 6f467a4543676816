# A build on Google Cloud Dataflow; docs/clusters.md is the guide. Replace the
# project, the region and the bucket, and look at the job first with --dry_run.
inputs: ["gs://my-bucket/corpus/**/*.txt.gz"]
output: gs://my-bucket/arabic
schemes: [UT, TB, D3]

# Unpruned, a model of billions of words is too large to load anywhere.
prune: [0, 0, 1]
compression: zstd

# What each worker may use: three quarters of the machine below.
memory: 48GiB

runner:
  name: dataflow
  flags: # Beam's own; `wasl help runners` lists them
    project: my-project
    region: me-central1
    staging_location: gs://my-bucket/staging
    worker_machine_type: n2-standard-16
    # Dataflow sees a few large elements and would not scale up for them.
    autoscaling_algorithm: NONE
    num_workers: 4
