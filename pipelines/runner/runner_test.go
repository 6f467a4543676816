package runner

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func TestMain(m *testing.M) {
	stopPollInterval, fenceInterval = time.Millisecond, 20*time.Millisecond
	ServeIfWorker()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	os.Exit(m.Run())
}

var (
	shout = stage.Map("shout", func(ctx context.Context, _ stage.Job, _ struct{}, word string) (string, error) {
		if word == "" {
			return "", fault.Invalid.Errorf("nothing to shout")
		}
		stage.Count(ctx, "letters", int64(len(word)))
		return strings.ToUpper(word), nil
	})
	save = stage.Gather("save",
		func(ctx context.Context, _ stage.Job, path string, words []stage.With[string, string]) ([]string, error) {
			_, err := store.WriteFile(ctx, path, fmt.Append(nil, os.Getpid(), " ", words))
			return nil, err
		})
)

func shouting(o Options, path string, words ...string) *beam.Pipeline {
	p, s := beam.NewPipelineWithRoot()
	job := stage.Job{Groups: o.Groups()}
	loud := shout.Apply(s, job, struct{}{}, stage.Create(s, words...))
	save.Apply(s, job, path,
		stage.Attach(s, loud, shout.Apply(s, job.Within("mark"), struct{}{}, stage.Create(s, "!"))))
	return p
}

var localRunners = map[string]Options{
	"direct":          {},
	"prism":           {Name: Prism},
	"prism processes": {Name: Prism, Flags: map[string]string{"environment_type": "process"}},
}

func TestRunnersAgreeOnResultsAndCounters(t *testing.T) {
	for name, options := range localRunners {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "out")
			if err := Check(t.Context(), options, path); err != nil {
				t.Fatal(err)
			}
			counters, err := Run(t.Context(), options, shouting(options, path, "a", "bb", "ccc"))
			saved, _ := os.ReadFile(path)
			worker, got, _ := strings.Cut(string(saved), " ")
			if want := "[{A [!]} {BB [!]} {CCC [!]}]"; err != nil || got != want || counters["letters"] != 7 {
				t.Errorf("got %s, %v, %v; want %s and 7 letters", got, counters, err, want)
			}
			if elsewhere := worker != fmt.Sprint(os.Getpid()); elsewhere != strings.HasSuffix(name, "processes") {
				t.Errorf("the worker was process %s, and this is %d", worker, os.Getpid())
			}
		})
	}
}

func TestRunReturnsTheTasksOwnError(t *testing.T) {
	for name, options := range localRunners {
		_, err := Run(t.Context(), options, shouting(options, filepath.Join(t.TempDir(), "out"), "a", ""))
		if !errors.Is(err, fault.Invalid) || err.Error() != "nothing to shout" {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTheLastProgressIsTheLastStage(t *testing.T) {
	var last Progress
	ctx := WithProgress(t.Context(), func(p Progress) { last = p })
	if _, err := Run(ctx, Options{}, shouting(Options{}, filepath.Join(t.TempDir(), "out"), "a")); err != nil {
		t.Fatal(err)
	}
	want := (Progress{Stage: "save", Number: 3, Stages: 3, Done: 1, Total: 1, Elapsed: last.Elapsed, Ended: true})
	if last != want {
		t.Errorf("got %+v, want %+v", last, want)
	}
}

func TestTimeLeftFollowsThePaceOfAllGroups(t *testing.T) {
	second := func(n int64) time.Time { return time.Unix(n, 0) }
	tracker := newTracker(3, second(0))
	for _, group := range []struct {
		at          int64
		done, total int
	}{{10, 0, 4}, {10, 0, 6}, {12, 1, 4}, {14, 1, 6}} {
		tracker.note(stage.Progress{Step: "count", Label: "TB", Done: group.done, Total: group.total}, second(group.at))
	}
	want := Progress{
		Stage: "count TB", Number: 1, Stages: 3, Done: 2, Total: 10, Elapsed: 15 * time.Second, Left: 15 * time.Second,
	}
	if got := tracker.at(second(15)); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
