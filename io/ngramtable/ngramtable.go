package ngramtable

import (
	"context"
	"fmt"
	"io"
	"unsafe"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// Version is that of the format.
const Version = 1

var format = parquetfile.Format{Name: "n-gram table", Version: Version}

// Row is one n-gram.
type Row struct {
	Order int32 `parquet:"n"`
	// Text is the words with a space between each two.
	Text string `parquet:"ngram,plain"`
	// Count is the number of occurrences; for <s>, the number of sentences.
	Count   int64   `parquet:"count"`
	LogProb float32 `parquet:"log10_probability,uncompressed"`
	Backoff float32 `parquet:"log10_backoff"`
}

// Meta describes a table. Every file of it carries a copy.
type Meta struct {
	Scheme string `json:"scheme,omitempty"`
	Norm   string `json:"norm,omitempty"`
	Order  int    `json:"order"`
	Files  int    `json:"files"`
}

// Path returns the path of one file of the table in dir.
func Path(dir string, file int) string {
	return store.Join(dir, fmt.Sprintf("part-%05d.parquet", file))
}

// Writer writes one file of a table.
type Writer struct {
	file *parquetfile.Writer[Row]
	rows []Row
	text []byte // what the rows' strings point into
}

const batchRows = 1024

// NewWriter starts a file on w.
func NewWriter(w io.Writer, meta Meta) (*Writer, error) {
	file, err := parquetfile.NewWriter[Row](w, format, meta,
		parquet.Compression(fastSnappy{&parquet.Snappy}),
		parquet.MaxRowsPerRowGroup(256*batchRows),
		parquet.SkipPageBounds("ngram"), // the rows are not sorted by it
		parquet.DataPageStatistics(false))
	return &Writer{file: file, rows: make([]Row, 0, batchRows)}, err
}

// fastSnappy trades a little size for speed. A table's text outweighs its
// corpus ten times, so compressing it is a large part of a build.
type fastSnappy struct{ compress.Codec }

func (fastSnappy) Encode(dst, src []byte) ([]byte, error) {
	return s2.EncodeSnappy(dst[:cap(dst)], src), nil
}

// Add adds an n-gram whose words are spelt as in text.
func (w *Writer) Add(g *ngram.Gram, text []byte) error {
	w.text, w.rows = append(w.text, text...), w.rows[:len(w.rows)+1]
	row := &w.rows[len(w.rows)-1]
	row.Order, row.Count, row.LogProb, row.Backoff = int32(len(g.Words)), int64(g.Count), g.LogProb, g.Backoff
	// The library copies the string during flush, before these bytes are reused.
	row.Text = unsafe.String(&w.text[len(w.text)-len(text)], len(text))
	if len(w.rows) == batchRows {
		return w.flush()
	}
	return nil
}

func (w *Writer) flush() error {
	_, err := w.file.Write(w.rows)
	w.rows, w.text = w.rows[:0], w.text[:0]
	return err
}

// Close finishes the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.flush(); err != nil {
		return err
	}
	return w.file.Close()
}

// Read calls each with all rows of the table in dir, in batches that are reused
// between calls. A table that lacks a file is an error.
func Read(ctx context.Context, dir string, each func(rows []Row) error) (Meta, error) {
	var meta Meta // the first file says how many there are
	for i := 0; i == 0 || i < meta.Files; i++ {
		file, err := store.Open(ctx, Path(dir, i))
		if err != nil {
			return meta, fmt.Errorf("%s is not a whole n-gram table: %w", dir, err)
		}
		var own Meta
		err = parquetfile.Read(Path(dir, i), file, file.Size(), format, &own, each)
		file.Close()
		switch {
		case err != nil:
			return meta, err
		case i == 0:
			meta = own
		case own != meta:
			return meta, fmt.Errorf("%s belongs to another table than %s: copy or build the table again",
				Path(dir, i), Path(dir, 0))
		}
	}
	return meta, nil
}
