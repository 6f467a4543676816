package parquetfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// Wasl writes pages of about 256 KiB and DuckDB of up to 100 MB, so a header that claims more than these is damaged.
const (
	maxPageBytes  = 256 << 20
	maxPageValues = 16 << 20
)

// checkPages walks the page headers. No checksum covers them, and the library allocates whatever they ask for.
func checkPages(r io.ReaderAt, size int64, footer *format.FileMetaData) error {
	for i := range footer.RowGroups {
		if err := checkGroup(r, size, &footer.RowGroups[i]); err != nil {
			return err
		}
	}
	return checkRows(footer)
}

func checkGroup(r io.ReaderAt, size int64, group *format.RowGroup) error {
	for i := range group.Columns {
		column := &group.Columns[i].MetaData
		if offset, err := checkColumn(r, size, column); err != nil {
			return fmt.Errorf("column %q is damaged at byte %d: %w",
				strings.Join(column.PathInSchema, "."), offset, err)
		}
	}
	return nil
}

func checkRows(footer *format.FileMetaData) error {
	var rows int64
	for _, group := range footer.RowGroups {
		rows += group.NumRows
	}
	if rows != footer.NumRows {
		return fmt.Errorf("damaged footer: it counts %d rows, and its row groups %d", footer.NumRows, rows)
	}
	return nil
}

// checkColumn returns the offset of the first bad page header with its error.
func checkColumn(r io.ReaderAt, size int64, column *format.ColumnMetaData) (int64, error) {
	start := column.DataPageOffset
	if column.DictionaryPageOffset != 0 {
		start = column.DictionaryPageOffset
	}
	if start < 0 || column.TotalCompressedSize < 0 || column.TotalCompressedSize > size-start {
		return start, errors.New("it lies outside the file")
	}
	var values int64
	for offset, end := start, start+column.TotalCompressedSize; offset < end; {
		header, headerSize, err := readPageHeader(io.NewSectionReader(r, offset, end-offset))
		if err != nil {
			return offset, fmt.Errorf("page header: %w", err)
		}
		count := pageValues(header)
		if !within(header.CompressedPageSize, end-offset-headerSize) ||
			!within(header.UncompressedPageSize, maxPageBytes) || !within(count, maxPageValues) {
			return offset, errors.New("the page header gives an impossible size")
		}
		if header.Type != format.DictionaryPage {
			values += int64(count)
		}
		offset += headerSize + int64(header.CompressedPageSize)
	}
	if values != column.NumValues {
		return start, fmt.Errorf("its pages hold %d values, not %d", values, column.NumValues)
	}
	return 0, nil
}

func readPageHeader(section *io.SectionReader) (*format.PageHeader, int64, error) {
	buffered := bufio.NewReaderSize(section, 512)
	header := new(format.PageHeader)
	if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered)).Decode(header); err != nil {
		return nil, 0, err
	}
	position, err := section.Seek(0, io.SeekCurrent)
	return header, position - int64(buffered.Buffered()), err
}

func pageValues(header *format.PageHeader) int32 {
	switch header.Type {
	case format.DictionaryPage:
		return header.DictionaryPageHeader.V.NumValues
	case format.DataPageV2:
		return header.DataPageHeaderV2.V.NumValues
	default:
		return header.DataPageHeader.V.NumValues
	}
}

func within(n int32, limit int64) bool { return n >= 0 && int64(n) <= limit }
