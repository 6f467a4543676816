// Package ordered makes the pieces of a stream on all cores and writes them in order.
package ordered

import (
	"context"
	"io"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Write cuts the items 0..count into ranges of a given size and writes, in order,
// what fill appends for each. It holds one piece in memory for each core.
func Write(w io.Writer, count, size int64, fill func(dst []byte, from, to int64) []byte) error {
	group, ctx := errgroup.WithContext(context.Background())
	// The workers stand in a ring, and hand on the turn to write.
	turns := make([]chan struct{}, runtime.GOMAXPROCS(0))
	for i := range turns {
		turns[i] = make(chan struct{}, 1)
	}
	turns[0] <- struct{}{}
	for i, turn := range turns {
		group.Go(func() error {
			var piece []byte
			for from := int64(i) * size; from < count; from += int64(len(turns)) * size {
				piece = fill(piece[:0], from, min(from+size, count))
				select {
				case <-turn:
				case <-ctx.Done():
					return ctx.Err()
				}
				if _, err := w.Write(piece); err != nil {
					return err
				}
				turns[(i+1)%len(turns)] <- struct{}{}
			}
			return nil
		})
	}
	return group.Wait()
}
