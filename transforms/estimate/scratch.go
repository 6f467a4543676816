package estimate

import (
	"context"
	"encoding/gob"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

type piece = kneserney.Piece

// inputs holds the files that one task reads. A file that cannot be opened
// fails its reader, so errors surface in one place.
type inputs struct {
	ctx    context.Context
	buffer int64
	files  map[string]store.File
}

// newInputs takes the most that one reader may buffer.
func newInputs(ctx context.Context, buffer int64) *inputs {
	return &inputs{ctx: ctx, buffer: min(max(buffer, 4<<10), 1<<20), files: map[string]store.File{}}
}

func (in *inputs) piece(path string, p piece) *recordio.Reader {
	return in.read(path, func(store.File) piece { return p })
}

func (in *inputs) whole(path string) *recordio.Reader {
	return in.read(path, func(file store.File) piece { return piece{Size: file.Size()} })
}

func (in *inputs) read(path string, choose func(store.File) piece) *recordio.Reader {
	file, ok := in.files[path]
	if !ok {
		var err error
		if file, err = store.Open(in.ctx, path); err != nil {
			failed := recordio.FromBytes(nil)
			failed.Fail(err)
			return failed
		}
		in.files[path] = file
	}
	p, buffer := choose(file), in.buffer
	if !store.IsLocal(path) {
		buffer = max(buffer, 256<<10) // each read is a request
	}
	return recordio.NewReader(io.NewSectionReader(file, p.Offset, p.Size), int(min(p.Size, buffer)))
}

func (in *inputs) close() {
	for _, file := range in.files {
		_ = file.Close() // only read
	}
}

// writeAll makes several files at once, or none if fill fails.
func writeAll(ctx context.Context, paths []string, fill func([]io.Writer) error) error {
	files, writers := make([]*store.Writer, len(paths)), make([]io.Writer, len(paths))
	for i, path := range paths {
		file, err := store.Create(ctx, path)
		if err != nil {
			return err
		}
		defer file.Discard()
		files[i], writers[i] = file, file
	}
	if err := fill(writers); err != nil {
		return err
	}
	for _, file := range files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// removeAll deletes several files at once: freeing gigabytes takes the kernel seconds, and a bucket a request for each.
func removeAll(ctx context.Context, paths []string) error {
	const atOnce = 8
	var removals errgroup.Group
	removals.SetLimit(atOnce)
	for _, path := range paths {
		removals.Go(func() error { return store.Remove(ctx, path) })
	}
	return removals.Wait()
}

// broadcast is a value that all tasks of a stage need and that is too large to
// travel with each of them.
type broadcast[T any] struct {
	Path   string
	Digest store.Digest
}

func newBroadcast[T any](ctx context.Context, path string, value *T) (broadcast[T], error) {
	digest, err := store.Write(ctx, path, func(w io.Writer) error { return gob.NewEncoder(w).Encode(value) })
	b := broadcast[T]{path, digest}
	if err == nil {
		// Tasks in this process need not read it back.
		_, err = stage.Shared(stage.Key(b), func() (*T, error) { return value, nil })
	}
	return b, err
}

func (b broadcast[T]) get(ctx context.Context) (*T, error) {
	return stage.Shared(stage.Key(b), func() (*T, error) {
		file, err := store.NewReader(ctx, b.Path, 0, -1)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		value := new(T)
		return value, gob.NewDecoder(file).Decode(value)
	})
}
