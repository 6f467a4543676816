package corpus

import (
	"bufio"
	"bytes"
	"errors"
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
	live := isLive(source)
	var err error // kept, because a terminal reports its end only once
	stored := newStream(readerFunc(func(p []byte) (n int, _ error) {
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
	r.budget = budget{unread: stored.Buffered}
	return stored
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
