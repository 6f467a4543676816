package corpus

import (
	"context"
	"errors"
	"io"
	"iter"
	"os"

	"github.com/wasl-nlp/wasl/io/store"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A Scanner reads records one by one, like a bufio.Scanner.
type Scanner struct {
	reader *reader
	next   func() (*Record, bool)
	stop   func()
	record *Record
	err    error
}

// errStopped unwinds the layers when a scanner is closed early.
var errStopped = errors.New("scanner closed")

func newScanner(ctx context.Context, options Options, read func(*reader) error) *Scanner {
	s := &Scanner{reader: &reader{ctx: ctx, options: options}}
	s.next, s.stop = iter.Pull(func(yield func(*Record) bool) {
		s.reader.yield = yield
		if err := read(s.reader); !errors.Is(err, errStopped) {
			s.err = err
		}
	})
	return s
}

// Open starts reading a file, all files of a folder or a pattern, or [Stdin].
func Open(ctx context.Context, path string, options Options) (*Scanner, error) {
	if path == Stdin {
		return NewScanner(ctx, "standard input", os.Stdin, options)
	}
	if err := options.Check(); err != nil {
		return nil, err
	}
	files, err := Find(ctx, path)
	if err != nil {
		return nil, err
	}
	return newScanner(ctx, options, func(r *reader) error { return r.readFiles(files) }), nil
}

// NewScanner starts reading a stream. It never waits for more input while it holds a whole line.
func NewScanner(ctx context.Context, name string, source io.Reader, options Options) (*Scanner, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	return newScanner(ctx, options, func(r *reader) error {
		return r.readInput(input{name: name, stream: r.meter(source)})
	}), nil
}

// ReadLines returns all lines of what [Open] would read.
func ReadLines(ctx context.Context, path string, options Options) ([]string, error) {
	s, err := Open(ctx, path, options)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var lines []string
	for s.Scan() {
		lines = append(lines, string(s.Bytes()))
	}
	return lines, s.Err()
}

func (r *reader) readFiles(files []store.Info) error {
	for _, file := range files {
		if err := r.readFile(file.Path); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readFile(path string) error {
	file, err := store.NewReader(r.ctx, path, 0, -1)
	if err != nil {
		return err
	}
	defer file.Close()
	in := input{name: path, stream: r.meter(file)}
	if !in.live {
		in.path = path
	}
	return r.readInput(in)
}

// BeforeWait has Scan call f whenever it is about to read from a pipe or a terminal.
func (s *Scanner) BeforeWait(f func()) { s.reader.beforeWait = f }

// Scan moves to the next record. It returns false at the end, or on an error.
func (s *Scanner) Scan() (ok bool) {
	s.record, ok = s.next()
	return ok
}

// Record returns the current record, which is valid until the next Scan.
func (s *Scanner) Record() *Record { return s.record }

// Bytes returns the current line, which is valid until the next Scan.
func (s *Scanner) Bytes() []byte { return s.record.Text }

// Text returns a copy of the current line.
func (s *Scanner) Text() string { return string(s.Bytes()) }

// Line returns the number of the current line in its file.
func (s *Scanner) Line() int { return s.reader.record.Line }

// Segment identifies the current segment of NIST SGML. Other formats have none.
func (s *Scanner) Segment() (system, doc, id string) {
	return s.record.System, s.record.Doc, s.record.ID
}

// Form describes the file that was read last.
func (s *Scanner) Form() Form {
	form := s.reader.form
	if form.Encoding == "" {
		form.Encoding = utf8Name
	}
	return form
}

// Header returns the row that names the columns of the current CSV or TSV file, or nil if it has none.
func (s *Scanner) Header() []string { return s.reader.header }

// Notes returns what there is to tell the user so far.
func (s *Scanner) Notes() []Note { return s.reader.notes }

// Err returns the error that ended the scan, if any.
func (s *Scanner) Err() error { return s.err }

// Close releases the file. It never fails.
func (s *Scanner) Close() error {
	s.stop()
	return nil
}
