package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"

	"github.com/wasl-nlp/wasl/io/store"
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
	if _, err := o.labels(); err != nil {
		return err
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

func runDataflow(ctx context.Context, o Options, p *beam.Pipeline, record *jobRecord) (Counters, error) {
	flags, err := dataflowFlags(o, record)
	if err != nil {
		return nil, err
	}
	if err := record.save(ctx); err != nil {
		return nil, err
	}
	var submitted beam.PipelineResult
	var printed jobCatcher
	err = withFlags(flags, func() (err error) {
		for name, value := range o.workerOptions() {
			beam.PipelineOptions.Set(name, value)
		}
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
	service, err := dialDataflow(ctx, record)
	if err != nil {
		return nil, err
	}
	id := submitted.JobID()
	if o.Flags["job_name"] != "" { // the names that Wasl makes are unique
		if err := service.checkOwn(ctx, id, record); err != nil {
			return nil, err
		}
	}
	record.accepted(ctx, id)
	if err := service.await(ctx, id); err != nil {
		return nil, err
	}
	return service.counters(ctx, id), nil
}

// dataflowFlags adds Wasl's own flags to the user's.
func dataflowFlags(o Options, record *jobRecord) (map[string]string, error) {
	binary, err := o.workerBinary()
	if err != nil {
		return nil, err
	}
	labels, err := o.labels()
	if err != nil {
		return nil, err
	}
	labels[runLabel] = record.Run
	encoded, err := json.Marshal(labels)
	flags := maps.Clone(o.Flags)
	flags["job_name"], flags["labels"] = record.Name, string(encoded)
	flags["worker_binary"], flags["async"] = binary, "true"
	// A machine has one worker process, and so one memory budget.
	flags["experiments"] = strings.TrimPrefix(flags["experiments"]+",no_use_multiple_sdk_containers", ",")
	return flags, err
}

func (o Options) labels() (map[string]string, error) {
	labels := map[string]string{}
	if json.Unmarshal([]byte(cmp.Or(o.Flags["labels"], "{}")), &labels) != nil || labels == nil {
		return nil, errors.New(`--labels must be JSON such as {"team": "mt"}`)
	}
	return labels, nil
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
