package corpus

import (
	"errors"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// A Record is one line of text and where it came from.
type Record struct {
	// File is the path, followed by the member's for an archive.
	File string
	// Line is where the record starts, from 1; in Parquet and JSON arrays, its number.
	Line int
	// Text has no line break, except under [Options.Whole]. English is set only under [Options.Pairs].
	Text, English []byte
	Repairs       clean.Repairs
	// Fault is set, and Text is empty, for a bad line under [Options.SkipBad].
	Fault *Fault
	// System, Doc and ID identify a segment of NIST SGML.
	System, Doc, ID string
	// Under [Options.Whole], Raw is the line of text or the JSON object as it was found, and Cells the row of a table.
	Raw   []byte
	Cells []string
}

// The reasons for a [Fault], as manifests store them.
const (
	Undecodable  = "undecodable"
	Malformed    = "malformed"
	MissingField = "missing_field"
)

// A Fault is what is wrong with one line of a file that is otherwise readable.
type Fault struct {
	Reason string
	Detail string // the cause and the remedy
	Raw    string // the line as it was found
}

// An Error is a failure to read a file.
type Error struct {
	File string
	Line int // 0 if no one line is to blame
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Is makes the error a [fault.Invalid] if the content is to blame, and not its storage.
func (e *Error) Is(target error) bool { return target == fault.Invalid && !fromStorage(e.Err) }

// A storageError is a failure to get bytes, which says nothing about them.
type storageError struct{ error }

func (e storageError) Unwrap() error { return e.error }

func fromStorage(err error) bool {
	_, found := errors.AsType[storageError](err)
	return found
}

// asStorageError leaves nil and io.EOF as they are.
func asStorageError(err error) error {
	if err == nil || err == io.EOF { //nolint:errorlint // readers return io.EOF bare
		return err
	}
	return storageError{err}
}

// A Note tells the user of a guess that the reader made, or of a doubt that it has.
type Note struct{ File, Text string }

func (n Note) String() string { return n.File + ": " + n.Text }

// Form is how a file turned out to be stored.
type Form struct {
	Packing  string `json:"packing,omitempty"` // such as "gzip" or "gzip+tar"
	Encoding string `json:"encoding"`
	Format   string `json:"format"`
	Newline  string `json:"newline,omitempty"`
	// Field is the column or JSON field that the text came from.
	Field string `json:"field,omitempty"`
	// Delimiter stands between the cells of a table that has several columns.
	Delimiter string `json:"delimiter,omitempty"`
}
