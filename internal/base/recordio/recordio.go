// Package recordio streams small binary records at a few nanoseconds each. Unlike
// bufio it lets codecs work in the buffer itself, and it keeps the first error
// for the end so that inner loops need not check.
package recordio

import (
	"encoding/binary"
	"errors"
	"io"
)

// MaxRecord is the most that a caller may append between two calls of
// [Writer.Spill], or read from one [Reader.Window].
const MaxRecord = 64

// Writer buffers records. Callers append to Buffer and then call Spill.
type Writer struct {
	Buffer []byte
	dst    io.Writer
	err    error
}

// NewWriter returns a writer that hands dst about size bytes at a time.
func NewWriter(dst io.Writer, size int) *Writer {
	return &Writer{dst: dst, Buffer: make([]byte, 0, size+MaxRecord)}
}

// Spill writes the buffer out if it is nearly full.
func (w *Writer) Spill() {
	if cap(w.Buffer)-len(w.Buffer) < MaxRecord {
		_ = w.Flush() // the last Flush reports it
	}
}

// Flush writes the buffer out and returns the first error so far.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.dst.Write(w.Buffer)
	}
	w.Buffer = w.Buffer[:0]
	return w.err
}

// Reader reads records. Past the end of its source it yields zeros, and Err says so.
type Reader struct {
	src      io.Reader
	buffer   []byte // with MaxRecord bytes to spare after end
	pos, end int
	err      error
}

// NewReader returns a reader that asks src for about size bytes at a time.
func NewReader(src io.Reader, size int) *Reader {
	return &Reader{src: src, buffer: make([]byte, size+2*MaxRecord)}
}

// FromBytes returns a reader of data that is already in memory.
func FromBytes(data []byte) *Reader {
	return &Reader{buffer: append(data[:len(data):len(data)], make([]byte, MaxRecord)...), end: len(data), err: io.EOF}
}

// Window returns the next bytes without consuming them.
func (r *Reader) Window() *[MaxRecord]byte {
	if r.end-r.pos < MaxRecord {
		r.fill()
	}
	return (*[MaxRecord]byte)(r.buffer[r.pos:])
}

// Skip consumes n bytes of the last window.
func (r *Reader) Skip(n int) { r.pos += n }

// Uvarint consumes a number written by binary.AppendUvarint.
func (r *Reader) Uvarint() uint64 {
	if r.pos < r.end && r.buffer[r.pos] < 0x80 {
		r.pos++
		return uint64(r.buffer[r.pos-1])
	}
	return r.longUvarint()
}

func (r *Reader) longUvarint() uint64 {
	value, n := binary.Uvarint(r.Window()[:])
	if n <= 0 {
		r.Fail(errors.New("a number is too large"))
		return 0
	}
	r.pos += n
	return value
}

// More reports whether any bytes are left.
func (r *Reader) More() bool {
	if r.pos >= r.end {
		r.fill()
	}
	return r.pos < r.end
}

// Fail ends the reading with err, unless it has already failed.
func (r *Reader) Fail(err error) {
	if r.err == nil || errors.Is(r.err, io.EOF) {
		r.err = err
	}
	r.pos, r.end = 0, 0
	clear(r.buffer[:MaxRecord])
}

// Err returns the first error, which includes having read past the end.
func (r *Reader) Err() error {
	switch {
	case r.err != nil && !errors.Is(r.err, io.EOF):
		return r.err
	case r.pos > r.end:
		return io.ErrUnexpectedEOF
	}
	return nil
}

func (r *Reader) fill() {
	if r.pos > r.end {
		r.Fail(io.ErrUnexpectedEOF)
	}
	if r.err != nil {
		return
	}
	r.pos, r.end = 0, copy(r.buffer, r.buffer[r.pos:r.end])
	for r.end < MaxRecord && r.err == nil {
		var n int
		n, r.err = r.src.Read(r.buffer[r.end : len(r.buffer)-MaxRecord])
		r.end += n
	}
	clear(r.buffer[r.end : r.end+MaxRecord])
}
