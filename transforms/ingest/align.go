package ingest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// The two files of a parallel corpus are cut into as many shards each, which begin at different lines. Once
// the lines of all are counted, each Arabic shard is given the English shards that hold its translations.

// An englishShard starts Skip lines above the first line of an Arabic shard.
type englishShard struct {
	corpus.Shard
	Skip int
}

// splitEnglish completes the tasks of a source's Arabic shards, or returns none if the sides have no
// shards of the same lines.
func (s source) splitEnglish(ctx context.Context, tasks []task) ([]task, error) {
	if tasks[0].Shard.Form.Format != corpus.Text {
		return nil, nil // in a container, a line need not be one record
	}
	count := int64(len(tasks))
	shard, notes, err := corpus.PlainShard(ctx, s.English, s.EnglishOptions)
	if err != nil || shard.Path == "" {
		return nil, err
	}
	for i := range count {
		shard.Start, shard.End = i*s.English.Size/count, (i+1)*s.English.Size/count
		tasks[i].English.Shard = shard
	}
	tasks[count-1].EnglishNotes = notes
	return tasks, nil
}

func (t task) needsAligning() bool { return t.English.Path != "" }

func alignSides(s beam.Scope, job stage.Job, tasks stage.Items[task]) stage.Items[task] {
	return pairShards.Apply(s, job, none{}, countSides.Apply(s, job, none{}, tasks))
}

type countedTask struct {
	Task  task
	Sides sides
}

// sides is what a first look at the two shards of a task finds.
type sides struct {
	Arabic, English int // lines
	// The English often starts as ASCII. Then the first shard with other bytes decides its encoding.
	Encoding, Refusal string
	Notes             []corpus.Note
}

var countSides = stage.Map("count parallel lines",
	func(ctx context.Context, job stage.Job, _ none, t task) (countedTask, error) {
		if !t.needsAligning() {
			return countedTask{Task: t}, nil
		}
		key := stage.Key(t.Sources, t.Shard, t.English)
		found, err := stage.Cached(ctx, job, "sides", key, func(string) (sides, error) { return t.lookAtSides(ctx) })
		return countedTask{t, found}, err
	})

func (t task) lookAtSides(ctx context.Context) (s sides, err error) {
	if s.Arabic, err = t.Shard.CountLines(ctx); err != nil {
		return s, err
	}
	if s.English, err = t.English.CountLines(ctx); err != nil || t.English.Form.Encoding != "" {
		return s, err
	}
	s.Encoding, s.Notes, err = t.English.FindEncoding(ctx)
	if errors.Is(err, fault.Invalid) {
		s.Refusal, err = err.Error(), nil
	}
	return s, err
}

var pairShards = stage.Gather("pair shards",
	func(_ context.Context, _ stage.Job, _ none, counted []countedTask) (tasks []task, _ error) {
		for shards := range adjacent.Runs(counted, func(c *countedTask) int { return c.Task.Input }) {
			aligned, err := align(shards)
			if err != nil {
				return nil, err
			}
			tasks = append(tasks, aligned...)
		}
		return tasks, nil
	})

// align takes the counted tasks of one source.
func align(shards []countedTask) ([]task, error) {
	tasks := make([]task, len(shards))
	arabic, english := make([]int, len(shards)+1), make([]int, len(shards)+1) // the lines above each shard
	for i, shard := range shards {
		tasks[i], arabic[i+1], english[i+1] = shard.Task, arabic[i]+shard.Sides.Arabic, english[i]+shard.Sides.English
	}
	first, last := &tasks[0], &tasks[len(tasks)-1]
	if !first.needsAligning() {
		return tasks, nil
	}
	decided := firstWithEncoding(shards)
	if decided.Refusal != "" {
		return nil, fault.Invalid.Errorf("%s", decided.Refusal)
	}
	last.EnglishNotes = append(last.EnglishNotes, decided.Notes...)
	if end := len(shards); arabic[end] != english[end] {
		return nil, first.Sources[0].mismatch(arabic[end], english[end], first.Notes, last.EnglishNotes)
	}
	holding := func(line int) int {
		after, _ := slices.BinarySearch(english, line+1)
		return min(after, len(shards)) - 1
	}
	for i := range tasks {
		from, to := holding(arabic[i]), holding(max(arabic[i], arabic[i+1]-1))
		side := &tasks[i].English
		side.Start, side.End = shards[from].Task.English.Start, shards[to].Task.English.End
		side.Skip = arabic[i] - english[from]
		side.Form.Encoding = cmp.Or(side.Form.Encoding, decided.Encoding)
	}
	return tasks, nil
}

func firstWithEncoding(shards []countedTask) sides {
	for _, shard := range shards {
		if shard.Sides.Encoding != "" || shard.Sides.Refusal != "" {
			return shard.Sides
		}
	}
	return sides{}
}
