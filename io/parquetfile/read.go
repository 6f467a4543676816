package parquetfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
)

const batchRows = 4096

// Read decodes the file's description into meta, unless that is nil, and then calls each with its rows, in batches.
// The batch is reused between calls. Errors begin with name.
func Read[T any](name string, r io.ReaderAt, size int64, format Format, meta any, each func(rows []T) error) error {
	var file *parquet.File
	err := guarded(func() (err error) {
		file, err = open[T](r, size, format, meta)
		return err
	})
	if err == nil {
		err = readRows(file, each)
	}
	if err == nil { // last, since the other checks can say where the damage is
		err = checkData(file, r)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func readFooter(r io.ReaderAt, size int64) (*parquet.File, error) {
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("not a Parquet file, or cut short or damaged (%d bytes): %w", size, err)
	}
	return file, nil
}

func open[T any](r io.ReaderAt, size int64, format Format, meta any) (*parquet.File, error) {
	file, err := readFooter(r, size)
	if err != nil {
		return nil, err
	}
	if err := readStamp(file, format, meta); err != nil {
		return nil, err
	}
	// The library would fill a missing column with zeros, and convert one of another type.
	schema := parquet.SchemaOf(new(T))
	for _, path := range schema.Columns() {
		want, _ := schema.Lookup(path...)
		if got, ok := file.Schema().Lookup(path...); !ok || got.Node.Type().Kind() != want.Node.Type().Kind() {
			return nil, fmt.Errorf("damaged footer: no column %q of type %v", path[0], want.Node.Type())
		}
	}
	return file, checkPages(r, size, file.Metadata())
}

func readRows[T any](file *parquet.File, each func(rows []T) error) error {
	var reader *parquet.GenericReader[T]
	batch := make([]T, batchRows)
	for done := int64(0); done < file.NumRows(); {
		var n int
		err := guarded(func() (err error) {
			if reader == nil {
				reader = parquet.NewGenericReader[T](file)
			}
			n, err = reader.Read(batch)
			return err
		})
		if err != nil && (n == 0 || !errors.Is(err, io.EOF)) {
			return fmt.Errorf("damaged after row %d of %d: %w", done+int64(n), file.NumRows(), err)
		}
		if err := each(batch[:n]); err != nil {
			return err
		}
		done += int64(n)
	}
	return nil
}

// guarded turns a panic of the Parquet library, which trusts parts of its input, into an error.
func guarded(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("damaged Parquet structure: %v", cause)
		}
	}()
	return f()
}
