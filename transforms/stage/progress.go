package stage

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
)

// Progress says how far one group of a step's tasks has come.
type Progress struct {
	Step, Label string
	Done, Total int
}

var observer atomic.Pointer[func(Progress)]

// Observe has observe told of the progress of all steps that run in this
// process, from any goroutine.
func Observe(observe func(Progress)) { observer.Store(&observe) }

// Namespace is how the namespaces of all steps' Beam counters begin.
const Namespace = "wasl:"

// Count adds to the step's Beam counter of that name. It
// takes the context that a step was given, and is safe for concurrent use,
// which Beam's own counters are not.
func Count(ctx context.Context, name string, n int64) {
	if t, ok := ctx.Value(tallyKey{}).(*tally); ok {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.counters[name] += n
	}
}

// tally is the progress and the counters of one group.
type tally struct {
	mu       sync.Mutex
	progress Progress
	started  time.Time
	counters map[string]int64
}

type tallyKey struct{}

func startTally(job Job, step string, tasks int) *tally {
	t := &tally{progress: Progress{Step: step, Label: job.Label, Total: tasks}, started: time.Now(), counters: map[string]int64{}}
	t.announce()
	return t
}

func (t *tally) into(ctx context.Context) context.Context {
	return context.WithValue(ctx, tallyKey{}, t)
}

func (t *tally) taskDone() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.Done++
	t.announce()
}

func (t *tally) announce() {
	if observe := observer.Load(); observe != nil {
		(*observe)(t.progress)
	}
}

func (t *tally) report(ctx context.Context) {
	step := strings.TrimSpace(t.progress.Step + " " + t.progress.Label)
	slog.Debug(fmt.Sprintf("step %s: %d tasks in %.2f s", step, t.progress.Done, time.Since(t.started).Seconds()))
	// The direct runner sees all steps as one transform, and would keep only the first step's counter of a name.
	for name, n := range t.counters {
		beam.NewCounter(Namespace+step, name).Inc(ctx, n)
	}
}
