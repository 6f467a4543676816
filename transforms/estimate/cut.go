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
	return stage.Once(ctx, job, fmt.Sprint("cut-", task.Item.Index), func(string) ([]exchange.Parcel, error) {
		plan, err := task.Side[0].Shared(ctx)
		if err != nil {
			return nil, err
		}
		var sources []counts.Source
		for _, run := range task.Item.Items {
			file, err := run.open(ctx)
			if err != nil {
				return nil, err
			}
			defer file.Close()
			ids, ok := plan.Words.IDsOf(file.words)
			if !ok {
				return nil, fmt.Errorf("%s changed while the model was being estimated: run again", run.Path)
			}
			sources = append(sources, file.source(ids))
		}
		merged := counts.NewMerger(plan.Runs.Description.Order, sources)
		return plan.Route.Send(ctx, task.Item.Index, func(send exchange.SendFunc) error {
			return merged.Split(plan.Parts.Bounds(), plan.Words.Len(), nil, send)
		})
	})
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
