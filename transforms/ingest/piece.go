package ingest

import (
	"bytes"
	"context"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A piece is a chunk, with what only this stage needs to know about it.
type piece struct {
	Chunk
	Index int // its place among all pieces
	// Runs tell how many lines came from each source, in order.
	Runs []inputRun
	// AllLines is how many lines all pieces have, before duplicates are removed.
	AllLines int64
	// English is a file of the same lines' other side, or empty.
	English string
	// Origins tells where each line came from; only de-duplication needs it.
	Origins journal
	// FirstLine is added to line numbers that count from the start of a shard.
	FirstLine int

	Duplicates  journal
	HeldOutText store.Info // a file of the held-out lines
	EnglishPart store.Part // of [EnglishFile]
}

// An inputRun is lines of a piece that come from one source.
type inputRun struct {
	Input      int // the source's place: in its task at first, and among all after the audit
	Lines      int
	Duplicates int
}

var listChunks = stage.Each("list chunks", func(_ none, p piece) []Chunk {
	if p.Lines == 0 { // all were duplicates
		return nil
	}
	return []Chunk{p.Chunk}
})

// A lineWriter writes a file of lines and digests it.
type lineWriter struct {
	file    *store.Writer
	hash    *xxhash.Digest
	pending []byte
	chunk   Chunk
}

const flushBytes = 128 << 10

func createLines(ctx context.Context, path string) (*lineWriter, error) {
	file, err := store.Create(ctx, path)
	if err != nil {
		return nil, err
	}
	return &lineWriter{file: file, hash: xxhash.New(), chunk: Chunk{Path: path}}, nil
}

func (w *lineWriter) add(line []byte) error {
	w.chunk.Lines++
	w.chunk.Bytes += int64(len(line)) + 1
	w.pending = append(append(w.pending, line...), '\n')
	if len(w.pending) < flushBytes {
		return nil
	}
	return w.flush()
}

func (w *lineWriter) flush() error {
	_, _ = w.hash.Write(w.pending) // never fails
	_, err := w.file.Write(w.pending)
	w.pending = w.pending[:0]
	return err
}

func (w *lineWriter) commit() (Chunk, error) {
	if err := w.flush(); err != nil {
		return Chunk{}, err
	}
	w.chunk.Digest = fmt.Sprintf("%016x%08x", w.hash.Sum64(), w.file.Digest().CRC32C)
	return w.chunk, w.file.Commit()
}

func (w *lineWriter) discard() {
	if w != nil {
		w.file.Discard()
	}
}

// writeLines makes a file of the lines that fill adds.
func writeLines(ctx context.Context, path string, fill func(add func([]byte) error) error) (Chunk, error) {
	w, err := createLines(ctx, path)
	if err != nil {
		return Chunk{}, err
	}
	defer w.discard()
	if err := fill(w.add); err != nil {
		return Chunk{}, err
	}
	return w.commit()
}

// eachLine calls each with the lines of a file that this stage wrote.
func eachLine(ctx context.Context, path string, each func(i int, line []byte) error) error {
	text, err := store.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	return eachLineOf(text, each)
}

func eachLineOf(text []byte, each func(i int, line []byte) error) error {
	i := 0
	for line := range bytes.Lines(text) {
		if err := each(i, line[:len(line)-1]); err != nil {
			return err
		}
		i++
	}
	return nil
}
