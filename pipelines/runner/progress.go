package runner

import (
	"context"
	"strings"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Progress says how far a pipeline has come.
type Progress struct {
	// Stage is the one that moved last, the Number-th to start of Stages. It is
	// empty while no task has run in this process, as on a cluster.
	Stage          string
	Number, Stages int
	// Done and Total count the stage's tasks.
	Done, Total int
	// Elapsed is the pipeline's time so far. Left estimates what the stage still
	// needs, and is 0 until one of its tasks is done.
	Elapsed, Left time.Duration
	// Ended is set in the last report of a pipeline.
	Ended bool
}

type progressKey struct{}

// WithProgress returns a context under which [Run] calls report a few times a second.
func WithProgress(ctx context.Context, report func(Progress)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// watch reports the progress of p until stop is called.
func watch(ctx context.Context, p *beam.Pipeline) (stop func()) {
	report, wanted := ctx.Value(progressKey{}).(func(Progress))
	if !wanted {
		return func() {}
	}
	t := newTracker(countStages(p), time.Now())
	stage.Observe(func(p stage.Progress) { t.note(p, time.Now()) })
	ended := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for tick := time.Tick(time.Second / 4); ; {
			select {
			case now := <-tick:
				report(t.at(now))
			case <-ended:
				last := t.at(time.Now())
				last.Ended = true
				report(last)
				return
			}
		}
	})
	return func() { close(ended); reporter.Wait() }
}

func countStages(p *beam.Pipeline) (stages int) {
	edges, _, _ := p.Build() // the runner reports a pipeline that cannot be built
	for _, edge := range edges {
		if edge.DoFn != nil && strings.HasSuffix(edge.DoFn.Name(), "stage.workFn") {
			stages++
		}
	}
	return stages
}

// tracker adds up what the groups of each stage announce.
type tracker struct {
	mu      sync.Mutex
	started time.Time
	stages  int
	byName  map[string]*stageState
	latest  *stageState
}

type stageState struct {
	Progress
	started, lastDone time.Time
}

func newTracker(stages int, now time.Time) *tracker {
	return &tracker{started: now, stages: stages, byName: map[string]*stageState{}, latest: &stageState{}}
}

func (t *tracker) note(group stage.Progress, now time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	name := strings.TrimSpace(group.Step + " " + group.Label)
	s := t.byName[name]
	if s == nil {
		s = &stageState{Progress: Progress{Stage: name, Number: len(t.byName) + 1}, started: now}
		t.byName[name] = s
	}
	if group.Done == 0 {
		s.Total += group.Total
	} else {
		s.Done, s.lastDone = s.Done+1, now
	}
	t.latest = s
}

func (t *tracker) at(now time.Time) Progress {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.latest
	p := s.Progress
	p.Stages, p.Elapsed = max(t.stages, p.Number), now.Sub(t.started)
	if s.Done > 0 {
		whole := s.lastDone.Sub(s.started) / time.Duration(s.Done) * time.Duration(s.Total)
		p.Left = max(whole-now.Sub(s.started), 0)
	}
	return p
}
