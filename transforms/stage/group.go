package stage

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
)

// group is what one group of tasks has done so far.
type group struct {
	mu       sync.Mutex
	progress Progress
	started  time.Time
	counters map[string]int64
	events   []event
	releases []func() error
}

type groupKey struct{}

func startGroup(ctx context.Context, job Job, step string, tasks int) (context.Context, *group) {
	g := &group{
		progress: Progress{Step: step, Label: job.Label, Total: tasks},
		started:  time.Now(),
		counters: map[string]int64{},
	}
	announce(g.progress)
	return context.WithValue(ctx, groupKey{}, g), g
}

func groupOf(ctx context.Context) (*group, bool) {
	g, ok := ctx.Value(groupKey{}).(*group)
	return g, ok
}

func (g *group) count(name string, n int64) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.counters[name] += n
}

func (g *group) atEnd(release func() error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.releases = append(g.releases, release)
}

func (g *group) taskEnded(e event) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.events = append(g.events, e)
	if !e.Args.Failed {
		g.progress.Done++
		announce(g.progress)
	}
}

// end reports the group's counters and tasks, once none is running.
func (g *group) end(ctx context.Context, job Job) error {
	for _, release := range g.releases {
		_ = release() // a kept value has nothing to close
	}
	step := strings.TrimSpace(g.progress.Step + " " + g.progress.Label)
	slog.Debug(fmt.Sprintf("step %s: %d tasks in %.2f s", step, g.progress.Done, time.Since(g.started).Seconds()))
	// The direct runner sees all steps as one transform, and would keep only the first step's counter of a name.
	for name, n := range g.counters {
		beam.NewCounter(Namespace+step, name).Inc(ctx, n)
	}
	return saveEvents(ctx, job, g.events)
}
