package stage

import (
	"context"
	"encoding/gob"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// Stored stands in Beam for a value that is too large to pass through it.
type Stored[T any] struct {
	Path   string
	Digest store.Digest
}

// Save writes a value to a file, as gob.
func Save[T any](ctx context.Context, path string, value T) (Stored[T], error) {
	digest, err := store.Write(ctx, path, func(w io.Writer) error { return gob.NewEncoder(w).Encode(boxed[T]{value}) })
	return Stored[T]{path, digest}, err
}

// Broadcast is [Save] for a value that all tasks of a later step get from [Stored.Shared].
// Those that run in this process need not read it back.
func Broadcast[T any](ctx context.Context, path string, value T) (Stored[T], error) {
	stored, err := Save(ctx, path, value)
	if err == nil {
		_, err = Shared(Key(stored), func() (T, error) { return value, nil })
	}
	return stored, err
}

// Load reads a copy of the value.
func (s Stored[T]) Load(ctx context.Context) (T, error) {
	var box boxed[T]
	file, err := store.NewReader(ctx, s.Path, 0, -1)
	if err != nil {
		return box.Value, err
	}
	defer file.Close()
	if err := gob.NewDecoder(file).Decode(&box); err != nil {
		return box.Value, fmt.Errorf("%s: %w", s.Path, err)
	}
	return box.Value, nil
}

// Shared reads the value once for all the tasks in this process, which must not change it.
func (s Stored[T]) Shared(ctx context.Context) (T, error) {
	return share(ctx, Key(s), func() (T, error) { return s.Load(ctx) })
}
