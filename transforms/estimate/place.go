package estimate

import (
	"context"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// placement says where each partition's n-grams go in the outputs.
type placement struct {
	Globals globalsRef
	// Before measures each order in the partitions before each one, and lastly in all.
	Before stage.Stored[[][]kneserney.Tally]
}

var addTallies = exchange.NewSum("add tallies",
	func(_ context.Context, _ stage.Job, _ int, parts []kneserney.Tallies) (kneserney.Tallies, error) {
		return kneserney.AddTallies(parts), nil
	})

var placeParts = stage.Gather("place parts", placePartitions)

func placePartitions(
	ctx context.Context, job stage.Job, _ none, items []stage.With[tallies, globalsRef],
) ([]placement, error) {
	return stage.Once(ctx, job, "places", func(dir string) ([]placement, error) {
		placed := placement{Globals: items[0].Side[0]}
		g, err := placed.Globals.Shared(ctx)
		if err != nil {
			return nil, err
		}
		lists := make([]kneserney.Tallies, len(items))
		for i, item := range items {
			lists[i] = item.Item.Value
		}
		sent, before := kneserney.AddTallies(lists), [][]kneserney.Tally{make([]kneserney.Tally, len(g.Model.Orders))}
		for partition := range g.Model.Plan.Partitions() {
			next := slices.Clone(before[partition])
			for order, tally := range g.Model.TalliesOf(partition, sent) {
				next[order].Add(tally)
			}
			before = append(before, next)
		}
		placed.Before, err = stage.Save(ctx, store.Join(dir, "places"), before)
		return []placement{placed}, err
	})
}

// share is the part of the model that one task writes.
type share struct {
	*globals
	partition int
	// before and total measure each order: in the earlier partitions, and in all.
	before, total []kneserney.Tally
}

func (p placement) share(ctx context.Context, partition int) (share, error) {
	g, err := p.Globals.Shared(ctx)
	if err != nil {
		return share{}, err
	}
	before, err := p.Before.Load(ctx)
	if err != nil {
		return share{}, err
	}
	return share{g, partition, before[partition], before[len(before)-1]}, nil
}

func gramCounts(tallies []kneserney.Tally) (counts []int64) {
	for _, tally := range tallies {
		counts = append(counts, tally.Grams)
	}
	return counts
}
