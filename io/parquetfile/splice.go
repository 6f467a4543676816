package parquetfile

import (
	"bytes"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/format"
)

// A Splicer makes one file of the row groups of several, without decoding them, so that tasks can write a
// file in parts. The parts must come from a [Writer] or a Splicer, with the same format and description.
type Splicer struct {
	out    sink
	footer *format.FileMetaData
}

// NewSplicer starts a file on w.
func NewSplicer(w io.Writer) *Splicer { return &Splicer{out: sink{Writer: w}} }

// Add adds the rows of a whole file.
func (s *Splicer) Add(file []byte) error {
	pages, footer, err := cutFooter(file)
	if err != nil {
		return err
	}
	if s.footer == nil {
		empty := *footer
		empty.RowGroups, empty.NumRows = nil, 0
		s.footer = &empty
		if _, err := s.out.Write([]byte(magic)); err != nil {
			return err
		}
	}
	for _, group := range footer.RowGroups {
		shift(&group, s.out.data.size-int64(len(magic)))
		group.Ordinal = int16(len(s.footer.RowGroups))
		s.footer.RowGroups = append(s.footer.RowGroups, group)
	}
	s.footer.NumRows += footer.NumRows
	_, err = s.out.Write(bytes.TrimPrefix(pages, []byte(magic)))
	return err
}

// shift moves the places that a row group refers to. An offset of 0 stands for none.
func shift(group *format.RowGroup, by int64) {
	offsets := []*int64{&group.FileOffset}
	for i := range group.Columns {
		column := &group.Columns[i]
		offsets = append(offsets, &column.FileOffset, &column.MetaData.DataPageOffset,
			&column.MetaData.DictionaryPageOffset)
	}
	for _, offset := range offsets {
		if *offset != 0 {
			*offset += by
		}
	}
}

// Close finishes the file, of which at least one part must have been added. It does not close the underlying writer.
func (s *Splicer) Close() error {
	if s.footer == nil {
		return errors.New("a Parquet file cannot be spliced from nothing")
	}
	for i, pair := range s.footer.KeyValueMetadata {
		if pair.Key == dataKey {
			s.footer.KeyValueMetadata[i].Value = s.out.data.String()
		}
	}
	footer, err := encodeFooter(s.footer)
	if err != nil {
		return err
	}
	_, err = s.out.Writer.Write(footer)
	return err
}
