package corpus

import (
	"bufio"
	"context"
	"errors"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// A Shard is the lines of a plain file that start in a range of bytes.
type Shard struct {
	Path       string
	Start, End int64
	// Form comes from the head of the file, so that all its shards read alike.
	Form Form
}

// Split cuts a file into shards of about size bytes, and returns the notes on it.
// It returns no shards for a file that is small or can be read only from its
// start: one that is compressed, a container, or in UTF-16.
func Split(ctx context.Context, file store.Info, options Options, size int64) ([]Shard, []Note, error) {
	if file.Size <= size {
		return nil, nil, nil
	}
	options.SkipBad, options.Quiet = true, true
	s := newScanner(ctx, options, func(r *reader) error { return r.readFile(file.Path) })
	defer s.Close()
	for s.Scan() {
		if s.reader.form.Packing != "" || s.reader.survey == nil {
			break // all that the head can tell is known
		}
	}
	form := s.reader.form
	if s.Err() != nil || !form.splittable() {
		return nil, nil, s.Err()
	}
	shards := make([]Shard, (file.Size+size-1)/size)
	size = (file.Size + int64(len(shards)) - 1) / int64(len(shards))
	for i := range shards {
		shards[i] = Shard{Path: file.Path, Start: int64(i) * size, End: int64(i+1) * size, Form: form}
	}
	return shards, s.Notes(), nil
}

func (f Form) splittable() bool {
	set, err := lookupEncoding(f.Encoding)
	return err == nil && set.decoder == nil && f.Packing == "" && f.Format == Text && f.Newline != ""
}

// OpenShard starts reading a shard. Its records count lines from the shard's
// start, and its errors from the file's.
func OpenShard(ctx context.Context, shard Shard, options Options) *Scanner {
	options.Foreign = true // Split has surveyed the file
	return newScanner(ctx, options, func(r *reader) error {
		err := inFile(shard.Path, r.withShard(shard, r.readPlain))
		if failure, ok := errors.AsType[*Error](err); ok && failure.Line > 0 && shard.Start > 0 {
			failure.Line += linesBefore(ctx, shard)
		}
		return err
	})
}

func (r *reader) withShard(shard Shard, read func(stream) error) error {
	start, err := shard.lineStart(r.ctx, shard.Start)
	if err != nil {
		return err
	}
	end, err := shard.lineStart(r.ctx, shard.End)
	if err != nil {
		return err
	}
	r.begin(shard.Path)
	r.form = shard.Form
	if end <= start {
		return nil
	}
	file, err := store.NewReader(r.ctx, shard.Path, start, end-start)
	if err != nil {
		return err
	}
	defer file.Close()
	decoded, err := r.decodeAs(r.meter(file), shard.Form.Encoding, r.options.Encoding == "")
	if err != nil {
		return err
	}
	return read(newStream(decoded, false))
}

// lineStart returns the offset of the first line that starts at or after offset.
func (s Shard) lineStart(ctx context.Context, offset int64) (int64, error) {
	if offset == 0 {
		return 0, nil
	}
	file, err := store.Open(ctx, s.Path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	// Any cut will do in a line that is refused for its length.
	window := bufio.NewReaderSize(io.NewSectionReader(file, offset-1, 2*maxLineBytes), headBytes)
	for afterCR := false; ; offset++ {
		switch b, err := window.ReadByte(); {
		case errors.Is(err, io.EOF):
			return min(offset-1, file.Size()), nil
		case err != nil || b == '\n':
			return offset, err
		case afterCR:
			return offset - 1, nil
		default:
			afterCR = b == '\r' && s.Form.Newline == NewlineAny
		}
	}
}

// linesBefore counts the lines above a shard, as far as they can be read.
func linesBefore(ctx context.Context, shard Shard) (lines int) {
	r := &reader{ctx: ctx, options: Options{Quiet: true}}
	shard.Start, shard.End = 0, shard.Start
	_ = r.withShard(shard, func(text stream) error {
		return r.eachLine(text, func(number int, _ []byte) error {
			lines = number
			return nil
		})
	})
	return lines
}
