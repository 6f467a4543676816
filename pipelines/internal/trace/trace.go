// Package trace lets a job record its tasks in a file that Perfetto opens.
package trace

import (
	"context"
	"crypto/rand"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Start has a job's workers record their tasks, unless path is empty. The function that it returns writes the
// file; call it once the pipeline has ended, in success or failure, and before the job's scratch is removed.
func Start(ctx context.Context, job *stage.Job, path string) (finish func() error, _ error) {
	if path == "" {
		Join(ctx, job)
		return func() error { return nil }, nil
	}
	if err := store.CheckWritable(ctx, path); err != nil {
		return nil, fault.Invalid.Errorf("cannot write the trace %s: choose a place that you may write to (%w)",
			path, err)
	}
	// A folder for each run keeps out the tasks of one that was killed.
	job.Trace = store.Join(job.Scratch, "trace-"+rand.Text()[:8])
	traced := *job
	return func() error {
		if err := stage.WriteTrace(context.WithoutCancel(ctx), traced, path); err != nil {
			return fmt.Errorf("writing the trace: %w", err)
		}
		return nil
	}, nil
}

type folderKey struct{}

// StartAll is [Start] for work that runs several jobs. All that start under the returned context go into one trace.
func StartAll(ctx context.Context, scratch, path string) (_ context.Context, finish func() error, err error) {
	all := stage.Job{Scratch: scratch}
	finish, err = Start(ctx, &all, path)
	return context.WithValue(ctx, folderKey{}, all.Trace), finish, err
}

// Join has a job record its tasks in the trace that [StartAll] began, if there is one.
func Join(ctx context.Context, job *stage.Job) { job.Trace, _ = ctx.Value(folderKey{}).(string) }
