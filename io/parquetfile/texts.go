package parquetfile

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// Texts is the string columns of a Parquet file that any program wrote.
type Texts struct {
	// Names has the columns' names, with dots between the parts of a nested one.
	Names []string

	file   *parquet.File
	leaves []int
}

// OpenTexts reads a file's footer and checks the structure of its string columns.
func OpenTexts(r io.ReaderAt, size int64) (*Texts, error) {
	t := new(Texts)
	return t, guarded(func() (err error) {
		if t.file, err = readFooter(r, size); err != nil {
			return err
		}
		for _, path := range t.file.Schema().Columns() {
			leaf, _ := t.file.Schema().Lookup(path...)
			if leaf.Node.Type().Kind() == parquet.ByteArray && leaf.MaxRepetitionLevel == 0 {
				t.Names, t.leaves = append(t.Names, strings.Join(path, ".")), append(t.leaves, leaf.ColumnIndex)
			}
		}
		return checkPages(r, size, t.file.Metadata())
	})
}

// Rows yields the values of the columns at the given indexes of Names, with
// nothing for a null. A row is valid until the next one.
func (t *Texts) Rows(columns ...int) iter.Seq2[[][]byte, error] {
	return func(yield func([][]byte, error) bool) {
		for _, group := range t.file.RowGroups() {
			if !t.yieldGroup(group, columns, yield) {
				return
			}
		}
	}
}

func (t *Texts) yieldGroup(group parquet.RowGroup, columns []int, yield func([][]byte, error) bool) bool {
	readers := make([]parquet.ColumnChunkValueReader, len(columns))
	row := make([][]byte, len(columns))
	var value [1]parquet.Value
	readRow := func() error {
		for i, column := range columns {
			if readers[i] == nil {
				readers[i] = parquet.NewColumnChunkValueReader(group.ColumnChunks()[t.leaves[column]])
			}
			if n, err := readers[i].ReadValues(value[:]); n == 0 {
				return fmt.Errorf("column %q is damaged: %w", t.Names[column], cmp.Or(err, io.ErrNoProgress))
			}
			row[i] = value[0].ByteArray()
		}
		return nil
	}
	for range group.NumRows() {
		if err := guarded(readRow); !yield(row, err) || err != nil {
			return false
		}
	}
	return true
}
