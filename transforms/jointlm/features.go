package jointlm

import (
	"context"
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Features are shuffled by context into this many partitions, whatever the
// runner, so that every runner lays the model out alike.
const partitions = 16

// Counts refers to a file with one partition's counts, of a shard or of all.
type Counts struct {
	Partition int
	Path      string
}

// ShuffleKey makes Counts [stage.Keyed].
func (c Counts) ShuffleKey() int { return c.Partition }

// CountParams says which features are counted.
type CountParams struct {
	Questions []string
	// MinCount is how often a context must occur to get weights.
	MinCount int64
}

// CountFeatures counts how often each morpheme follows each answer to each question.
func CountFeatures(s beam.Scope, job stage.Job, params CountParams, shards stage.Items[Shard]) stage.Items[Counts] {
	s = s.Scope("jointlm.CountFeatures")
	census := mergeCensuses.Apply(s, job, params, shards)
	counts := countShard.Apply(s, job, params, stage.Attach(s, shards, census))
	return sumCounts.ApplyByKey(s, job, params, counts)
}

func censusPath(job stage.Job) string { return store.Join(job.Scratch, "census") }

// questionsPath is where Fit learns what was counted.
func questionsPath(job stage.Job) string { return store.Join(job.Scratch, "questions") }

var mergeCensuses = stage.Gather("collect morphemes", func(
	ctx context.Context, job stage.Job, p CountParams, shards []Shard,
) ([]string, error) {
	if _, err := joint.ParseQuestions(p.Questions); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if _, err := stage.Save(ctx, questionsPath(job), p); err != nil {
		return nil, err
	}
	var whole joint.Census
	for _, shard := range shards {
		census, err := stage.Stored[joint.Census]{Path: shard.Census}.Load(ctx)
		if err != nil {
			return nil, err
		}
		whole.Merge(census)
	}
	if whole.Sentences == 0 {
		return nil, fault.Invalid.Errorf("the input has no sentence to train on")
	}
	saved, err := stage.Save(ctx, censusPath(job), whole)
	return []string{saved.Path}, err
})

func loadExtractor(ctx context.Context, path string, names []string) (*joint.Extractor, error) {
	return stage.Shared(stage.Key(path, names), func() (*joint.Extractor, error) {
		questions, err := joint.ParseQuestions(names)
		if err != nil {
			return nil, err
		}
		census, err := stage.Stored[joint.Census]{Path: path}.Load(ctx)
		if err != nil {
			return nil, err
		}
		return joint.NewExtractor(questions, &census), nil
	})
}

var countShard = stage.FlatMap("count features", func(
	ctx context.Context, job stage.Job, p CountParams, task stage.With[Shard, string],
) ([]Counts, error) {
	return stage.Once(ctx, job, "counts-"+stage.Key(task.Item), func(dir string) ([]Counts, error) {
		extractor, err := loadExtractor(ctx, task.Side[0], p.Questions)
		if err != nil {
			return nil, err
		}
		var seen [partitions][]maxent.Count
		err = task.Item.eachTree(ctx, func(tree parsetree.Tree) {
			for contexts, outcome := range extractor.Events(tree) {
				for _, c := range contexts {
					partition := (c.Question + c.Answers[0] + c.Answers[1] + c.Answers[2]) % partitions
					seen[partition] = append(seen[partition], maxent.Count{Context: c, Outcome: outcome, N: 1})
				}
			}
		})
		parts := make([]Counts, partitions)
		for i := 0; i < partitions && err == nil; i++ {
			parts[i] = Counts{Partition: i, Path: store.Join(dir, strconv.Itoa(i))}
			err = parts[i].writeSum(ctx, seen[i], 1)
		}
		return parts, err
	})
})

var sumCounts = stage.Gather("sum features", func(
	ctx context.Context, job stage.Job, p CountParams, parts []Counts,
) ([]Counts, error) {
	counts, err := readCounts(ctx, parts)
	if err != nil {
		return nil, err
	}
	sum := Counts{
		Partition: parts[0].Partition, Path: store.Join(job.Scratch, "sums", strconv.Itoa(parts[0].Partition)),
	}
	return []Counts{sum}, sum.writeSum(ctx, counts, p.MinCount)
})

func fieldsOf(c *maxent.Count) [9]*uint32 {
	a := &c.Context.Answers
	return [...]*uint32{&c.Context.Question, &a[0], &a[1], &a[2], &a[3], &a[4], &a[5], &c.Outcome, &c.N}
}

func (c Counts) writeSum(ctx context.Context, counts []maxent.Count, minCount int64) error {
	counts, err := maxent.Sum(counts)
	if err != nil {
		return err
	}
	counts = joint.DropRare(counts, minCount)
	var data []byte
	for i := range counts {
		for _, field := range fieldsOf(&counts[i]) {
			data = binary.AppendUvarint(data, uint64(*field))
		}
	}
	_, err = store.WriteFile(ctx, c.Path, data)
	return err
}

func readCounts(ctx context.Context, parts []Counts) ([]maxent.Count, error) {
	var counts []maxent.Count
	for _, part := range parts {
		data, err := store.ReadFile(ctx, part.Path)
		if err != nil {
			return nil, err
		}
		r := recordio.FromBytes(data)
		for r.More() {
			counts = append(counts, maxent.Count{})
			for _, field := range fieldsOf(&counts[len(counts)-1]) {
				*field = uint32(r.Uvarint())
			}
		}
		if err := r.Err(); err != nil {
			return nil, fmt.Errorf("%s: %w", part.Path, err)
		}
	}
	return counts, nil
}
