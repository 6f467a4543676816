package estimate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// plan is what the partitions of the counts have in common.
type plan struct {
	Counts *union
	Bounds kneserney.Bounds
	Result Result // so far
}

// partition is one task of the adjustment.
type partition struct {
	Plan   broadcast[plan]
	Index  int
	Weight uint64
	Pieces []piece // one of each run
}

// planPartitions joins the runs' vocabularies and cuts the runs into partitions.
var planPartitions = stage.Gather("plan partitions", func(ctx context.Context, job stage.Job, p Params, runs []Run) ([]partition, error) {
	partitions, err := stage.Once(ctx, job, "plan", func(dir string) ([]partition, error) {
		u, err := unite(ctx, runs, job.Parallelism())
		if err != nil {
			return nil, err
		}
		result, err := describeCounts(ctx, p, u)
		if err != nil {
			return nil, err
		}
		bounds, weights := kneserney.Partition(u.Words, cmp.Or(p.PartitionTokens, 500_000))
		pieces, err := u.cut(ctx, bounds)
		if err != nil {
			return nil, err
		}
		shared, err := newBroadcast(ctx, store.Join(dir, "plan"), &plan{u, bounds, result})
		partitions := make([]partition, bounds.Len())
		for i := range partitions {
			partitions[i] = partition{shared, i, weights[i], pieces[i]}
		}
		// The heaviest go first, so that no core is left waiting for one at the end.
		slices.SortStableFunc(partitions, func(a, b partition) int { return cmp.Compare(b.Weight, a.Weight) })
		return partitions, err
	})
	if err != nil {
		return nil, err
	}
	return partitions, removeAll(ctx, spent(runs))
})

var errNoWords = errors.New("there are no words to estimate a model from: check that the input has text, and that not all of it is dropped or held out")

// describeCounts starts the result, and saves the counts if that is wanted.
func describeCounts(ctx context.Context, p Params, u *union) (result Result, err error) {
	switch {
	case u.Words.Tokens() == 0:
		return result, errNoWords
	case u.Description.Order < p.Order:
		return result, fmt.Errorf("counts of order %d cannot give a model of order %d: count the text again at that order", u.Description.Order, p.Order)
	}
	result = Result{
		Sentences: int64(u.Words.Sentences()),
		Tokens:    int64(u.Words.Tokens()),
		Types:     int64(u.Words.Types()),
		Files:     map[string]store.Digest{},
	}
	if n := u.Description.Reserved; n > 0 {
		result.Warnings = append(result.Warnings, ReservedWarning(n)+", and were left out of the counts")
	}
	if p.Counts != "" {
		result.Files[p.Counts], err = u.save(ctx, p.Counts)
	}
	return result, err
}

// ReservedWarning tells a user that the text has n reserved words.
func ReservedWarning(n int64) string {
	return fmt.Sprintf("the text has %d literal <s>, </s> or <unk>, which are reserved for the model's own use", n)
}

// tree is a partition's context tree.
type tree struct {
	Plan    broadcast[plan]
	Index   int
	Streams []string // paths
	Census  kneserney.Census
}

var adjustCounts = stage.Map("adjust counts", func(ctx context.Context, job stage.Job, p Params, part partition) (tree, error) {
	return stage.Once(ctx, job, fmt.Sprint("adjust-", part.Index), func(dir string) (tree, error) {
		plan, err := part.Plan.get(ctx)
		if err != nil {
			return tree{}, err
		}
		t := tree{Plan: part.Plan, Index: part.Index}
		for i := range p.Order {
			t.Streams = append(t.Streams, store.Join(dir, fmt.Sprint("tree-", i)))
		}
		in := newInputs(ctx, p.memory()/16/int64(len(part.Pieces)))
		defer in.close()
		err = writeAll(ctx, t.Streams, func(streams []io.Writer) (err error) {
			t.Census, err = kneserney.Adjust(plan.Counts.merge(in, part.Pieces), plan.Counts.Description.Order, plan.Counts.Words.Len(), streams)
			return err
		})
		return t, err
	})
})
