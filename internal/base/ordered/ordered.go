// Package ordered does the work of a stream on several cores, and keeps its order.
package ordered

import (
	"context"
	"io"
	"iter"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Each calls work for each item, on up to so many goroutines at a time, and then
// finish for each in their order. It stops at the first error in that order.
func Each[T any](items iter.Seq[T], goroutines int, work, finish func(T) error) error {
	type task struct {
		item T
		done chan error
	}
	queue := make(chan task, max(goroutines-1, 0)) // one more task is being waited for
	finisher, failed := errgroup.WithContext(context.Background())
	finisher.Go(func() error {
		for t := range queue {
			if err := <-t.done; err != nil {
				return err
			}
			if err := finish(t.item); err != nil {
				return err
			}
		}
		return nil
	})
	var workers sync.WaitGroup
	for item := range items {
		t := task{item, make(chan error, 1)}
		select {
		case queue <- t:
			workers.Go(func() { t.done <- work(item) })
		case <-failed.Done():
		}
		if failed.Err() != nil {
			break
		}
	}
	close(queue)
	workers.Wait()
	return finisher.Wait()
}

// Write cuts the items 0..count into ranges of a given size and writes, in order,
// what fill appends for each. It holds about two pieces in memory for each core.
func Write(w io.Writer, count, size int64, fill func(dst []byte, from, to int64) []byte) error {
	type piece struct {
		from int64
		data []byte
	}
	unused := sync.Pool{New: func() any { return new(piece) }}
	pieces := func(yield func(*piece) bool) {
		for from := int64(0); from < count; from += size {
			p := unused.Get().(*piece)
			p.from = from
			if !yield(p) {
				return
			}
		}
	}
	work := func(p *piece) error {
		p.data = fill(p.data[:0], p.from, min(p.from+size, count))
		return nil
	}
	return Each(pieces, 2*runtime.GOMAXPROCS(0), work, func(p *piece) error {
		defer unused.Put(p)
		_, err := w.Write(p.data)
		return err
	})
}
