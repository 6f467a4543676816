package estimate

import (
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/io/store"
)

// byOrder writes a partition's part of each order of a file that lists the orders one after the other.
type byOrder struct {
	format compression.Format
	orders []orderPart
}

// An orderPart is appended to in its buffer, and then spilled.
type orderPart struct {
	buffer []byte
	part   store.Part
	file   *store.Writer
	out    io.WriteCloser
}

const partBuffer = 256 << 10

func openByOrder(
	ctx context.Context, file store.Assembly, format compression.Format, s share, offsets []int64,
) (byOrder, error) {
	b := byOrder{format: format}
	for i, offset := range offsets {
		part := store.Part{Name: fmt.Sprintf("%d-%d", i+1, s.partition), Offset: offset}
		w, err := file.Create(ctx, part.Name, offset)
		if err != nil {
			b.discard()
			return b, err
		}
		b.orders = append(b.orders, orderPart{make([]byte, 0, partBuffer+4<<10), part, w, format.NewWriter(w)})
	}
	return b, nil
}

func (o *orderPart) spill() error {
	if len(o.buffer) < partBuffer {
		return nil
	}
	return o.flush()
}

func (o *orderPart) flush() error {
	_, err := o.out.Write(o.buffer)
	o.buffer = o.buffer[:0]
	return err
}

// nextSection starts a new compressed stream for each order.
func (b *byOrder) nextSection() error {
	for i := 0; i < len(b.orders) && b.format != compression.None; i++ {
		order := &b.orders[i]
		if err := errors.Join(order.flush(), order.out.Close()); err != nil {
			return err
		}
		order.out = b.format.NewWriter(order.file)
	}
	return nil
}

func (b *byOrder) finish() (written, error) {
	var committing errgroup.Group
	parts := make([]store.Part, len(b.orders))
	for i, order := range b.orders {
		committing.Go(func() error {
			if err := errors.Join(order.flush(), order.out.Close()); err != nil {
				return err
			}
			parts[i] = order.part
			parts[i].Digest = order.file.Digest()
			return order.file.Commit()
		})
	}
	return written{Parts: parts}, committing.Wait()
}

func (b *byOrder) discard() {
	for _, order := range b.orders {
		order.file.Discard()
	}
}
