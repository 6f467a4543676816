package lmfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// A mapped model up to this size is checked whole when it is opened. A larger
// one would keep its user waiting, so its records are checked as they are used.
const largestVerified = 32 << 20

// Open opens an ARPA or binary model, plain or compressed, telling which by its
// content. A plain local binary model is memory-mapped. The caller closes it.
func Open(ctx context.Context, path string) (*ngram.Model, error) {
	file, err := store.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	magic := make([]byte, len(ngram.Magic))
	if _, err := file.ReadAt(magic, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if string(magic) == ngram.Magic {
		return openMapped(ctx, path)
	}
	return read(ctx, path)
}

func openMapped(ctx context.Context, path string) (*ngram.Model, error) {
	data, release, err := store.Map(ctx, path)
	if err != nil {
		return nil, err
	}
	model, err := ngram.Load(path, data, release)
	if err == nil && len(data) <= largestVerified {
		err = model.Verify()
	}
	if err != nil {
		return nil, errors.Join(err, release())
	}
	return model, nil
}

func read(ctx context.Context, path string) (*ngram.Model, error) {
	stored, err := store.NewReader(ctx, path, 0, -1)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	plain, err := corpus.Decompress(stored)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer plain.Close()
	content := bufio.NewReader(interruptible{ctx, plain})
	if magic, _ := content.Peek(len(ngram.Magic)); string(magic) != ngram.Magic {
		return arpa.Read(path, content)
	}
	data, err := io.ReadAll(content)
	if err != nil {
		return nil, fmt.Errorf("%s: byte %d: %w", path, len(data), err)
	}
	model, err := ngram.Load(path, data, nil)
	if err != nil {
		return nil, err
	}
	return model, model.Verify()
}

// interruptible lets the parsing of gigabytes be cancelled.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}
