package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow/dataflowlib"
	df "google.golang.org/api/dataflow/v1b3"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// DryRun is the error that [Run] returns under Dataflow's dry_run flag, since
// the pipeline has not run and its caller must not go on.
type DryRun struct {
	// Job is what would have been sent to the service, as JSON.
	Job string
}

func (*DryRun) Error() string { return "dry run: the job was not submitted" }

func validateDataflow(o Options) error {
	for _, name := range []string{"project", "region", "staging_location"} {
		if o.Flags[name] == "" {
			return fmt.Errorf("dataflow needs --project, --region and --staging_location, and --%s is missing", name)
		}
	}
	for _, name := range []string{"staging_location", "temp_location"} {
		if err := o.checkVisible(o.Flags[name]); err != nil {
			return fmt.Errorf("--%s: %w", name, err)
		}
	}
	_, err := o.workerBinary()
	return err
}

// reachDataflow matters beyond saving time: Beam would create a missing bucket.
func reachDataflow(ctx context.Context, o Options) error {
	if err := store.Reach(ctx, o.Flags["staging_location"]); err != nil {
		return err
	}
	return store.Reach(ctx, o.Flags["temp_location"])
}

func runDataflow(ctx context.Context, o Options, p *beam.Pipeline) (Counters, error) {
	binary, err := o.workerBinary()
	if err != nil {
		return nil, err
	}
	flags := map[string]string{"number_of_worker_harness_threads": "1"} // one group of tasks uses all of a worker's cores
	maps.Copy(flags, o.Flags)
	flags["job_name"], flags["worker_binary"], flags["async"] = o.jobName(), binary, "true"

	var submitted beam.PipelineResult
	var printed jobCatcher
	err = withFlags(flags, func() (err error) {
		beamlog.SetLogger(&printed)
		defer beamlog.SetLogger(debugLogger{})
		submitted, err = dataflow.Execute(ctx, p)
		return err
	})
	if err != nil {
		return nil, err
	}
	if o.isSet("dry_run") {
		return nil, &DryRun{Job: printed.job}
	}
	service, err := dataflowlib.NewClient(context.WithoutCancel(ctx), o.Flags["dataflow_endpoint"])
	if err != nil {
		return nil, fault.Unavailable.Mark(err)
	}
	job := dataflowJob{service.Projects.Locations.Jobs, o.Flags["project"], o.Flags["region"], submitted.JobID()}
	slog.InfoContext(ctx, fmt.Sprintf("job %s is running on dataflow", flags["job_name"]), "job", job.id)
	if err := job.await(ctx); err != nil {
		return nil, err
	}
	return job.counters(ctx), nil
}

// jobCatcher picks the job out of Beam's log, the only place where a dry run puts it.
type jobCatcher struct{ job string }

func (c *jobCatcher) Log(ctx context.Context, severity beamlog.Severity, depth int, message string) {
	switch {
	case strings.HasPrefix(message, "{") && json.Valid([]byte(message)):
		c.job = message
	case severity >= beamlog.SevWarn: // such as that soft deletion will bill for scratch files
		slog.WarnContext(ctx, message)
	default:
		debugLogger{}.Log(ctx, severity, depth, message)
	}
}

// dataflowJob follows a submitted job. Beam's own wait cannot be interrupted,
// ends at the first failed request, and takes a cancelled job for a success.
type dataflowJob struct {
	jobs                *df.ProjectsLocationsJobsService
	project, region, id string
}

var pollInterval = 15 * time.Second

// pollFailures is how many polls in a row may fail.
const pollFailures = 20

func (j dataflowJob) await(ctx context.Context) error {
	for failures := 0; ; {
		job, err := j.jobs.Get(j.project, j.region, j.id).Context(ctx).Do()
		failures++
		if err == nil {
			failures = 0
			switch state := strings.TrimPrefix(job.CurrentState, "JOB_STATE_"); state {
			case "DONE":
				return nil
			case "FAILED", "CANCELLED", "DRAINED", "UPDATED":
				return errors.Join(fmt.Errorf("job %s did not finish: it is %s", j.id, strings.ToLower(state)), j.errors(ctx))
			}
		}
		if failures == pollFailures {
			return fault.Unavailable.Errorf("lost Dataflow while job %s was running: %w", j.id, err)
		}
		select {
		case <-ctx.Done():
			j.cancel(ctx)
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}

func (j dataflowJob) cancel(ctx context.Context) {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), answerTimeout)
	defer stop()
	_, err := j.jobs.Update(j.project, j.region, j.id, &df.Job{RequestedState: "JOB_STATE_CANCELLED"}).Context(ctx).Do()
	warnIfLeftRunning(ctx, j.id, err)
}

// errors returns the job's error messages, among which is that of a failed task.
func (j dataflowJob) errors(ctx context.Context) error {
	page, err := j.jobs.Messages.List(j.project, j.region, j.id).MinimumImportance("JOB_MESSAGE_ERROR").Context(ctx).Do()
	if err != nil {
		return err
	}
	for _, message := range page.JobMessages {
		err = errors.Join(err, errors.New(message.MessageText))
	}
	return err
}

func (j dataflowJob) counters(ctx context.Context) Counters {
	answer, err := j.jobs.GetMetrics(j.project, j.region, j.id).Context(ctx).Do()
	if err != nil {
		return withoutCounters(ctx, j.id, err)
	}
	totals := Counters{}
	for _, update := range answer.Metrics {
		value, isCounter := update.Scalar.(float64)
		if name := update.Name; isCounter && name != nil && strings.HasPrefix(name.Context["namespace"], stage.Namespace) && name.Context["tentative"] != "true" {
			totals[name.Name] += int64(value)
		}
	}
	return totals
}
