package estimate

import (
	"context"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// adjustment is what comes of a partition's counts.
type adjustment struct {
	Tree   tree
	Census kneserney.Census
}

// tree refers to a partition's context tree: a file of its streams, one behind the other.
type tree struct {
	Partition int
	Path      string
	Sizes     []int
	Counts    exchange.Route // that it was made from
}

func treePath(job stage.Job, partition int) string {
	return store.Join(job.Scratch, "trees", fmt.Sprint(partition))
}

var adjustCounts = stage.Gather("adjust counts", adjustPartition)

func adjustPartition(ctx context.Context, job stage.Job, p Params, deliveries []countsDelivery) ([]adjustment, error) {
	partition := deliveries[0].Item.To
	return stage.Once(ctx, job, fmt.Sprint("adjust-", partition), func(string) ([]adjustment, error) {
		plan, err := deliveries[0].Side[0].Shared(ctx)
		if err != nil {
			return nil, err
		}
		if err := plan.removeRuns(ctx, partition); err != nil {
			return nil, err
		}
		a := adjustment{Tree: tree{Partition: partition, Path: treePath(job, partition), Counts: plan.Route}}
		save := func(streams kneserney.Tree) error { return a.Tree.save(ctx, streams) }
		err = plan.receiveCounts(ctx, deliveries, func(merged *counts.Merger) (err error) {
			a.Census, err = plan.Parts.Adjust(partition, merged, p.Order, save)
			return err
		})
		return []adjustment{a}, err
	})
}

// removeRuns removes a partition's share of the disposable runs, which have all been cut by now.
func (p *plan) removeRuns(ctx context.Context, partition int) error {
	runs, partitions := p.Runs.Disposable, p.Parts.Partitions()
	return store.RemoveEach(ctx, runs[partition*len(runs)/partitions:(partition+1)*len(runs)/partitions])
}

func (t *tree) save(ctx context.Context, streams kneserney.Tree) error {
	_, err := store.Write(ctx, t.Path, func(w io.Writer) error {
		for _, stream := range streams {
			t.Sizes = append(t.Sizes, len(stream))
			if _, err := w.Write(stream); err != nil {
				return err
			}
		}
		return nil
	})
	return err
}

func (t tree) load(ctx context.Context) (streams kneserney.Tree, _ error) {
	data, err := store.ReadFile(ctx, t.Path)
	if err != nil {
		return nil, err
	}
	for _, size := range t.Sizes {
		if size > len(data) {
			return nil, fmt.Errorf("%s: %w", t.Path, io.ErrUnexpectedEOF)
		}
		streams, data = append(streams, data[:size]), data[size:]
	}
	return streams, nil
}

// discardCounts has its own step, so that the tasks which need much memory do not wait for the store.
var discardCounts = stage.Map("remove counts", func(ctx context.Context, _ stage.Job, _ none, t tree) (tree, error) {
	return t, t.Counts.Discard(ctx, t.Partition)
})

var (
	pickTree   = stage.Each("pick tree", func(_ none, a adjustment) []tree { return []tree{a.Tree} })
	pickCensus = stage.Each("pick census", func(_ none, a adjustment) []census {
		return []census{{Index: a.Tree.Partition, Value: a.Census}}
	})
)
