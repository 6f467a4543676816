package store

import (
	"bufio"
	"context"
	"io"
)

// draft is a file that nobody sees until it is committed.
type draft interface {
	io.Writer
	commit() error
	discard()
}

// Writer writes a file that appears only when Commit succeeds. It is buffered.
type Writer struct {
	draft  draft
	buffer *bufio.Writer
	digest Digest
	closed bool
}

// Create starts a file, making its folder if need be. Callers defer Discard
// and end with Commit.
func Create(ctx context.Context, path string) (*Writer, error) {
	draft, err := backendOf(path).create(ctx, path)
	if err != nil {
		return nil, err
	}
	return newWriter(draft), nil
}

func newWriter(d draft) *Writer {
	return &Writer{draft: d, buffer: bufio.NewWriterSize(d, 64<<10)}
}

func (w *Writer) Write(p []byte) (int, error) {
	n, err := w.buffer.Write(p)
	w.digest.add(p[:n])
	return n, err
}

// Digest covers all that was written so far.
func (w *Writer) Digest() Digest { return w.digest }

// Commit makes the file visible, replacing any file of its name.
func (w *Writer) Commit() error {
	if err := w.buffer.Flush(); err != nil {
		return err
	}
	if err := w.draft.commit(); err != nil {
		return err
	}
	w.closed = true
	return nil
}

// Discard gives the file up. It does nothing after a successful Commit.
func (w *Writer) Discard() {
	if !w.closed {
		w.closed = true
		w.draft.discard()
	}
}

// Write makes a file of what fill writes, or leaves none if fill fails.
func Write(ctx context.Context, path string, fill func(io.Writer) error) (Digest, error) {
	w, err := Create(ctx, path)
	if err != nil {
		return Digest{}, err
	}
	defer w.Discard()
	if err := fill(w); err != nil {
		return Digest{}, err
	}
	return w.Digest(), w.Commit()
}

// WriteFile makes a file of data.
func WriteFile(ctx context.Context, path string, data []byte) (Digest, error) {
	return Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
