package annotating

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/io/annotated"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// A batch is records that are scored together.
type batch struct {
	container annotated.Container
	records   []record
	bytes     int
	encoded   []byte
	entries   []entry
}

type record struct {
	annotated.Record
	document
	file       string
	line       int
	unreadable bool
}

const (
	batchBytes = 64 << 10
	// recordBytes counts for a record's own memory, so that a batch of empty ones ends too.
	recordBytes = 128
)

func (s *scoring) add(b *batch, found *corpus.Record) error {
	r := record{file: found.File, line: found.Line}
	r.Raw, r.Cells, r.text = bytes.Clone(found.Raw), found.Cells, bytes.Clone(found.Text)
	switch fault := found.Fault; {
	case fault == nil:
	case fault.Reason == corpus.MissingField:
		s.result.NoField = cmp.Or(s.result.NoField, fault.Detail)
	case s.Reader.SkipBad:
		r.unreadable = true
	default:
		return errors.New(fault.Detail + " (--skip-bad-lines rejects such records and goes on)")
	}
	b.container, b.records = s.result.Container, append(b.records, r)
	b.bytes += recordBytes + max(len(r.Raw), len(r.text))
	for _, cell := range r.Cells {
		b.bytes += len(cell)
	}
	return nil
}

func (s *scoring) score(b *batch) error {
	documents := make([]*document, len(b.records))
	for i := range b.records {
		documents[i] = &b.records[i].document
	}
	if err := s.scorer.score(documents); err != nil {
		return err
	}
	b.encoded = make([]byte, 0, b.bytes)
	for i := range b.records {
		r, start := &b.records[i], len(b.encoded)
		e, values := s.valuesOf(r)
		var err error
		if r.unreadable {
			b.encoded = b.container.AppendUnreadable(b.encoded, r.Record)
		} else if b.encoded, err = b.container.Append(b.encoded, r.Record, values); err != nil {
			return &corpus.Error{File: r.file, Line: r.line, Err: err}
		}
		e.Bytes = len(b.encoded) - start
		b.entries = append(b.entries, e)
	}
	return nil
}

// valuesOf returns a record's entry, and the values of its added fields.
func (s *scoring) valuesOf(r *record) (e entry, values []string) {
	if r.unreadable {
		return entry{State: unreadable}, nil
	}
	tally := r.tallies[0]
	if tally.Tokens == 0 {
		return entry{State: withoutText}, nil
	}
	// Records are selected by their scores as written.
	add := func(value float64, decimals int) (written float64) {
		values = append(values, strconv.FormatFloat(value, 'f', decimals, 64))
		written, _ = strconv.ParseFloat(values[len(values)-1], 64)
		return written
	}
	e.Perplexity = add(tally.Perplexity(), 6)
	add(float64(tally.Tokens), 0)
	add(float64(tally.OOVs)/float64(tally.Tokens), 6)
	if s.General.Path != "" {
		e.Difference = add(r.difference(), 6)
	}
	if s.Segmented {
		values = append(values, strings.TrimSuffix(r.segmented, "\n"))
	}
	return e, values
}
