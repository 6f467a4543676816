package segmenting

import (
	"cmp"
	"context"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A batch is the shards whose pairs one task counts.
type batch = exchange.Batch[Shard]

var batchShards = stage.Gather("group shards", func(
	_ context.Context, job stage.Job, _ none, shards []Shard,
) ([]batch, error) {
	const mostShards = 8 // whose pairs are in memory at once
	return exchange.Batches(job, shards, mostShards), nil
})

// A form is sampled for its spelling alone, and a row group starts at every so many
// samples. A table's bytes thus depend on neither the sharding nor the slots.
const (
	formsPerSample     = 512
	samplesPerRowGroup = 32
)

// sample has some of a batch's segmented forms, distinct and in order, for each table.
type sample [][]string

var sampleForms = stage.Map("sample forms", sampleBatch)

func sampleBatch(ctx context.Context, _ stage.Job, tables []TableParams, b batch) (sample, error) {
	forms := make(sample, len(tables))
	for _, ref := range b.Items {
		analysed, err := ref.load(ctx, schemesOf(tables)...)
		if err != nil {
			return nil, err
		}
		for t, table := range tables {
			for i, form := range analysed.Words(table.Scheme.Name) {
				if analysed.Counts[i] > 0 && xxhash.Sum64(form)%formsPerSample == 0 {
					forms[t] = append(forms[t], string(form))
				}
			}
		}
	}
	for t := range forms {
		forms[t] = distinct(forms[t])
	}
	return forms, nil
}

func schemesOf(tables []TableParams) (names []string) {
	for _, table := range tables {
		names = append(names, table.Scheme.Name)
	}
	return names
}

func distinct[T cmp.Ordered](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}

// tablePlan cuts the tables into the ranges that one task sums.
type tablePlan struct {
	Ranges []tableRange // by table, then by form
	Route  exchange.Route
}

type tablePlanRef = stage.Stored[*tablePlan]

type tableRange struct {
	Table int
	// Starts has the form that each of the range's row groups starts at; a table's first is empty.
	Starts []string
}

var planTables = stage.Gather("plan tables", planFromSamples)

func planFromSamples(ctx context.Context, job stage.Job, _ none, samples []sample) ([]tablePlanRef, error) {
	return stage.Once(ctx, job, "plan", func(dir string) ([]tablePlanRef, error) {
		ref, err := stage.Broadcast(ctx, store.Join(dir, "plan"), newTablePlan(job, samples))
		return []tablePlanRef{ref}, err
	})
}

func newTablePlan(job stage.Job, samples []sample) *tablePlan {
	const (
		pairBytes   = 32
		leastBytes  = 256 << 10
		mostBytes   = 8 << 20
		rangeMemory = 8 * mostBytes
	)
	tables := len(samples[0])
	forms, bytes := make([][]string, tables), int64(0)
	for _, sample := range samples {
		for t := range sample {
			forms[t] = append(forms[t], sample[t]...)
			bytes += int64(len(sample[t])) * formsPerSample * pairBytes
		}
	}
	plan, rangesEach := new(tablePlan), max(job.Tasks(bytes, leastBytes, mostBytes)/tables, 1)
	for t := range tables {
		starts := rowGroupStarts(distinct(forms[t]))
		for some := range slices.Chunk(starts, (len(starts)+rangesEach-1)/rangesEach) {
			plan.Ranges = append(plan.Ranges, tableRange{t, some})
		}
	}
	plan.Route = exchange.NewRoute(job, "pairs", len(samples), len(plan.Ranges), bytes, rangeMemory)
	return plan
}

func rowGroupStarts(sampled []string) []string {
	starts := []string{""}
	for i := samplesPerRowGroup; i < len(sampled); i += samplesPerRowGroup {
		starts = append(starts, sampled[i])
	}
	return starts
}
