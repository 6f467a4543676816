// Package annotated writes the records that package corpus reads back into their
// container, with fields added and all others as they were.
//
// Each record is first encoded by itself, on any worker. A file is then written from encoded records.
//
// It is for programs that add fields of their own to a corpus. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # What each container keeps
//
// An object of JSON Lines keeps its own text, so numbers, escapes and nested values are untouched. A JSON array becomes
// JSON Lines, in which NaN is null. CSV and TSV keep their cells, delimiter and header, but not titles, comments or
// blank lines. A line of text is followed by its scores, after tabs. Parquet keeps its columns and their types, but
// only the added columns have statistics, so an engine reads every row group to filter on another.
package annotated

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/io/corpus"
)

// A Field is one that is added to every record.
type Field struct {
	Name string
	Type Type
}

// Type is the type of a field's values.
type Type int

// The types.
const (
	Float Type = iota
	Integer
	Text
)

// A NameTakenError is an added field whose name the records have already.
type NameTakenError struct{ Name string }

func (e *NameTakenError) Error() string {
	return fmt.Sprintf("the records already have a field %q", e.Name)
}

// A Container is the form of one file.
type Container struct {
	Format    string // one of package corpus's
	Delimiter string
	Header    []string // nil for a table without one
	Added     []Field
}

// ContainerOf returns the container that a scanner is reading, and refuses one that cannot be written.
func ContainerOf(s *corpus.Scanner, added []Field) (Container, error) {
	form := s.Form()
	c := Container{Format: form.Format, Delimiter: form.Delimiter, Header: s.Header(), Added: added}
	switch {
	case c.Format == "":
		c.Format = corpus.Text
	case extensions[c.Format] == "":
		return c, fmt.Errorf("fields cannot be added to %s: convert it to JSON Lines, Parquet, CSV or text", c.Format)
	case c.Format == corpus.Parquet && form.Packing != "" && form.Packing != corpus.Parquet:
		return c, errors.New("the Parquet file is packed in another: unpack it")
	case c.Delimiter == "" && c.Format == corpus.TSV:
		c.Delimiter = "\t"
	case c.Delimiter == "":
		c.Delimiter = ","
	}
	return c, checkNames(c.Header, added)
}

// checkNames ignores case, as query engines do.
func checkNames(names []string, added []Field) error {
	for _, field := range added {
		isTaken := func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), field.Name) }
		if slices.ContainsFunc(names, isTaken) {
			return &NameTakenError{field.Name}
		}
	}
	return nil
}

var extensions = map[string]string{
	corpus.Text: ".txt", corpus.CSV: ".csv", corpus.TSV: ".tsv", corpus.JSON: ".jsonl", corpus.Parquet: ".parquet",
}

// Extension returns how the name of a file of the container ends.
func (c Container) Extension() string { return extensions[c.Format] }

// Holds reports whether the records of another container can be in the same file.
func (c Container) Holds(other Container) bool {
	return c.Format == other.Format && c.Delimiter == other.Delimiter && slices.Equal(c.Header, other.Header)
}

// A Record is what a scanner gives under [corpus.Options.Whole].
type Record struct {
	Raw   []byte
	Cells []string
}

// Append encodes a record with a value for each added field, numbers in decimal. If values is nil, all are null.
func (c Container) Append(dst []byte, record Record, values []string) ([]byte, error) {
	switch c.Format {
	case corpus.JSON:
		return c.appendObject(dst, record.Raw, values)
	case corpus.Parquet:
		return append(dst, strings.Join(values, valueSeparator)...), nil
	}
	if values == nil {
		values = make([]string, len(c.Added))
	}
	if c.Format != corpus.Text {
		return c.appendRow(dst, slices.Concat(record.Cells, values)), nil
	}
	dst = append(dst, record.Raw...)
	for _, value := range values {
		dst = append(append(dst, '\t'), strings.ReplaceAll(value, "\n", " ")...)
	}
	return append(dst, '\n'), nil
}

// AppendUnreadable encodes a record that could not be read, as it was found.
func (c Container) AppendUnreadable(dst []byte, record Record) []byte {
	if c.Format == corpus.Parquet {
		return dst
	}
	return append(append(dst, bytes.TrimRight(record.Raw, "\r\n")...), '\n')
}

// A Source gives a file's encoded records in order, each with whether to write it, and then io.EOF.
type Source func() (encoded []byte, wanted bool, err error)

// Write writes a file of the container. A Parquet file's rows are read again from the original.
func (c Container) Write(ctx context.Context, w io.Writer, original string, next Source) error {
	if c.Format == corpus.Parquet {
		return c.writeParquet(ctx, w, original, next)
	}
	var err error
	if c.Header != nil {
		header := slices.Clone(c.Header)
		for _, field := range c.Added {
			header = append(header, field.Name)
		}
		_, err = w.Write(c.appendRow(nil, header))
	}
	for err == nil {
		encoded, wanted, readErr := next()
		if errors.Is(readErr, io.EOF) {
			return nil
		}
		if err = readErr; wanted && err == nil {
			_, err = w.Write(encoded)
		}
	}
	return err
}
