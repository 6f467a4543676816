package mttrain

import (
	"context"
	"encoding/gob"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// stored stands in Beam for a value that is too large to pass through it.
type stored[T any] struct{ Path string }

func save[T any](ctx context.Context, path string, value T) (stored[T], error) {
	_, err := store.Write(ctx, path, func(w io.Writer) error { return gob.NewEncoder(w).Encode(value) })
	return stored[T]{path}, err
}

func (s stored[T]) load(ctx context.Context) (value T, err error) {
	r, err := store.NewReader(ctx, s.Path, 0, -1)
	if err != nil {
		return value, err
	}
	defer r.Close()
	if err := gob.NewDecoder(r).Decode(&value); err != nil {
		return value, fmt.Errorf("%s: %w", s.Path, err)
	}
	return value, nil
}

// sum adds up stored counts, one in memory at a time, and stores the total.
func sum[T interface{ Add(T) }](ctx context.Context, path string, total T, parts []stored[T]) (stored[T], error) {
	for _, part := range parts {
		counts, err := part.load(ctx)
		if err != nil {
			return stored[T]{}, err
		}
		total.Add(counts)
	}
	return save(ctx, path, total)
}
