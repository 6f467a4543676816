package parquetfile

import (
	"bytes"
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
	dataKey     = "wasl.data.crc32" // and the size of all that precedes the footer
)

// A Format names a kind of file and the newest version of it that this program knows.
type Format struct {
	Name    string // as in "not a detokenization table"
	Version int
}

// A Writer writes rows of type T.
type Writer[T any] struct {
	file *parquet.GenericWriter[T]
	sink *sink
}

// A sink passes a file's rows on, and holds back what follows them.
type sink struct {
	io.Writer
	data dataSum
	tail *bytes.Buffer // nil until the rows end
}

func (s *sink) Write(p []byte) (int, error) {
	if s.tail != nil {
		return s.tail.Write(p)
	}
	_, _ = s.data.Write(p) // it cannot fail
	return s.Writer.Write(p)
}

// Write adds rows, and returns how many.
func (w *Writer[T]) Write(rows []T) (int, error) { return w.file.Write(rows) }

// Close finishes the file. It does not close the underlying writer.
func (w *Writer[T]) Close() error {
	if err := w.file.Flush(); err != nil {
		return err
	}
	w.file.SetKeyValueMetadata(dataKey, w.sink.data.String())
	w.sink.tail = new(bytes.Buffer)
	if err := w.file.Close(); err != nil {
		return err
	}
	tail, err := withoutPageIndex(w.sink.tail.Bytes(), w.sink.data.size == 0)
	if err != nil {
		return err
	}
	_, err = w.sink.Writer.Write(tail)
	return err
}

// dataSum measures a file's pages with their headers. Parquet's own checksums
// leave the headers out, and the library lets some damaged pages pass.
type dataSum struct {
	size int64
	crc  uint32
}

func (d *dataSum) Write(p []byte) (int, error) {
	d.size, d.crc = d.size+int64(len(p)), crc32.Update(d.crc, crc32.IEEETable, p)
	return len(p), nil
}

func (d *dataSum) String() string { return fmt.Sprintf("%08x %d", d.crc, d.size) }

func checkData(file *parquet.File, r io.ReaderAt) error {
	want, _ := file.Lookup(dataKey)
	var written, found dataSum
	if _, err := fmt.Sscanf(want, "%x %d", &written.crc, &written.size); err != nil || written.size < 0 {
		return errors.New("damaged footer: no checksum of the rows")
	}
	_, err := io.CopyBuffer(&found, io.NewSectionReader(r, 0, written.size), make([]byte, min(written.size, 1<<20)+1))
	if err != nil {
		return err
	}
	if found != written {
		return fmt.Errorf("damaged before byte %d: the rows do not match their checksum", written.size)
	}
	return nil
}

// NewWriter returns a writer of zstd-compressed rows, stamped with the format and with meta as JSON.
// Equal rows, written in equal batches, give equal bytes.
func NewWriter[T any](w io.Writer, format Format, meta any, options ...parquet.WriterOption) (*Writer[T], error) {
	description, err := json.Marshal(meta)
	if err != nil {
		return nil, fmt.Errorf("describing the %s: %w", format.Name, err)
	}
	defaults := []parquet.WriterOption{
		parquet.Compression(&parquet.Zstd),
		// The library's defaults need Spark 3.3 or later.
		parquet.DataPageVersion(1),
		parquet.DefaultEncodingFor(parquet.ByteArray, &parquet.Plain),
		parquet.WriteBufferSize(-1), // none, so that Flush brings every byte to the checksum
		parquet.KeyValueMetadata(formatKey, format.Name),
		parquet.KeyValueMetadata(versionKey, strconv.Itoa(format.Version)),
		parquet.KeyValueMetadata(metaKey, string(description)),
		parquet.KeyValueMetadata(checksumKey, checksum(string(description))),
	}
	out := &sink{Writer: w}
	return &Writer[T]{parquet.NewGenericWriter[T](out, append(defaults, options...)...), out}, nil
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
		return fmt.Errorf("%s of version %d, but this program reads up to version %d: upgrade Wasl",
			want.Name, version, want.Version)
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

// checksum guards the description, since nothing else covers the footer.
func checksum(description string) string {
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(description)))
}
