package mttrain

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// totals are the counts that are few enough for one task: those of single words, and of jumps.
type totals = stage.Stored[*align.Counts]

// counted is a shard's counts, on their way to be summed.
type counted struct {
	WordPairs []exchange.Parcel
	Totals    exchange.Term[totals]
}

func countsDir(job stage.Job) string { return store.Join(job.Scratch, "counts") }

func tableDir(job stage.Job) string { return store.Join(job.Scratch, "table") }

// sendCounts sends each source word's counts in a grid to the task that sums them.
func sendCounts(
	ctx context.Context, job stage.Job, s shard, grid *bitext.Grid, counts *align.Counts,
) (c counted, err error) {
	route := s.Layout.WordPairs
	route.Dir = countsDir(job)
	c.WordPairs, err = route.Send(ctx, s.Number, func(send exchange.SendFunc) error {
		var block []byte
		for part := range route.Receivers {
			block = block[:0]
			for source := part; source < s.Layout.SourceWords; source += route.Receivers {
				block = grid.AppendCounts(block, source)
			}
			if err := send(part, block); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return c, err
	}
	c.Totals.Index = s.Number
	c.Totals.Value, err = stage.Save(ctx, store.Join(route.Dir, s.name("totals")), counts)
	return c, err
}

type sumParams struct {
	// Expected says that the counts are those of a round of EM, whose table has pruned weights in their place.
	Expected bool
	// Spent is the folder of a table that nothing needs once the shards are counted, if there is one.
	Spent string
}

// sumWordPairs adds up the counts of all shards. There is one table.
func sumWordPairs(s beam.Scope, job stage.Job, p sumParams, shards stage.Items[counted]) stage.Items[wordTable] {
	terms := sumOfTotals.Narrow(s, job, pickTotals.Apply(s, job, none{}, shards))
	all := finishTotals.Apply(s, job, p, terms)
	deliveries := exchange.Relay(s, job, "word pairs", pickWordPairs.Apply(s, job, none{}, shards), all)
	return joinWordTable.Apply(s, job, none{}, sumRows.ApplyByKey(s, job, p, deliveries))
}

var (
	pickWordPairs = stage.Each("pick word pairs", func(_ none, c counted) []exchange.Parcel { return c.WordPairs })
	pickTotals    = stage.Each("pick totals", func(_ none, c counted) []exchange.Term[totals] {
		return []exchange.Term[totals]{c.Totals}
	})
	sumOfTotals = exchange.NewSum("sum some words' links", addTotals)
)

// addTotals has one term in memory at a time.
func addTotals(ctx context.Context, job stage.Job, index int, terms []totals) (totals, error) {
	return stage.Once(ctx, job, fmt.Sprint("totals/", index), func(dir string) (totals, error) {
		sum, err := terms[0].Load(ctx)
		if err != nil {
			return totals{}, err
		}
		for _, term := range terms[1:] {
			counts, err := term.Load(ctx)
			if err != nil {
				return totals{}, err
			}
			sum.Add(counts)
		}
		return stage.Save(ctx, store.Join(dir, "sum"), sum)
	})
}

var finishTotals = stage.Gather("sum words' links", func(
	ctx context.Context, job stage.Job, p sumParams, terms []exchange.Term[totals],
) ([]totals, error) {
	all, err := addTotals(ctx, job, 0, exchange.Values(terms))
	if err == nil && p.Spent != "" {
		err = store.RemoveAll(ctx, p.Spent)
	}
	return []totals{all}, err
})

// summedRows describes one part of a [wordTable].
type summedRows struct {
	Totals   totals
	RowBytes stage.Stored[[]uint32] // of the part's source words, in order
}

var sumRows = stage.Gather("sum word pairs", func(
	ctx context.Context, job stage.Job, p sumParams, deliveries []exchange.Delivery[totals],
) ([]summedRows, error) {
	part, parts, all := deliveries[0].Item.To, deliveries[0].Item.Route.Receivers, deliveries[0].Side[0]
	return stage.Once(ctx, job, fmt.Sprint("summed/", part), func(string) ([]summedRows, error) {
		counts, err := all.Shared(ctx)
		if err != nil {
			return nil, err
		}
		rows := rowWriter{words: counts.Words, expected: p.Expected, parts: parts}
		path := store.Join(tableDir(job), strconv.Itoa(part))
		err = exchange.Receive(ctx, deliveries, func(blocks [][]byte) error { return rows.writeAll(ctx, path, blocks) })
		if err != nil {
			return nil, err
		}
		stored, err := stage.Save(ctx, path+".rows", rows.sizes)
		return []summedRows{{all, stored}}, err
	})
})

// A rowWriter writes one file of a [wordTable].
type rowWriter struct {
	words    bitext.Totals
	expected bool
	parts    int
	sizes    []uint32
}

func (r *rowWriter) writeAll(ctx context.Context, path string, blocks [][]byte) error {
	r.sizes = make([]uint32, len(r.words.Source.Linked)/r.parts+1)
	_, err := store.Write(ctx, path, func(w io.Writer) error {
		var row []byte
		return bitext.SumCounts(blocks, len(r.words.Target.Linked), func(source int, sums []bitext.Count) error {
			row = r.appendRow(row[:0], source, sums)
			r.sizes[source/r.parts] = uint32(len(row))
			_, err := w.Write(row)
			return err
		})
	})
	return err
}

func (r *rowWriter) appendRow(row []byte, source int, sums []bitext.Count) []byte {
	for _, sum := range sums {
		value := float32(sum.Count)
		if r.expected {
			value = align.Weight(source, sum, r.words)
		}
		if value > 0 {
			row = bitext.AppendValue(row, sum.Target, value)
		}
	}
	return row
}

var joinWordTable = stage.Gather("index word pairs", func(
	ctx context.Context, job stage.Job, _ none, parts []summedRows,
) ([]wordTable, error) {
	table, err := stage.Once(ctx, job, "indexed", func(string) (t wordTable, err error) {
		t = wordTable{Dir: tableDir(job), Totals: parts[0].Totals}
		rowBytes := make([][]uint32, len(parts))
		for i, part := range parts {
			if rowBytes[i], err = part.RowBytes.Load(ctx); err != nil {
				return t, err
			}
		}
		t.RowBytes, err = stage.Save(ctx, store.Join(t.Dir, "rows"), rowBytes)
		return t, err
	})
	if err != nil {
		return nil, err
	}
	return []wordTable{table}, store.RemoveAll(ctx, countsDir(job))
})
