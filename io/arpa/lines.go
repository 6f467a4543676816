package arpa

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

const (
	maxLineBytes = 1 << 20
	blockBytes   = 64 << 10
	blanks       = " \t\r"
)

// A lineError is a fault in a line of the file.
type lineError struct {
	line int64
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.err) }

// lines reads a file's headings one by one, and the n-grams between them in blocks.
type lines struct {
	scanner  *bufio.Scanner
	inBlocks bool
	line     []byte // trimmed and never blank; nil at the end of the file
	number   int64
}

func newLines(r io.Reader) *lines {
	l := &lines{scanner: bufio.NewScanner(r)}
	l.scanner.Buffer(make([]byte, blockBytes), maxLineBytes)
	l.scanner.Split(l.split)
	return l
}

func (l *lines) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if l.inBlocks {
		if end := endOfGrams(data); end > 0 {
			return end, data[:end-1], nil
		}
	}
	return bufio.ScanLines(data, atEOF)
}

// endOfGrams returns the length of the whole lines that come before any heading.
func endOfGrams(data []byte) int {
	for from := 0; ; {
		backslash := bytes.IndexByte(data[from:], '\\')
		if backslash < 0 {
			return bytes.LastIndexByte(data, '\n') + 1
		}
		from += backslash + 1
		if before := bytes.TrimRight(data[:from-1], blanks); len(before) == 0 || before[len(before)-1] == '\n' {
			return len(before)
		}
	}
}

// next moves to the next line that is not blank.
func (l *lines) next() {
	for l.scanner.Scan() {
		l.number++
		l.line = bytes.Trim(l.scanner.Bytes(), blanks)
		if len(l.line) > 0 {
			return
		}
	}
	l.line = nil
}

// A block is whole lines of one section.
type block struct {
	text      string
	firstLine int64
}

// blocks yields the lines up to the next heading, and moves to that.
func (l *lines) blocks() iter.Seq[block] {
	return func(yield func(block) bool) {
		l.inBlocks, l.line = true, nil
		defer func() { l.inBlocks = false }()
		for l.scanner.Scan() {
			l.number++
			if line := bytes.Trim(l.scanner.Bytes(), blanks); bytes.HasPrefix(line, []byte(`\`)) {
				l.line = line
				return
			}
			b := block{text: l.scanner.Text(), firstLine: l.number}
			l.number += int64(strings.Count(b.text, "\n"))
			if !yield(b) {
				return
			}
		}
	}
}

// each calls do for the lines that are not blank, and places its error.
func (b block) each(do func(line string, number int64) error) *lineError {
	number := b.firstLine
	for line := range strings.SplitSeq(b.text, "\n") {
		for len(line) > 0 && (isSeparator(line[len(line)-1]) || line[len(line)-1] == '\r') {
			line = line[:len(line)-1]
		}
		if len(line) > 0 {
			if err := do(line, number); err != nil {
				return &lineError{number, err}
			}
		}
		number++
	}
	return nil
}

// errorf blames the current line.
func (l *lines) errorf(format string, args ...any) error {
	return &lineError{l.number, fmt.Errorf(format, args...)}
}

// err returns the failure that ended the reading, if any.
func (l *lines) err() error {
	err := l.scanner.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return &lineError{l.number + 1, fmt.Errorf("the line is longer than %d bytes: not an ARPA file", maxLineBytes)}
	case err != nil:
		return &lineError{l.number, err}
	}
	return nil
}
