package runner

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"
)

// Beam's job server for Flink reports a job as cancelled while Flink goes on running it, and forgets its jobs
// when it is started again. So the workers of a job server read the job's record, and stop once it is gone.

// jobFileOption is the pipeline option that says where the record is.
const jobFileOption = "wasl_job_file"

// fenceInterval is how often a worker reads the record.
var fenceInterval = 2 * time.Second

// checkFence returns an error if the job of the given run is known to be over. A record that cannot be read
// for the moment is no reason to lose a worker.
func checkFence(ctx context.Context, path, run string) error {
	record, err := readJobRecord(ctx, path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && record.Run != run {
		return fmt.Errorf("this job is over or was cancelled: %s does not name it", path)
	}
	return nil
}

// watchFence returns when the job is over.
func watchFence(ctx context.Context, path, run string) error {
	for {
		if err := pause(ctx, fenceInterval); err != nil {
			return err
		}
		if err := checkFence(ctx, path, run); err != nil {
			return err
		}
	}
}

// raiseFence deletes the record, and returns once the job's workers have had the time to notice.
func (r *jobRecord) raiseFence(ctx context.Context) error {
	if err := r.forget(ctx); err != nil || r.Runner == Dataflow {
		return err
	}
	return pause(ctx, 2*fenceInterval)
}
