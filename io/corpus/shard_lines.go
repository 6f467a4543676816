package corpus

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// A shard's last line ends past its range. The first request allows for a usual line, later ones for a long one.
const usualOverhang, longOverhang = 16 << 10, 1 << 20

// CountLines counts the lines of a shard of plain text or JSON Lines, without cleaning them.
func (s Shard) CountLines(ctx context.Context) (int, error) {
	r := &reader{ctx: ctx, options: Options{Quiet: true}, form: s.Form, record: Record{File: s.Path}}
	err := r.withLines(s, func(text stream) error {
		return r.eachLine(text, func(int, []byte) error { return nil })
	})
	return r.lastLine, inFile(s.Path, err)
}

// FindEncoding guesses the encoding where ASCII ends in a shard, and returns "" if it does not. The first shard
// with an answer has the one that reading the file whole would find.
func (s Shard) FindEncoding(ctx context.Context) (string, []Note, error) {
	r := &reader{ctx: ctx, options: Options{Quiet: true}, record: Record{File: s.Path}}
	file := &rangeReader{ctx: ctx, path: s.Path, offset: s.Start, end: s.End + 2*headBytes}
	defer file.close()
	text := io.LimitReader(r.decodeLazily(r.meter(file), ""), s.End-s.Start)
	buffer := make([]byte, headBytes)
	for r.form.Encoding == "" {
		_, err := text.Read(buffer)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return "", nil, inFile(s.Path, err)
		}
	}
	return r.form.Encoding, r.notes, nil
}

// withLines gives read the decoded lines that start within a shard.
func (r *reader) withLines(shard Shard, read func(stream) error) error {
	offset := max(shard.Start-1, 0) // the byte before tells whether a line starts at Start
	file := &rangeReader{ctx: r.ctx, path: shard.Path, offset: offset, end: shard.End + usualOverhang}
	defer file.close()
	source := bufio.NewReader(file)
	if shard.Start > 0 {
		skipped, err := shard.restOfLine(source, shard.End-offset)
		if err != nil {
			return asStorageError(err)
		}
		offset += int64(len(skipped))
	}
	if offset >= shard.End {
		return nil
	}
	var last io.Reader
	lines := io.MultiReader(io.LimitReader(source, shard.End-1-offset), readerFunc(func(p []byte) (int, error) {
		if last == nil {
			rest, err := shard.restOfLine(source, 2*maxLineBytes) // a longer line is refused wherever it is cut
			if err != nil {
				return 0, err
			}
			last = bytes.NewReader(rest)
		}
		return last.Read(p)
	}))
	decoded, err := r.decodeAs(r.meter(lines), cmp.Or(shard.Form.Encoding, utf8Name), r.options.Encoding == "")
	if err != nil {
		return err
	}
	return read(newStream(decoded, false))
}

// restOfLine reads through the next line end, unless the file ends or limit bytes are read first.
func (s Shard) restOfLine(source *bufio.Reader, limit int64) (rest []byte, _ error) {
	for int64(len(rest)) < limit {
		b, err := source.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		rest = append(rest, b)
		if b == '\n' {
			break
		}
		if b == '\r' && s.Form.Newline == NewlineAny {
			next, err := source.Peek(1)
			if err != nil && !errors.Is(err, io.EOF) {
				return nil, err
			}
			if string(next) != "\n" {
				break
			}
		}
	}
	return rest, nil
}

// A rangeReader reads a range of a file in one request, and asks for more if its reader goes on.
type rangeReader struct {
	ctx         context.Context
	path        string
	offset, end int64
	file        io.ReadCloser
}

func (r *rangeReader) Read(p []byte) (n int, err error) {
	if r.offset == r.end {
		r.close()
		r.end += longOverhang
	}
	if r.file == nil {
		if r.file, err = store.NewReader(r.ctx, r.path, r.offset, r.end-r.offset); err != nil {
			return 0, err
		}
	}
	n, err = r.file.Read(p)
	r.offset += int64(n)
	if errors.Is(err, io.EOF) && r.offset == r.end {
		return n, nil // the file may go on
	}
	return n, err
}

func (r *rangeReader) close() {
	if r.file != nil {
		_ = r.file.Close() // only read
		r.file = nil
	}
}
