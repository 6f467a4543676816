package estimate

import (
	"context"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func (p Params) binaryOutput(job stage.Job) output {
	file := store.Assembly{Path: p.binaryPath(job), Scratch: store.Join(job.Scratch, "binary"), Sized: true}
	return output{func(ctx context.Context, s share) (sink, error) { return openBinary(ctx, file, s) }, file}
}

// binarySink writes the memory-mapped form. The first partition adds the header.
type binarySink struct {
	byOrder
	layout *ngram.Layout
	next   []int64 // the index of each order's next record, and a spare above the top
}

// layout is made once in a process, since it lists the whole vocabulary.
func (g *globals) layout(total []kneserney.Tally) *ngram.Layout {
	g.binary.once.Do(func() {
		g.binary.layout = ngram.NewLayout(g.Meta, g.Model.Vocabulary.Words(), gramCounts(total))
	})
	return g.binary.layout
}

type lazyLayout struct {
	once   sync.Once
	layout *ngram.Layout
}

func openBinary(ctx context.Context, file store.Assembly, s share) (_ sink, err error) {
	b := &binarySink{layout: s.layout(s.total), next: append(gramCounts(s.before), 0)}
	offsets := make([]int64, len(s.total))
	for i := range offsets {
		offsets[i] = b.layout.Offset(i+1, b.next[i])
	}
	if s.partition == 0 {
		offsets[0] = 0
	}
	b.byOrder, err = openByOrder(ctx, file, compression.None, s, offsets)
	if err == nil && s.partition == 0 {
		b.orders[0].buffer = b.layout.Header()
	}
	return b, err
}

func (b *binarySink) add(e *kneserney.Entry) error {
	n := len(e.Words)
	order := &b.orders[n-1]
	order.buffer = b.layout.AppendRecord(order.buffer, &e.Gram, b.next[n])
	b.next[n-1]++
	return order.spill()
}
