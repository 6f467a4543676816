package stage_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"

	"github.com/wasl-nlp/wasl/transforms/stage"
)

func TestMain(m *testing.M) {
	beam.Init()
	log.SetOutput(io.Discard)
	os.Exit(m.Run())
}

type word struct{ Text string }

func (w word) ShuffleKey() int { return len(w.Text) }

var (
	errEmptyLine = errors.New("empty line")

	split = stage.FlatMap("split",
		func(_ context.Context, _ stage.Job, _ struct{}, line string) (words []word, _ error) {
			if line == "" {
				return nil, errEmptyLine
			}
			for _, text := range strings.Fields(line) {
				words = append(words, word{text})
			}
			return words, nil
		})
	join = stage.Gather("join", func(_ context.Context, _ stage.Job, _ struct{}, words []word) ([]string, error) {
		return []string{fmt.Sprint(words)}, nil
	})
	label = stage.Map("label",
		func(_ context.Context, _ stage.Job, _ struct{}, w stage.With[string, string]) (string, error) {
			return fmt.Sprint(w.Item, w.Side), nil
		})
	save = stage.Gather("save", func(_ context.Context, _ stage.Job, path string, lines []string) ([]string, error) {
		return nil, os.WriteFile(path, []byte(strings.Join(lines, "|")), 0o600)
	})
)

func run(t *testing.T, build func(beam.Scope, stage.Job) stage.Items[string]) (string, error) {
	t.Helper()
	p, s := beam.NewPipelineWithRoot()
	job, path := stage.Job{Groups: 3}, filepath.Join(t.TempDir(), "out")
	save.Apply(s, job, path, build(s, job))
	if _, err := direct.Execute(t.Context(), p); err != nil {
		return "", stage.Cause(err)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

func TestSteps(t *testing.T) {
	var none struct{}
	words := func(s beam.Scope, job stage.Job, lines ...string) stage.Items[word] {
		return split.Apply(s, job, none, stage.Create(s, lines...))
	}
	for want, build := range map[string]func(beam.Scope, stage.Job) stage.Items[string]{
		"[{ccc} {a} {bb} {d} {ee}]": func(s beam.Scope, job stage.Job) stage.Items[string] {
			return join.Apply(s, job, none, stage.Concat(s, words(s, job, "ccc a", "bb"), words(s, job, "d ee")))
		},
		"[{a} {d}]|[{bb} {ee}]|[{ccc}]": func(s beam.Scope, job stage.Job) stage.Items[string] {
			return join.ApplyByKey(s, job, none, words(s, job, "ccc a", "bb", "d ee"))
		},
		"[]": func(s beam.Scope, job stage.Job) stage.Items[string] {
			return join.Apply(s, job, none, words(s, job))
		},
		"x[1 2]|y[1 2]": func(s beam.Scope, job stage.Job) stage.Items[string] {
			items := stage.After(s, stage.Create(s, "x", "y"), words(s, job, "a"))
			return label.Apply(s, job, none, stage.Attach(s, items, stage.Create(s, "1", "2")))
		},
	} {
		if got, err := run(t, build); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestCauseIsTheTasksOwnError(t *testing.T) {
	_, err := run(t, func(s beam.Scope, job stage.Job) stage.Items[string] {
		return join.Apply(s, job, struct{}{}, split.Apply(s, job, struct{}{}, stage.Create(s, "a", "")))
	})
	if !errors.Is(err, errEmptyLine) || err.Error() != errEmptyLine.Error() {
		t.Errorf("got %v, want %v", err, errEmptyLine)
	}
}

func TestCacheKeepsWhatTheLastJobUsed(t *testing.T) {
	job, computed := stage.Job{Cache: t.TempDir()}, ""
	for _, keys := range []string{"ab", "bc", "abc"} {
		for _, key := range strings.Split(keys, "") {
			got, err := stage.Cached(t.Context(), job, "test", key, func(string) (string, error) {
				computed += key
				return key, nil
			})
			if got != key || err != nil {
				t.Fatalf("got %q, %v; want %q", got, err, key)
			}
		}
		if err := stage.PruneCache(t.Context(), job); err != nil {
			t.Fatal(err)
		}
	}
	if computed != "abca" {
		t.Errorf("computed %q, want abca", computed)
	}
}

var first = stage.Each("first letter", func(_ struct{}, w word) []string { return []string{w.Text[:1]} })

func TestItemsLeadInAndOutOfPCollections(t *testing.T) {
	got, err := run(t, func(s beam.Scope, job stage.Job) stage.Items[string] {
		words := split.Apply(s, job, struct{}{}, stage.From[string](s, beam.Create(s, "ab cd", "ef")))
		letters := first.Apply(s, job, struct{}{}, words)
		passert.Equals(s, letters.PCollection(s), "a", "c", "e")
		return letters
	})
	if err != nil || got != "a|c|e" && got != "e|a|c" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTraceHasEveryTaskEvenOfAFailedPipeline(t *testing.T) {
	job, path := stage.Job{Trace: t.TempDir(), Workers: 1, Label: "TB"}, filepath.Join(t.TempDir(), "trace.json")
	p, s := beam.NewPipelineWithRoot()
	split.Apply(s, job, struct{}{}, stage.Create(s, "a", "b", ""))
	if _, err := direct.Execute(t.Context(), p); err == nil {
		t.Fatal("the pipeline did not fail")
	}
	if err := stage.WriteTrace(t.Context(), job, path); err != nil {
		t.Fatal(err)
	}
	var trace struct {
		TraceEvents []struct {
			Name, Cat, Ph string
			Args          struct{ Failed bool }
		}
	}
	data, _ := os.ReadFile(path)
	if err := json.Unmarshal(data, &trace); err != nil {
		t.Fatal(err)
	}
	const want = "[{split TB X {false}} {split TB X {false}} {split TB X {true}}]"
	if got := fmt.Sprint(trace.TraceEvents); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTasksFollowFromSlotsAndData(t *testing.T) {
	for _, test := range []struct{ slots, work, want int }{
		{slots: 2, work: 0, want: 1},
		{slots: 2, work: 500, want: 8},
		{slots: 2, work: 2000, want: 20},
		{slots: 256, work: 500, want: 50},
		{slots: 256, work: 5000, want: 256},
	} {
		if got := (stage.Job{Slots: test.slots}).Tasks(int64(test.work), 10, 100); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

var third = stage.Map("third letter", func(_ context.Context, _ stage.Job, _ struct{}, text string) (string, error) {
	return text[2:3], nil
})

func TestAPanicFailsThePipelineAndSparesTheProcess(t *testing.T) {
	_, err := run(t, func(s beam.Scope, job stage.Job) stage.Items[string] {
		return third.Apply(s, job, struct{}{}, stage.Create(s, "a"))
	})
	if err == nil || !strings.Contains(err.Error(), `"third letter" failed unexpectedly`) {
		t.Errorf("got %v", err)
	}
}

// meeting is a step whose tasks end only when two are under way.
var (
	meetingPoint = make(chan struct{})
	meeting      = stage.Map("meet", func(_ context.Context, _ stage.Job, _ struct{}, text string) (string, error) {
		select {
		case meetingPoint <- struct{}{}:
		case <-meetingPoint:
		case <-time.After(time.Minute):
			return "", errors.New("the task ran alone")
		}
		return text, nil
	})
)

func TestGroupsOfOneTaskRunSideBySide(t *testing.T) {
	got, err := run(t, func(s beam.Scope, job stage.Job) stage.Items[string] {
		job.Workers, job.Waiting = 1, 1
		return meeting.Apply(s, job, struct{}{}, stage.Create(s, "a", "b"))
	})
	if got != "a|b" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
