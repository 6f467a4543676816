package stage

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"golang.org/x/sync/errgroup"
)

// A bundle is the tasks of one step that a runner hands a worker together, and what they have done so far.
type bundle struct {
	job     Job
	step    string
	run     taskFunc
	started time.Time
	workers *errgroup.Group
	ctx     context.Context // of the tasks; it ends when one fails

	mu       sync.Mutex
	progress Progress
	results  []element
	counters map[string]int64
	events   []event
	releases []func() error
}

type bundleKey struct{}

func newBundle(ctx context.Context, job Job, step string, run taskFunc) *bundle {
	b := &bundle{job: job, step: step, run: run, started: time.Now(), counters: map[string]int64{}}
	b.progress = Progress{Step: step, Label: job.Label}
	b.workers, b.ctx = errgroup.WithContext(context.WithValue(ctx, bundleKey{}, b))
	return b
}

func bundleOf(ctx context.Context) (*bundle, bool) {
	b, ok := ctx.Value(bundleKey{}).(*bundle)
	return b, ok
}

// start starts each task when a lane is free, and reports false if it stopped because one has failed.
func (b *bundle) start(tasks []task) bool {
	b.expect(len(tasks))
	for _, t := range tasks {
		lane := enterLane(b.job.lanes())
		failed := b.ctx.Err()
		b.workers.Go(func() error {
			defer leaveLane(lane)
			if failed != nil {
				return failed
			}
			return b.do(t, lane)
		})
		if failed != nil {
			return false
		}
	}
	return true
}

func (b *bundle) expect(tasks int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.progress.Total += tasks
	announce(Progress{Step: b.step, Label: b.job.Label, Total: tasks})
}

func (b *bundle) do(t task, lane int) error {
	var results []element
	event, err := measure(b.ctx, b.step, b.job.Label, lane, func(ctx context.Context) (err error) {
		defer recoverInto(&err, b.step)
		results, err = b.run(ctx, t.items)
		return err
	})
	b.mu.Lock()
	defer b.mu.Unlock()
	b.events = append(b.events, event)
	if err != nil {
		return err
	}
	for _, result := range results {
		result.Position = slices.Concat(t.position, result.Position)
		b.results = append(b.results, result)
	}
	b.progress.Done++
	announce(b.progress)
	return nil
}

func (b *bundle) count(name string, n int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.counters[name] += n
}

func (b *bundle) atEnd(release func() error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.releases = append(b.releases, release)
}

// finish waits for the tasks, reports their counters and times, and returns their results.
func (b *bundle) finish(ctx context.Context) ([]element, error) {
	err := b.workers.Wait()
	for _, release := range b.releases {
		_ = release() // a kept value has nothing to close
	}
	step := strings.TrimSpace(b.step + " " + b.job.Label)
	slog.Debug(fmt.Sprintf("step %s: %d tasks in %.2f s", step, b.progress.Done, time.Since(b.started).Seconds()))
	// The direct runner sees all steps as one transform, and would keep only the first step's counter of a name.
	for name, n := range b.counters {
		beam.NewCounter(Namespace+step, name).Inc(ctx, n)
	}
	return b.results, cmp.Or(err, saveEvents(ctx, b.job, b.events))
}
