package lmfile

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/wasl-nlp/wasl/internal/base/spool"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// A mapped model up to this size is checked whole when it is opened. A larger
// one would keep its user waiting, so its records are checked as they are used.
const largestVerified = 32 << 20

// Open opens an ARPA, binary or compact model, plain or compressed, telling which by
// its content. A plain binary or compact model is memory-mapped. The caller closes it.
func Open(ctx context.Context, path string) (*ngram.Model, error) {
	mappable, err := isMappable(ctx, path)
	if err != nil {
		return nil, err
	}
	if !mappable {
		return read(ctx, path, arpa.Options{})
	}
	data, release, err := store.Map(ctx, path)
	if err != nil {
		return nil, err
	}
	return load(path, data, release, len(data) <= largestVerified)
}

// OpenToConvert is Open for a model that will be read from end to end, and may not fit
// in memory. All but a plain local binary model passes through a local scratch folder,
// which is the system's if none is given.
func OpenToConvert(ctx context.Context, path string, options arpa.Options) (*ngram.Model, error) {
	mappable, err := isMappable(ctx, path)
	if err != nil {
		return nil, err
	}
	if !mappable || !store.IsLocal(path) {
		options.Scratch = cmp.Or(options.Scratch, os.TempDir())
		return read(ctx, path, options)
	}
	data, release, err := spool.Map(path)
	if err != nil {
		return nil, err
	}
	return load(path, data, release, true)
}

func isMappable(ctx context.Context, path string) (bool, error) {
	file, err := store.Open(ctx, path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	magic := make([]byte, len(ngram.Magic))
	if _, err := file.ReadAt(magic, 0); err != nil && !errors.Is(err, io.EOF) {
		return false, fmt.Errorf("%s: %w", path, err)
	}
	return string(magic) == ngram.Magic, nil
}

func load(path string, data []byte, release func() error, verify bool) (*ngram.Model, error) {
	model, err := ngram.Load(path, data, release)
	if err == nil && verify {
		err = model.Verify()
	}
	if err != nil {
		return nil, errors.Join(err, release())
	}
	return model, nil
}

func read(ctx context.Context, path string, options arpa.Options) (*ngram.Model, error) {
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
		return arpa.ReadWith(ctx, path, content, options)
	}
	data, release, err := slurp(content, options.Scratch)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return load(path, data, release, true)
}

// slurp returns all of a stream: mapped from a temporary file, if there is a folder for one.
func slurp(r io.Reader, scratch string) (data []byte, release func() error, err error) {
	if scratch == "" {
		data, err = io.ReadAll(r)
		return data, func() error { return nil }, err
	}
	file, err := spool.Create(scratch)
	if err != nil {
		return nil, nil, err
	}
	if _, err = io.Copy(file, r); err == nil {
		data, release, err = file.Map()
	}
	if err != nil {
		file.Close()
	}
	return data, release, err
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
