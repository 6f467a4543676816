package estimate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/ngramtable"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func (p Params) arpaFile(job stage.Job) store.Assembly {
	sized := compression.ForName(p.ARPA) == compression.None && !p.EscapeMoses
	return store.Assembly{Path: p.ARPA, Scratch: store.Join(job.Scratch, "arpa"), Sized: sized}
}

func (p Params) binaryFile(job stage.Job) store.Assembly {
	return store.Assembly{Path: p.Binary, Scratch: store.Join(job.Scratch, "binary"), Sized: true}
}

func (p Params) assemblies(job stage.Job) []store.Assembly {
	return slices.DeleteFunc([]store.Assembly{p.arpaFile(job), p.binaryFile(job)}, func(a store.Assembly) bool { return a.Path == "" })
}

// sections writes a partition's part of each order of a file that lists the
// orders one after the other.
type sections struct {
	path   string
	orders []section
}

type section struct {
	buffer []byte
	part   store.Part
	file   *store.Writer
	out    io.WriteCloser
}

const sectionBuffer = 256 << 10

func openSections(ctx context.Context, output store.Assembly, format compression.Format, partition int, offsets []int64) (sections, error) {
	s := sections{path: output.Path}
	for i, offset := range offsets {
		part := store.Part{Name: fmt.Sprintf("%d-%d", i+1, partition), Offset: offset}
		file, err := output.Create(ctx, part.Name, offset)
		if err != nil {
			s.discard()
			return s, err
		}
		s.orders = append(s.orders, section{make([]byte, 0, sectionBuffer+4<<10), part, file, format.NewWriter(file)})
	}
	return s, nil
}

func (s *section) spill() error {
	if len(s.buffer) < sectionBuffer {
		return nil
	}
	return s.flush()
}

func (s *section) flush() error {
	_, err := s.out.Write(s.buffer)
	s.buffer = s.buffer[:0]
	return err
}

func (s *sections) finish(written *writtenShare) error {
	for _, order := range s.orders {
		if err := errors.Join(order.flush(), order.out.Close()); err != nil {
			return err
		}
		if err := order.file.Commit(); err != nil {
			return err
		}
		order.part.Digest = order.file.Digest()
		written.Parts[s.path] = append(written.Parts[s.path], order.part)
	}
	return nil
}

func (s *sections) discard() {
	for _, order := range s.orders {
		order.file.Discard()
	}
}

// arpaSink writes ARPA. The first partition adds the headings, the last the footer.
type arpaSink struct {
	sections
	last    bool
	escape  bool
	escaped []byte
}

func openARPA(ctx context.Context, job stage.Job, p Params, g *globals, s share) (sink, error) {
	headings, offsets := make([]string, p.Order), make([]int64, p.Order)
	headings[0] = arpa.Header(gramCounts(s.Total))
	var start int64
	for i := range offsets {
		size := func(t kneserney.Tally) int64 { return t.TextBytes + t.Grams*int64(arpa.LineOverhead(i+1 < p.Order)) }
		headings[i] += arpa.Heading(i + 1)
		offsets[i] = start
		if s.Index > 0 {
			offsets[i] += int64(len(headings[i])) + size(s.Before[i])
		}
		start += int64(len(headings[i])) + size(s.Total[i])
	}
	parts, err := openSections(ctx, p.arpaFile(job), compression.ForName(p.ARPA), s.Index, offsets)
	if err == nil && s.Index == 0 {
		for i, heading := range headings {
			parts.orders[i].buffer = append(parts.orders[i].buffer, heading...)
		}
	}
	return &arpaSink{sections: parts, last: s.Index == g.Model.Bounds.Len()-1, escape: p.EscapeMoses}, err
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

func (a *arpaSink) finish(written *writtenShare) error {
	top := &a.orders[len(a.orders)-1]
	if a.last {
		top.buffer = append(top.buffer, arpa.Footer...)
	}
	return a.sections.finish(written)
}

// binarySink writes the memory-mapped form. The first partition adds the header.
type binarySink struct {
	sections
	layout *ngram.Layout
	next   []int64 // the index of each order's next record, and a spare above the top
}

// layout is made once in a process, since it lists the whole vocabulary.
func (g *globals) layout(total []kneserney.Tally) *ngram.Layout {
	g.binary.once.Do(func() { g.binary.layout = ngram.NewLayout(g.Meta, g.Model.Vocabulary.Words(), gramCounts(total)) })
	return g.binary.layout
}

type lazyLayout struct {
	once   sync.Once
	layout *ngram.Layout
}

func openBinary(ctx context.Context, job stage.Job, p Params, g *globals, s share) (_ sink, err error) {
	b := &binarySink{layout: g.layout(s.Total), next: append(gramCounts(s.Before), 0)}
	offsets := make([]int64, p.Order)
	for i := range offsets {
		offsets[i] = b.layout.Offset(i+1, b.next[i])
	}
	if s.Index == 0 {
		offsets[0] = 0
	}
	if b.sections, err = openSections(ctx, p.binaryFile(job), compression.None, s.Index, offsets); err == nil && s.Index == 0 {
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

// tableSink writes one file of the Parquet table.
type tableSink struct {
	path string
	file *store.Writer
	rows *ngramtable.Writer
}

func openTable(ctx context.Context, _ stage.Job, p Params, g *globals, s share) (_ sink, err error) {
	t := &tableSink{path: ngramtable.Path(p.Table, s.Index)}
	if t.file, err = store.Create(ctx, t.path); err != nil {
		return nil, err
	}
	meta := ngramtable.Meta{Scheme: g.Meta.Scheme, Norm: g.Meta.Norm, Order: p.Order, Files: g.Model.Bounds.Len()}
	if t.rows, err = ngramtable.NewWriter(t.file, meta); err != nil {
		t.discard()
	}
	return t, err
}

func (t *tableSink) add(e *kneserney.Entry) error {
	return t.rows.Add(&e.Gram, e.Text)
}

func (t *tableSink) finish(written *writtenShare) error {
	if err := t.rows.Close(); err != nil {
		return err
	}
	written.Files[t.path] = t.file.Digest()
	return t.file.Commit()
}

func (t *tableSink) discard() { t.file.Discard() }
