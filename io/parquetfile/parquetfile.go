// Package parquetfile writes and reads the Parquet files of Wasl.
//
// Each file is stamped with the name and version of its format and with a JSON
// description of its content. Reading checks the stamp and the file's structure
// first, so that a foreign, newer or damaged file gives an error that says so.
package parquetfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

// Keys of the stamp in the file's key-value metadata.
const (
	formatKey   = "wasl.format"
	versionKey  = "wasl.version"
	metaKey     = "wasl.meta"
	checksumKey = "wasl.meta.crc32"
)

// A Format names a kind of file and the newest version of it that this program knows.
type Format struct {
	Name    string // as in "not a detokenization table"
	Version int
}

// NewWriter returns a writer of zstd-compressed rows, stamped with the format and with meta as JSON.
// Equal rows, written in equal batches, give equal bytes.
func NewWriter[T any](w io.Writer, format Format, meta any, options ...parquet.WriterOption) (*parquet.GenericWriter[T], error) {
	description, err := json.Marshal(meta)
	if err != nil {
		return nil, fmt.Errorf("describing the %s: %w", format.Name, err)
	}
	defaults := []parquet.WriterOption{
		parquet.Compression(&parquet.Zstd),
		parquet.KeyValueMetadata(formatKey, format.Name),
		parquet.KeyValueMetadata(versionKey, strconv.Itoa(format.Version)),
		parquet.KeyValueMetadata(metaKey, string(description)),
		parquet.KeyValueMetadata(checksumKey, checksum(string(description))),
	}
	return parquet.NewGenericWriter[T](w, append(defaults, options...)...), nil
}

// Write writes rows as one whole file.
func Write[T any](w io.Writer, format Format, meta any, rows []T) error {
	writer, err := NewWriter[T](w, format, meta)
	if err != nil {
		return err
	}
	if _, err := writer.Write(rows); err != nil {
		return err
	}
	return writer.Close()
}

// readStamp checks that the file is in the wanted format and decodes its description into meta.
func readStamp(file *parquet.File, want Format, meta any) error {
	switch name, _ := file.Lookup(formatKey); name {
	case want.Name:
	case "":
		return fmt.Errorf("not a Wasl %s: its footer names no format", want.Name)
	default:
		return fmt.Errorf("not a Wasl %s: its footer says %q", want.Name, name)
	}
	written, _ := file.Lookup(versionKey)
	version, err := strconv.Atoi(written)
	if err != nil {
		return fmt.Errorf("damaged footer: %q is not a format version", written)
	}
	if version > want.Version {
		return fmt.Errorf("%s of version %d, but this program reads up to version %d: upgrade Wasl", want.Name, version, want.Version)
	}
	description, _ := file.Lookup(metaKey)
	if sum, _ := file.Lookup(checksumKey); sum != checksum(description) {
		return errors.New("damaged footer: the description does not match its checksum")
	}
	if meta == nil {
		return nil
	}
	if err := json.Unmarshal([]byte(description), meta); err != nil {
		return fmt.Errorf("description in the footer: %w", err)
	}
	return nil
}

// checksum guards the description: Parquet's own checksums cover the pages but not the footer.
func checksum(description string) string {
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(description)))
}
