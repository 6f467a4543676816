package mttrain

import (
	"context"

	"github.com/wasl-nlp/wasl/transforms/stage"
)

// sum adds up stored counts, one in memory at a time, and stores the total.
func sum[T interface{ Add(T) }](
	ctx context.Context, path string, total T, parts []stage.Stored[T],
) (stage.Stored[T], error) {
	for _, part := range parts {
		counts, err := part.Load(ctx)
		if err != nil {
			return stage.Stored[T]{}, err
		}
		total.Add(counts)
	}
	return stage.Save(ctx, path, total)
}
