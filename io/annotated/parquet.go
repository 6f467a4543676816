package annotated

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

var parquetFormat = parquetfile.Format{Name: "annotated corpus", Version: 1}

// An encoded row of Parquet is only its added values. Clean text has no control characters.
const valueSeparator = "\x00"

var kinds = map[Type]parquet.Kind{Float: parquet.Double, Integer: parquet.Int64, Text: parquet.ByteArray}

// CheckFile refuses a Parquet file that has an added name. Other containers are checked as they are read.
func (c Container) CheckFile(ctx context.Context, path string) error {
	if c.Format != corpus.Parquet {
		return nil
	}
	return c.withExtension(ctx, path, func(e *parquetfile.Extension) error { return checkNames(e.Names(), c.Added) })
}

func (c Container) withExtension(ctx context.Context, path string, use func(*parquetfile.Extension) error) error {
	file, err := store.Open(ctx, path)
	if err != nil {
		return err
	}
	defer file.Close()
	var columns []parquetfile.Column
	for _, field := range c.Added {
		columns = append(columns, parquetfile.Column{Name: field.Name, Kind: kinds[field.Type]})
	}
	extension, err := parquetfile.OpenExtension(file, file.Size(), columns)
	if err != nil {
		return err
	}
	return use(extension)
}

func (c Container) writeParquet(ctx context.Context, w io.Writer, original string, next Source) error {
	err := c.withExtension(ctx, original, func(e *parquetfile.Extension) error {
		return e.Write(w, parquetFormat, func() ([]parquet.Value, error) {
			encoded, wanted, err := next()
			if err != nil || !wanted {
				return nil, err
			}
			return c.decodeValues(string(encoded))
		})
	})
	if _, _, after := next(); errors.Is(err, io.EOF) || err == nil && after == nil {
		err = errors.New("the file has changed since it was scored: run again")
	}
	if err != nil {
		return fmt.Errorf("copying %s: %w", original, err)
	}
	return nil
}

func (c Container) decodeValues(encoded string) ([]parquet.Value, error) {
	values := make([]parquet.Value, len(c.Added))
	if encoded == "" {
		return values, nil
	}
	for i, text := range strings.SplitN(encoded, valueSeparator, len(values)) {
		var value any = text
		var err error
		switch c.Added[i].Type {
		case Float:
			value, err = strconv.ParseFloat(text, 64)
		case Integer:
			value, err = strconv.ParseInt(text, 10, 64)
		}
		if err != nil {
			return nil, err
		}
		values[i] = parquet.ValueOf(value)
	}
	return values, nil
}
