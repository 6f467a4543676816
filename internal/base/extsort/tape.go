package extsort

import (
	"bytes"
	"io"
	"sync/atomic"
)

// A File is scratch space, such as an *os.File.
type File interface {
	io.ReaderAt
	io.WriterAt
}

// A Space holds the blocks of tapes. The zero Space keeps them in memory.
type Space struct {
	File File
	used atomic.Int64
}

// blockBytes is the memory that a tape's writer, and each of its readers, takes.
const blockBytes = 64 << 10

type block struct {
	data   []byte // if it is in memory
	offset int64
	size   int
}

func (s *Space) put(data []byte) (block, error) {
	if s.File == nil {
		return block{data: bytes.Clone(data)}, nil
	}
	b := block{offset: s.used.Add(int64(len(data))) - int64(len(data)), size: len(data)}
	_, err := s.File.WriteAt(data, b.offset)
	return b, err
}

// A Tape is a sequence of records of one size, written once and then read in order.
type Tape struct {
	space   *Space
	size    int
	blocks  []block
	pending []byte
	err     error
}

// NewTape starts a tape of records of the given size.
func (s *Space) NewTape(size int) *Tape {
	return &Tape{space: s, size: size, pending: make([]byte, 0, max(blockBytes, size))}
}

// Append adds a record. Close reports any failure.
func (t *Tape) Append(record []byte) {
	if len(t.pending)+t.size > cap(t.pending) {
		t.flush()
	}
	t.pending = append(t.pending, record...)
}

func (t *Tape) flush() {
	if t.err == nil && len(t.pending) > 0 {
		var b block
		b, t.err = t.space.put(t.pending)
		t.blocks = append(t.blocks, b)
	}
	t.pending = t.pending[:0]
}

// Close ends the writing.
func (t *Tape) Close() error {
	t.flush()
	t.pending = nil
	return t.err
}

// A Reader reads the records of a tape.
type Reader struct {
	file         File
	size         int
	blocks       []block
	rest, buffer []byte
	err          error
}

// NewReader starts at the first record of a closed tape.
func (t *Tape) NewReader() *Reader {
	return &Reader{file: t.space.File, size: t.size, blocks: t.blocks}
}

// Next returns a record that is valid until the next call, or nil at the end and after a failure.
func (r *Reader) Next() []byte {
	if len(r.rest) == 0 && !r.nextBlock() {
		return nil
	}
	record := r.rest[:r.size]
	r.rest = r.rest[r.size:]
	return record
}

func (r *Reader) nextBlock() bool {
	if len(r.blocks) == 0 || r.err != nil {
		return false
	}
	b := r.blocks[0]
	r.blocks, r.rest = r.blocks[1:], b.data
	if r.file == nil {
		return true
	}
	if len(r.buffer) < b.size {
		r.buffer = make([]byte, b.size)
	}
	if _, r.err = r.file.ReadAt(r.buffer[:b.size], b.offset); r.err != nil {
		return false
	}
	r.rest = r.buffer[:b.size]
	return true
}

// Err returns the failure that ended the reading, if any.
func (r *Reader) Err() error { return r.err }
