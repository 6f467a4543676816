package estimate

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func (p Params) arpaOutput(job stage.Job) output {
	sized := compression.ForName(p.ARPA) == compression.None && !p.EscapeMoses
	file := store.Assembly{Path: p.ARPA, Scratch: store.Join(job.Scratch, "arpa"), Sized: sized}
	return output{func(ctx context.Context, s share) (sink, error) { return openARPA(ctx, p, file, s) }, file}
}

// arpaSink writes ARPA. The first partition adds the headings, the last the footer.
type arpaSink struct {
	byOrder
	last    bool
	escape  bool
	escaped []byte
}

func openARPA(ctx context.Context, p Params, file store.Assembly, s share) (sink, error) {
	headings, offsets := make([]string, p.Order), make([]int64, p.Order)
	headings[0] = arpa.Header(gramCounts(s.total))
	var start int64
	for i := range offsets {
		size := func(t kneserney.Tally) int64 { return t.TextBytes + t.Grams*int64(arpa.LineOverhead(i+1 < p.Order)) }
		headings[i] += arpa.Heading(i + 1)
		offsets[i] = start
		if s.partition > 0 {
			offsets[i] += int64(len(headings[i])) + size(s.before[i])
		}
		start += int64(len(headings[i])) + size(s.total[i])
	}
	parts, err := openByOrder(ctx, file, compression.ForName(p.ARPA), s, offsets)
	if err == nil && s.partition == 0 {
		for i, heading := range headings {
			parts.orders[i].buffer = append(parts.orders[i].buffer, heading...)
		}
	}
	return &arpaSink{byOrder: parts, last: s.partition == s.Model.Plan.Partitions()-1, escape: p.EscapeMoses}, err
}

func (a *arpaSink) add(e *kneserney.Entry) error {
	order, text := &a.orders[len(e.Words)-1], e.Text
	if a.escape {
		text = a.escapeMoses(e)
	}
	order.buffer = arpa.AppendLine(order.buffer, text, e.LogProb, e.Backoff, len(e.Words) < len(a.orders))
	return order.spill()
}

// escapeMoses escapes all but the reserved words, which can only stand at the ends.
func (a *arpaSink) escapeMoses(e *kneserney.Entry) []byte {
	if len(e.Words) == 1 && e.Words[0] < vocab.Reserved {
		return e.Text
	}
	start, end := 0, len(e.Text)
	if e.Words[0] == ngram.Begin {
		start = len(ngram.BeginWord)
	}
	if e.Words[len(e.Words)-1] == ngram.End {
		end -= len(ngram.EndWord)
	}
	a.escaped = append(a.escaped[:0], e.Text[:start]...)
	a.escaped = append(clean.AppendMosesEscaped(a.escaped, e.Text[start:end]), e.Text[end:]...)
	return a.escaped
}

func (a *arpaSink) finish() (written, error) {
	if a.last {
		top := &a.orders[len(a.orders)-1]
		top.buffer = append(top.buffer, arpa.Footer...)
	}
	return a.byOrder.finish()
}
