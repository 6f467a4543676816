package annotating

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A chunk is a file of encoded records, and an entry for each.
type chunk struct {
	Records string
	Entries stage.Stored[[]entry]
}

// An entry is all that selecting needs to know of a record.
type entry struct {
	State                  state
	Bytes                  int
	Perplexity, Difference float64
}

type state uint8

const (
	hasScores state = iota
	withoutText
	unreadable
)

// chunkRecords bounds the entries that a task holds, however large its file.
const chunkRecords = 1 << 18

type chunkWriter struct {
	dir      string
	file     *store.Writer // nil between chunks
	entries  []entry
	finished []chunk
}

func (w *chunkWriter) path(kind string) string {
	return store.Join(w.dir, fmt.Sprint(kind, "-", len(w.finished)))
}

func (w *chunkWriter) write(ctx context.Context, encoded []byte, entries []entry) (err error) {
	if w.file == nil {
		if w.file, err = store.Create(ctx, w.path("records")); err != nil {
			return err
		}
	}
	w.entries = append(w.entries, entries...)
	if _, err := w.file.Write(encoded); err != nil || len(w.entries) < chunkRecords {
		return err
	}
	return w.finish(ctx)
}

func (w *chunkWriter) finish(ctx context.Context) error {
	if w.file == nil {
		return nil
	}
	if err := w.file.Commit(); err != nil {
		return err
	}
	entries, err := stage.Save(ctx, w.path("entries"), w.entries)
	w.file, w.entries, w.finished = nil, nil, append(w.finished, chunk{w.path("records"), entries})
	return err
}

func (w *chunkWriter) discard() {
	if w.file != nil {
		w.file.Discard()
	}
}

// A place is where a record stands in the input.
type place struct {
	File, Piece int
	Record      int64
}

// eachEntry calls visit for the records of a piece. If encoded is true, it reads their bytes too.
func (s *scoredPiece) eachEntry(ctx context.Context, encoded bool, visit func(entry, place, []byte) error) error {
	at := place{File: s.Piece.File.Number, Piece: s.Piece.Number}
	for _, c := range s.Chunks {
		err := c.each(ctx, encoded, func(e entry, record []byte) error {
			at.Record++
			return visit(e, at, record)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (c chunk) each(ctx context.Context, encoded bool, visit func(entry, []byte) error) error {
	entries, err := c.Entries.Load(ctx)
	if err != nil {
		return err
	}
	var records io.Reader
	if encoded {
		file, err := store.NewReader(ctx, c.Records, 0, -1)
		if err != nil {
			return err
		}
		defer file.Close()
		records = bufio.NewReaderSize(file, 256<<10)
	}
	var record []byte
	for _, e := range entries {
		if encoded {
			record = slices.Grow(record[:0], e.Bytes)[:e.Bytes]
			if _, err := io.ReadFull(records, record); err != nil {
				// Not wrapped, since an io.EOF here is not the end of the records.
				return errors.New(c.Records + ": " + err.Error())
			}
		}
		if err := visit(e, record); err != nil {
			return err
		}
	}
	return ctx.Err()
}
