package parquetfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	magic       = "PAR1"
	lengthBytes = 4 // of the footer's length, which precedes the last magic
)

// withoutPageIndex takes all that the library writes after the rows, and returns only the footer.
//
// The library always writes a page index, and gives a column without bounds empty ones there.
// DataFusion and Spark believe them and skip every page. The footer's statistics serve the same end.
func withoutPageIndex(tail []byte, isWholeFile bool) ([]byte, error) {
	_, footer, err := cutFooter(tail)
	if err != nil {
		return nil, err
	}
	for _, group := range footer.RowGroups {
		for i := range group.Columns {
			column := &group.Columns[i]
			column.ColumnIndexOffset, column.ColumnIndexLength = 0, 0
			column.OffsetIndexOffset, column.OffsetIndexLength = 0, 0
		}
	}
	encoded, err := encodeFooter(footer)
	if isWholeFile {
		encoded = append([]byte(magic), encoded...)
	}
	return encoded, err
}

// cutFooter takes the end of a file of our own, and returns what precedes the footer, and the footer.
func cutFooter(tail []byte) (before []byte, _ *format.FileMetaData, _ error) {
	end := len(tail) - len(magic) - lengthBytes
	if end < 0 || int(binary.LittleEndian.Uint32(tail[end:])) > end {
		return nil, nil, fmt.Errorf("reading back the footer: %w", io.ErrUnexpectedEOF)
	}
	start, footer := end-int(binary.LittleEndian.Uint32(tail[end:])), new(format.FileMetaData)
	// The footer keeps some of the bytes that it is read from, and the caller may reuse those of the file.
	if err := thrift.Unmarshal(new(thrift.CompactProtocol), bytes.Clone(tail[start:end]), footer); err != nil {
		return nil, nil, fmt.Errorf("reading back the footer: %w", err)
	}
	return tail[:start], footer, nil
}

// encodeFooter returns the end of a file.
func encodeFooter(footer *format.FileMetaData) ([]byte, error) {
	encoded, err := thrift.Marshal(new(thrift.CompactProtocol), footer)
	if err != nil {
		return nil, fmt.Errorf("writing the footer: %w", err)
	}
	return append(binary.LittleEndian.AppendUint32(encoded, uint32(len(encoded))), magic...), nil
}
