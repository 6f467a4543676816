package estimate

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/ngramtable"
	"github.com/wasl-nlp/wasl/io/store"
)

func (p Params) tableOutput() output {
	open := func(ctx context.Context, s share) (sink, error) {
		t := &tableSink{
			create: func(path string) (*store.Writer, error) { return store.Create(ctx, path) },
			dir:    p.Table,
			meta: ngramtable.Meta{
				Scheme: s.Meta.Scheme, Norm: s.Meta.Norm, Order: p.Order, Files: s.Model.Plan.Sections(),
			},
			section: s.Model.Plan.Starts[s.partition],
			files:   map[string]store.Digest{},
		}
		return t, t.open()
	}
	return output{open: open}
}

// tableSink writes a file of the Parquet table for each section.
type tableSink struct {
	create func(path string) (*store.Writer, error)
	dir    string
	meta   ngramtable.Meta
	files  map[string]store.Digest

	section int
	file    *store.Writer
	rows    *ngramtable.Writer
}

func (t *tableSink) open() error {
	file, err := t.create(ngramtable.Path(t.dir, t.section))
	if err != nil {
		return err
	}
	t.file = file
	t.rows, err = ngramtable.NewWriter(file, t.meta)
	if err != nil {
		t.discard()
	}
	return err
}

func (t *tableSink) add(e *kneserney.Entry) error { return t.rows.Add(&e.Gram, e.Text) }

func (t *tableSink) nextSection() error {
	if _, err := t.finish(); err != nil {
		return err
	}
	t.section++
	return t.open()
}

func (t *tableSink) finish() (written, error) {
	if err := t.rows.Close(); err != nil {
		return written{}, err
	}
	t.files[ngramtable.Path(t.dir, t.section)] = t.file.Digest()
	return written{Files: t.files}, t.file.Commit()
}

func (t *tableSink) discard() { t.file.Discard() }
