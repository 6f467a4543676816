package ingest

import (
	"context"
	"encoding/gob"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// An entry tells where a line came from and, if it was dropped, why. It is a row of [DroppedFile].
type entry struct {
	File    string `parquet:"file,dict"`
	Line    int64  `parquet:"line"`
	Reason  string `parquet:"reason,dict"`
	Detail  string `parquet:"detail"`
	Text    string `parquet:"text"`
	English string `parquet:"english"`
}

// A journal is a scratch file of entries. One without entries has no file.
type journal struct {
	Path    string
	Entries int
	Bytes   int64
}

type journalWriter struct {
	journal
	file    *store.Writer
	encoder *gob.Encoder
}

func (w *journalWriter) add(ctx context.Context, e entry) (err error) {
	if w.file == nil {
		if w.file, err = store.Create(ctx, w.Path); err != nil {
			return err
		}
		w.encoder = gob.NewEncoder(w.file)
	}
	w.Entries++
	return w.encoder.Encode(e)
}

func (w *journalWriter) commit() (journal, error) {
	if w.file == nil {
		return journal{}, nil
	}
	w.Bytes = w.file.Digest().Size
	return w.journal, w.file.Commit()
}

func (w *journalWriter) discard() {
	if w.file != nil {
		w.file.Discard()
	}
}

func (j journal) each(ctx context.Context, each func(entry) error) error {
	if j.Entries == 0 {
		return nil
	}
	file, err := store.NewReader(ctx, j.Path, 0, -1)
	if err != nil {
		return err
	}
	defer file.Close()
	return j.decode(file, each)
}

func (j journal) decode(file io.Reader, each func(entry) error) error {
	decoder := gob.NewDecoder(file)
	for range j.Entries {
		var e entry
		if err := decoder.Decode(&e); err != nil {
			return fmt.Errorf("%s: %w", j.Path, err)
		}
		if err := each(e); err != nil {
			return err
		}
	}
	return nil
}
