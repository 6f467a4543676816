package parquetfile

import (
	"encoding/binary"
	"fmt"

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
	end := len(tail) - len(magic) - lengthBytes
	start := end - int(binary.LittleEndian.Uint32(tail[end:]))
	var footer format.FileMetaData
	if err := thrift.Unmarshal(new(thrift.CompactProtocol), tail[start:end], &footer); err != nil {
		return nil, fmt.Errorf("reading back the footer: %w", err)
	}
	for _, group := range footer.RowGroups {
		for i := range group.Columns {
			column := &group.Columns[i]
			column.ColumnIndexOffset, column.ColumnIndexLength = 0, 0
			column.OffsetIndexOffset, column.OffsetIndexLength = 0, 0
		}
	}
	encoded, err := thrift.Marshal(new(thrift.CompactProtocol), &footer)
	if err != nil {
		return nil, fmt.Errorf("writing the footer: %w", err)
	}
	encoded = append(binary.LittleEndian.AppendUint32(encoded, uint32(len(encoded))), magic...)
	if isWholeFile {
		return append([]byte(magic), encoded...), nil
	}
	return encoded, nil
}
