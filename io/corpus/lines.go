package corpus

import (
	"bytes"
	"errors"
	"io"
)

const (
	byteOrderMark = "\uFEFF"
	// Large enough to make reads cheap, small enough to stay in the processor's cache.
	lineBufferBytes = 256 << 10
)

// A lineFunc takes a line without its end, and its number.
type lineFunc func(number int, line []byte) error

// lineSplitter cuts decoded text into lines.
type lineSplitter struct {
	*reader
	each    lineFunc
	number  int
	afterCR bool // the last line ended in a CR, which an LF may still follow
}

func (r *reader) eachLine(text io.Reader, each lineFunc) error {
	s := lineSplitter{reader: r, each: each}
	buffer := make([]byte, 0, lineBufferBytes)
	for {
		if len(buffer) > maxLineBytes+len("\r") {
			return r.lineTooLong(s.number + 1)
		}
		if len(buffer) == cap(buffer) {
			buffer = append(make([]byte, 0, min(4*len(buffer), maxLineBytes+lineBufferBytes)), buffer...)
		}
		searched := len(buffer)
		n, readErr := text.Read(buffer[searched:cap(buffer)])
		rest, err := s.split(buffer[:searched+n], searched)
		switch {
		case err != nil:
			return err
		case errors.Is(readErr, io.EOF):
			return s.finish(rest)
		case readErr != nil:
			return readErr
		case len(rest) == searched+n:
			buffer = rest
		default:
			buffer = append(buffer[:0], rest...)
		}
	}
}

// split passes on the whole lines in text, of which none ends before searched, and returns the rest.
func (s *lineSplitter) split(text []byte, searched int) ([]byte, error) {
	if s.form.Newline == "" {
		s.chooseNewline(text[searched:])
	}
	for {
		if s.afterCR && len(text) > 0 {
			text, s.afterCR = bytes.TrimPrefix(text, []byte("\n")), false
		}
		end := s.indexEnd(text[searched:])
		if end < 0 {
			return text, nil
		}
		end += searched
		s.afterCR = text[end] == '\r'
		if err := s.pass(text[:end]); err != nil {
			return nil, err
		}
		text, searched = text[end+1:], 0
	}
}

func (s *lineSplitter) indexEnd(text []byte) int {
	if s.form.Newline == NewlineAny {
		return bytes.IndexAny(text, "\r\n")
	}
	return bytes.IndexByte(text, '\n')
}

func (s *lineSplitter) pass(line []byte) error {
	s.number++
	s.lastLine = s.number
	// Files joined with cat have a byte-order mark at the start of each.
	return s.each(s.number, bytes.TrimPrefix(bytes.TrimRight(line, "\r"), []byte(byteOrderMark)))
}

func (s *lineSplitter) finish(rest []byte) error {
	const dosEndOfFile = "\x1A"
	if len(rest) == 0 || string(rest) == dosEndOfFile || string(rest) == byteOrderMark {
		return nil
	}
	return s.pass(rest)
}

// chooseNewline settles whether a lone CR ends a line. Where such CRs are rare
// they do not: a stray one must not push a parallel corpus out of line.
func (s *lineSplitter) chooseNewline(sample []byte) {
	lf := bytes.Count(sample, []byte("\n"))
	if lf > 0 {
		sample = bytes.TrimRight(sample, "\r") // its LF may be next
	}
	beforeLF := bytes.Count(sample, []byte("\r\n")) + bytes.Count(sample, []byte("\r\r\n"))
	cr := bytes.Count(sample, []byte("\r")) - beforeLF
	switch {
	case s.options.Newline != "":
		s.form.Newline = s.options.Newline
	case cr == 0 && lf == 0:
	case cr == 0:
		s.form.Newline = NewlineLF
	case lf == 0:
		s.form.Newline = NewlineAny
	case 3*cr > lf:
		s.form.Newline = NewlineAny
		s.notef("line ends are mixed, and a lone carriage return is read as one; --newline lf reads it as a space")
	default:
		s.form.Newline = NewlineLF
		s.notef("a stray carriage return inside a line is read as a space; --newline any ends the line there")
	}
}
