package corpus

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// headBytes is how much of a stream detection looks at.
const headBytes = 64 << 10

// A stream is a reader whose next bytes can be looked at.
type stream struct {
	*bufio.Reader
	// live marks a pipe or a terminal, whose writer may be waiting for our answer.
	live bool
}

func newStream(source io.Reader, live bool) stream {
	return stream{bufio.NewReaderSize(source, headBytes), live}
}

// head returns the next headBytes bytes, or fewer at the end. On a live stream
// it waits only for the end of a line.
func (s stream) head() ([]byte, error) {
	for want := 1; ; want = s.Buffered() + 1 {
		if !s.live {
			want = headBytes
		}
		_, err := s.Peek(want)
		head, _ := s.Peek(s.Buffered())
		if errors.Is(err, io.EOF) {
			return head, nil
		}
		if err != nil || len(head) == headBytes || bytes.ContainsAny(head, "\r\n") {
			return head, err
		}
	}
}

// readerFunc is an io.Reader made of a function.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// meter is the outermost layer: it counts the stored bytes and heeds cancellation.
func (r *reader) meter(source io.Reader) stream {
	r.budget = budget{}
	live := isLive(source)
	var err error // kept, because a terminal reports its end only once
	return newStream(readerFunc(func(p []byte) (n int, _ error) {
		if err == nil {
			err = asStorageError(r.ctx.Err())
		}
		if err != nil {
			return 0, err
		}
		if live && r.beforeWait != nil {
			r.beforeWait()
		}
		n, err = source.Read(p)
		r.budget.stored, err = r.budget.stored+int64(n), asStorageError(err)
		return n, err
	}), live)
}

func isLive(source io.Reader) bool {
	switch source := source.(type) {
	case *io.PipeReader:
		return true
	case interface{ Stat() (fs.FileInfo, error) }:
		info, err := source.Stat()
		return err != nil || !info.Mode().IsRegular()
	}
	return false
}

// A budget stops a small file from unpacking without end.
type budget struct{ stored, unpacked int64 }

var errExpansion = fmt.Errorf(
	"it unpacks to more than %d times its size, which is the limit; if it really is text, unpack it first", maxExpansion)

func (b *budget) spend(n int) error {
	b.unpacked += int64(n)
	if b.unpacked > freeExpansion && b.unpacked/maxExpansion > b.stored {
		return errExpansion
	}
	return nil
}

// unpacking charges what a decompressor gives to the budget, and explains its errors.
func (b *budget) unpacking(kind string, source io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n, err := source.Read(p)
		if err != nil && err != io.EOF { //nolint:errorlint // readers return io.EOF bare
			return n, damaged(kind, err)
		}
		if overspent := b.spend(n); overspent != nil {
			return n, overspent
		}
		return n, err
	})
}
