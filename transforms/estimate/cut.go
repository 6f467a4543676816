package estimate

import (
	"bytes"
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// cutRuns merges a batch of runs in the ids of the whole vocabulary, and sends each partition its stretch.
var cutRuns = stage.FlatMap("cut runs", cutBatch)

func cutBatch(ctx context.Context, job stage.Job, _ none, task stage.With[batch, planRef]) ([]exchange.Parcel, error) {
	b := task.Item
	return stage.Once(ctx, job, fmt.Sprint("cut-", b.Index), func(string) ([]exchange.Parcel, error) {
		plan, err := task.Side[0].Shared(ctx)
		if err != nil {
			return nil, err
		}
		return plan.Route.Send(ctx, b.Index, func(send exchange.SendFunc) error {
			return openRuns(ctx, b.Items, len(b.Items), func(runs []openRun) error { return plan.cut(runs, send) })
		})
	})
}

func (p *plan) cut(runs []openRun, send exchange.SendFunc) error {
	sources := make([]counts.Source, len(runs))
	for i, run := range runs {
		ids, ok := p.Words.IDsOf(run.words)
		if !ok {
			return fmt.Errorf("%s changed while the model was being estimated: run again", run.Path)
		}
		sources[i] = run.source(ids)
	}
	return counts.NewMerger(p.Runs.Description.Order, sources).Split(p.Parts.Bounds(), p.Words.Len(), nil, send)
}

// countsDelivery is a parcel of counts at its partition.
type countsDelivery = exchange.Delivery[planRef]

// receiveCounts calls use with all the counts of a partition, as one run.
func (p *plan) receiveCounts(ctx context.Context, deliveries []countsDelivery, use func(*counts.Merger) error) error {
	return exchange.Receive(ctx, deliveries, func(stretches [][]byte) error {
		const buffer = 16 << 10
		sources := make([]counts.Source, len(stretches))
		for i, stretch := range stretches {
			records := recordio.NewReader(bytes.NewReader(stretch), min(len(stretch), buffer))
			sources[i] = counts.Source{Records: records, Words: p.Words.Len()}
		}
		return use(counts.NewMerger(p.Runs.Description.Order, sources))
	})
}
