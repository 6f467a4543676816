package exchange

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Delivery is a parcel together with what its receiver needs to know besides. The step that takes
// deliveries is applied by key.
type Delivery[T any] = stage.With[Parcel, T]

// Receive calls use with all the messages of one receiver, which are valid only during the call.
func Receive[T any](ctx context.Context, deliveries []Delivery[T], use func(messages [][]byte) error) error {
	parcels := make([]Parcel, len(deliveries))
	for i, delivery := range deliveries {
		parcels[i] = delivery.Item
	}
	// All relays have ended, so what the senders wrote for them is spent.
	if route := parcels[0].Route; route.Grid > 0 {
		if err := route.discard(ctx, toRelay, parcels[0].To); err != nil {
			return err
		}
	}
	return read(ctx, parcels, func(messages []message) error {
		contents := make([][]byte, len(messages))
		for i, m := range messages {
			contents[i] = m.content
		}
		return use(contents)
	})
}

type message struct {
	receiver int
	content  []byte
}

func read(ctx context.Context, parcels []Parcel, use func([]message) error) (err error) {
	slices.SortFunc(parcels, func(a, b Parcel) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.Offset, b.Offset))
	})
	var size int64
	for _, parcel := range parcels {
		size += parcel.Size
	}
	room, release, err := makeRoom(size, parcels[0].Route.Memory)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()
	if err := fetchAll(ctx, parcels, room); err != nil {
		return err
	}
	messages, ok := unpack(room, parcels[0].Route.Receivers)
	if !ok {
		return fmt.Errorf("the temporary files in %s are damaged: delete them and run again", parcels[0].Route.Dir)
	}
	return use(messages)
}

// fetchAll reads the parcels into room, one behind the other.
func fetchAll(ctx context.Context, parcels []Parcel, room []byte) error {
	const requestsAtOnce = 32
	fetching, ctx := errgroup.WithContext(ctx)
	fetching.SetLimit(requestsAtOnce)
	if store.IsLocal(parcels[0].Route.Dir) {
		fetching.SetLimit(1)
	}
	for _, parcel := range parcels {
		place := room[:parcel.Size]
		room = room[parcel.Size:]
		if parcel.Size > 0 {
			fetching.Go(func() error { return parcel.fetch(ctx, place) })
		}
	}
	return fetching.Wait()
}

func (p Parcel) fetch(ctx context.Context, place []byte) error {
	path := p.Route.path(p.Hop, p.From)
	file, err := store.NewReader(ctx, path, p.Offset, p.Size)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := io.ReadFull(file, place); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func unpack(data []byte, receivers int) (messages []message, ok bool) {
	for len(data) > 0 {
		receiver, n := binary.Uvarint(data)
		if n <= 0 || receiver >= uint64(receivers) {
			return nil, false
		}
		data = data[n:]
		size, n := binary.Uvarint(data)
		if n <= 0 || size > uint64(len(data)-n) {
			return nil, false
		}
		data = data[n:]
		messages = append(messages, message{int(receiver), data[:size:size]})
		data = data[size:]
	}
	return messages, true
}
