package runner

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"strings"
	"time"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

const (
	jobFormat  = "wasl-job"
	jobVersion = 1
	// runLabel is the Dataflow label, and the pipeline option, in which a job carries its record's Run.
	runLabel = "wasl_run"
)

// A jobRecord tells a later run how to find a cluster job. It is written before the job is submitted.
type jobRecord struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Runner  string `json:"runner"`
	// Endpoint is the job server's, or Dataflow's if that is not the usual one.
	Endpoint string `json:"endpoint,omitempty"`
	Project  string `json:"project,omitempty"`
	Region   string `json:"region,omitempty"`
	Name     string `json:"name"`
	// Run is random. It tells the job from others, whose names, and on some job servers ids, may be the same.
	Run string `json:"run"`
	// ID is empty until the runner has accepted the job.
	ID string `json:"id,omitempty"`

	path, version string // of the record's file, if it is kept
}

type jobFileKey struct{}

// TakeOver ends the cluster job that an earlier run recorded in the file at path, if that still runs, and
// returns a context under which [Run] records its jobs there. Call it once the output is locked, and before
// its scratch is touched: a job goes on when the process that submitted it is killed.
func TakeOver(ctx context.Context, path string) (context.Context, error) {
	path, err := store.Absolute(path) // workers read it too
	if err != nil {
		return nil, err
	}
	earlier, err := readJobRecord(ctx, path)
	if err == nil {
		err = earlier.stop(ctx)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return context.WithValue(ctx, jobFileKey{}, path), nil
}

func newJobRecord(ctx context.Context, o Options) *jobRecord {
	r := &jobRecord{
		Format:   jobFormat,
		Version:  jobVersion,
		Runner:   o.name(),
		Endpoint: cmp.Or(o.Flags["endpoint"], o.Flags["dataflow_endpoint"]),
		Project:  o.Flags["project"],
		Region:   o.Flags["region"],
		Name:     o.jobName(),
		Run:      strings.ToLower(rand.Text()),
	}
	if o.outlivesProcess() {
		r.path, _ = ctx.Value(jobFileKey{}).(string)
	}
	return r
}

func (o Options) outlivesProcess() bool {
	if o.name() == Dataflow {
		return !o.isSet("dry_run")
	}
	return o.Flags["endpoint"] != "" && o.environment() != loopback
}

func readJobRecord(ctx context.Context, path string) (*jobRecord, error) {
	data, version, err := store.ReadVersion(ctx, path)
	if err != nil {
		return nil, err
	}
	r := &jobRecord{path: path, version: version}
	if json.Unmarshal(data, r) != nil || r.Format != jobFormat {
		return nil, fault.Damaged.Errorf("%s is damaged: see that no cluster job writes to this output, and delete it",
			path)
	}
	if r.Version > jobVersion {
		return nil, fault.Invalid.Errorf("%s is of version %d and this Wasl reads up to version %d: upgrade Wasl",
			path, r.Version, jobVersion)
	}
	return r, nil
}

func (r *jobRecord) save(ctx context.Context) error {
	if r.path == "" {
		return nil
	}
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	version, err := store.Swap(ctx, r.path, r.version, append(data, '\n'))
	if err == nil {
		r.version = version
	}
	return err
}

// accepted notes the job's id. If that cannot be stored, the job can still be found by its Run.
func (r *jobRecord) accepted(ctx context.Context, id string) {
	r.ID = id
	if r.Endpoint != "" || r.Runner == Dataflow {
		slog.InfoContext(ctx, fmt.Sprintf("job %s is running on %s", r.Name, r.Runner), "job", id)
	}
	if err := r.save(ctx); err != nil && ctx.Err() == nil {
		slog.WarnContext(ctx, fmt.Sprintf("the id of job %s is not recorded: %v", r.Name, err))
	}
}

// forget deletes the record, unless a run that has taken over the lock has replaced it with its own.
func (r *jobRecord) forget(ctx context.Context) error {
	stored, err := readJobRecord(ctx, r.path)
	if err != nil || stored.Run != r.Run {
		return err
	}
	return store.Remove(ctx, r.path)
}

// close deletes the record if its job is known to have ended. Otherwise that is left to the next run.
func (r *jobRecord) close(ctx context.Context, succeeded bool) {
	if r.version == "" {
		return // it was never stored
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*answerTimeout)
	defer cancel()
	// If deleting fails, the next run finds that the job has ended.
	if succeeded {
		_ = r.forget(ctx)
	} else if r.hasEnded(ctx) {
		_ = r.raiseFence(ctx)
	}
}

func (r *jobRecord) hasEnded(ctx context.Context) bool {
	service, err := r.connect(ctx)
	if err != nil {
		return false
	}
	defer service.Close()
	id, running, err := service.find(ctx, r)
	return err == nil && !running && (id != "" || r.ID == "")
}

// A jobService is a runner as a later run needs it.
type jobService interface {
	// find returns the id of the record's job, or "" if the runner knows no such job.
	find(ctx context.Context, r *jobRecord) (id string, running bool, err error)
	cancel(ctx context.Context, id string) error
	Close() error
}

func (r *jobRecord) connect(ctx context.Context) (jobService, error) {
	if r.Runner == Dataflow {
		return dialDataflow(ctx, r)
	}
	return dialJobServer(r.Endpoint)
}

// Dataflow takes minutes to shut its workers down.
var stopTimeout, stopPollInterval = 15 * time.Minute, 2 * time.Second

// stop returns once an earlier run's job has ended, and deletes its record.
func (r *jobRecord) stop(ctx context.Context) error {
	// A deadline would travel to the job server, which may report it before it has passed here.
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	defer time.AfterFunc(stopTimeout, cancel).Stop()
	const remedy = "try again later, or see that it has ended and delete"
	switch err := r.cancelAndWait(limited); {
	case err == nil:
		return r.raiseFence(ctx)
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case limited.Err() != nil:
		return fault.Busy.Errorf("an earlier run's %v still runs after %v: %s %s", r, stopTimeout, remedy, r.path)
	default:
		return fault.Unavailable.Errorf("an earlier run's %v may still be running: %s %s (%v)", r, remedy, r.path, err)
	}
}

func (r *jobRecord) cancelAndWait(ctx context.Context) error {
	service, err := r.connect(ctx)
	if err != nil {
		return err
	}
	defer service.Close()
	id, running, err := service.find(ctx, r)
	if err == nil && id == "" && r.ID != "" {
		slog.WarnContext(ctx, fmt.Sprintf("an earlier run's %v is no longer known there, and is taken to be over", r))
	}
	if err != nil || !running {
		return err
	}
	slog.WarnContext(ctx, fmt.Sprintf("an earlier run's %v is still running: cancelling it", r), "job", id)
	warnIfLeftRunning(ctx, id, service.cancel(ctx, id)) // it may be ending already, and it can be waited for
	for running && err == nil {
		if err := pause(ctx, stopPollInterval); err != nil {
			return err
		}
		_, running, err = service.find(ctx, r)
	}
	return err
}

func (r *jobRecord) String() string {
	return fmt.Sprintf("job %s on %s", cmp.Or(r.ID, r.Name), strings.TrimSpace(r.Runner+" "+r.Endpoint))
}
