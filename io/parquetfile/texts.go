package parquetfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/parquet-go/parquet-go"
)

// A few bytes of a file can stand for a list of millions of values, so each counts as at least valueBytes.
const (
	maxListBytes = 32 << 20
	valueBytes   = 32
)

// Texts is the string columns of a Parquet file that any program wrote.
type Texts struct {
	// Names has the columns' names, with dots between the parts of a nested one.
	// A list adds nothing to a name: the content of each of a row's messages is messages.content.
	Names []string

	columns []textColumn
	groups  []textGroup
}

type textGroup struct {
	parquet.RowGroup
	size  int64
	check func() error // of its page headers
}

type textColumn struct {
	parquet.LeafColumn
	name         string
	isParagraphs bool // the strings are the elements of a list, not fields of its elements
}

// OpenTexts reads a file's footer. The structure of each row group is checked before its first row is read.
func OpenTexts(r io.ReaderAt, size int64) (*Texts, error) {
	t := new(Texts)
	return t, guarded(func() error {
		file, err := readFooter(r, size)
		if err != nil {
			return err
		}
		for _, path := range file.Schema().Columns() {
			leaf, _ := file.Schema().Lookup(path...)
			if leaf.Node.Type().Kind() == parquet.ByteArray {
				column := describe(file.Root(), path, leaf)
				t.Names, t.columns = append(t.Names, column.name), append(t.columns, column)
			}
		}
		for i, group := range file.RowGroups() {
			stored := &file.Metadata().RowGroups[i]
			check := sync.OnceValue(func() error { return checkGroup(r, size, stored) })
			t.groups = append(t.groups, textGroup{group, stored.TotalByteSize, check})
		}
		return checkRows(file.Metadata())
	})
}

// GroupSizes returns the bytes of each row group, uncompressed.
func (t *Texts) GroupSizes() []int64 {
	sizes := make([]int64, len(t.groups))
	for i, group := range t.groups {
		sizes[i] = group.size
	}
	return sizes
}

// KeepGroups leaves only the row groups from start up to end to be read, and returns the rows above them.
func (t *Texts) KeepGroups(start, end int) (rowsAbove int64) {
	for _, group := range t.groups[:start] {
		rowsAbove += group.NumRows()
	}
	t.groups = t.groups[start:end]
	return rowsAbove
}

// describe names a column without the groups that writers wrap around the elements of a list.
func describe(node *parquet.Column, path []string, leaf parquet.LeafColumn) textColumn {
	column := textColumn{LeafColumn: leaf}
	var names []string
	wrapped := false // the parent is such a group
	for depth, name := range path {
		isOnlyChild := depth > 0 && len(node.Columns()) == 1
		node = node.Column(name)
		isList := isOnlyChild && node.Repeated() && slices.Contains([]string{"list", "bag", "array"}, name)
		if !isList && !wrapped {
			names = append(names, name)
		}
		column.isParagraphs = wrapped || node.Repeated()
		wrapped = isList && name != "array" && len(node.Columns()) == 1
	}
	column.name = strings.Join(names, ".")
	return column
}

// Rows yields the values of the columns at the given indexes of Names, with nothing
// for a null, and line feeds between the values of a list. A row is valid until the next one.
func (t *Texts) Rows(columns ...int) iter.Seq2[[][]byte, error] {
	return func(yield func([][]byte, error) bool) {
		row := make([][]byte, len(columns))
		for lists, err := range t.Lists(columns...) {
			for i, list := range lists {
				row[i] = bytes.Join(list, []byte("\n"))
			}
			if !yield(row, err) {
				return
			}
		}
	}
}

// Lists is [Texts.Rows] with the values that a column has inside a list of groups kept apart.
// A list of strings is still one value. Each column has at least one value in each row.
func (t *Texts) Lists(columns ...int) iter.Seq2[[][][]byte, error] {
	return func(yield func([][][]byte, error) bool) {
		for _, group := range t.groups {
			if err := guarded(group.check); err != nil {
				yield(nil, err)
				return
			}
			if !t.yieldGroup(group.RowGroup, columns, yield) {
				return
			}
		}
	}
}

func (t *Texts) yieldGroup(group parquet.RowGroup, columns []int, yield func([][][]byte, error) bool) bool {
	readers := make([]*cellReader, len(columns))
	row := make([][][]byte, len(columns))
	readRow := func() (err error) {
		for i, index := range columns {
			if readers[i] == nil {
				readers[i] = newCellReader(group, t.columns[index])
			}
			if row[i], err = readers[i].read(); err != nil {
				return err
			}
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

// A cellReader reads the values of one column, a row at a time.
type cellReader struct {
	textColumn
	values  parquet.ColumnChunkValueReader
	next    [1]parquet.Value
	hasNext bool // next was read to find the end of the last row
	cell    [][]byte
}

func newCellReader(group parquet.RowGroup, column textColumn) *cellReader {
	chunk := group.ColumnChunks()[column.ColumnIndex]
	return &cellReader{textColumn: column, values: parquet.NewColumnChunkValueReader(chunk)}
}

func (c *cellReader) read() ([][]byte, error) {
	if !c.hasNext {
		if err := c.advance(); err != nil {
			return nil, err
		}
	}
	if c.MaxRepetitionLevel > 0 {
		return c.readList()
	}
	c.cell, c.hasNext = append(c.cell[:0], c.next[0].ByteArray()), false
	return c.cell, nil
}

// readList copies the values, since a list may go on in the next page.
func (c *cellReader) readList() ([][]byte, error) {
	c.cell = c.cell[:0]
	for size := 0; size <= maxListBytes; {
		text, last := c.next[0].ByteArray(), len(c.cell)-1
		size += max(len(text), valueBytes)
		if last >= 0 && c.isParagraphs && c.next[0].RepetitionLevel() == c.MaxRepetitionLevel {
			c.cell[last] = append(append(c.cell[last], '\n'), text...)
		} else {
			c.cell = append(c.cell, bytes.Clone(text))
		}
		if err := c.advance(); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if !c.hasNext || c.next[0].RepetitionLevel() == 0 {
			return c.cell, nil
		}
	}
	return nil, fmt.Errorf("a list in column %q is longer than the limit of %d MiB; spread it over several rows",
		c.name, maxListBytes>>20)
}

func (c *cellReader) advance() error {
	n, err := c.values.ReadValues(c.next[:])
	c.hasNext = n > 0
	if !c.hasNext {
		return fmt.Errorf("column %q is damaged: %w", c.name, cmp.Or(err, io.ErrNoProgress))
	}
	return nil
}
