package detoktable

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// Version is the version of the Parquet layout.
const Version = 1

var format = parquetfile.Format{Name: "detokenization table", Version: Version}

// Meta says what kind of tokens a table is for.
type Meta struct {
	Scheme scheme.Scheme `json:"scheme"`
	Norm   arabic.Norm   `json:"norm"` // of the tokens; the surfaces of a reduced table keep their full spelling
}

type row struct {
	Segmented   string  `parquet:"segmented"`
	Surface     string  `parquet:"surface"`
	Count       int64   `parquet:"count"`
	Probability float64 `parquet:"probability"` // of the surface, given the segmented form
}

// Write writes entries, which must be as [detok.Sum] leaves them. Equal tables give equal bytes.
func Write(w io.Writer, meta Meta, entries []detok.Entry) error {
	rows := make([]row, 0, len(entries))
	for group, total := range detok.Groups(entries) {
		for _, e := range group {
			rows = append(rows, row{e.Segmented, e.Surface, e.Count, float64(e.Count) / float64(total)})
		}
	}
	return parquetfile.Write(w, format, meta, rows)
}

// Read reads the table at path.
func Read(ctx context.Context, path string) (Meta, []detok.Entry, error) {
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return Meta{}, nil, err
	}
	return decode(path, data)
}

func decode(name string, data []byte) (meta Meta, entries []detok.Entry, err error) {
	err = parquetfile.Read(name, bytes.NewReader(data), int64(len(data)), format, &meta, func(rows []row) error {
		if len(entries)+len(rows) > cap(entries) {
			entries = slices.Grow(entries, max(len(entries), len(rows))) // append alone grows by a quarter
		}
		for _, r := range rows {
			entry := detok.Entry{Segmented: r.Segmented, Surface: r.Surface, Count: r.Count}
			if err := entry.Check(entries); err != nil {
				return fmt.Errorf("row %d: %w", len(entries)+1, err)
			}
			entries = append(entries, entry)
		}
		return nil
	})
	if err != nil {
		return Meta{}, nil, err
	}
	return meta, entries, nil
}
