# A nightly rebuild in one pod, from and to Cloud Storage. Replace the image and
# the bucket, and let the service account use the bucket (Storage Object User).
apiVersion: v1
kind: ServiceAccount
metadata:
  name: wasl
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: wasl
data:
  corpus.yaml: |
    inputs: ["gs://my-bucket/corpus/**/*.txt.gz"]
    output: gs://my-bucket/arabic
    schemes: [UT, TB]
    memory: 12GiB
    keep_builds: 3
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: wasl
spec:
  schedule: "30 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3 # each retry resumes where the last one stopped
      podFailurePolicy:
        rules:
          - action: Ignore # an evicted pod costs no retry
            onPodConditions:
              - type: DisruptionTarget
          - action: FailJob # no retry mends bad settings (2) or damage (5)
            onExitCodes:
              operator: In
              values: [2, 5]
      template:
        spec:
          serviceAccountName: wasl
          restartPolicy: Never
          containers:
            - name: wasl
              image: registry.example.com/wasl:latest
              args: [build, /etc/wasl/corpus.yaml, --log-format, json]
              resources:
                requests: {cpu: "8", memory: 16Gi}
                limits: {memory: 16Gi}
              securityContext:
                runAsNonRoot: true
                allowPrivilegeEscalation: false
              volumeMounts:
                - {name: config, mountPath: /etc/wasl, readOnly: true}
          volumes:
            - name: config
              configMap: {name: wasl}
