package mttrain

import (
	"context"
	"encoding/binary"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
)

// Phrase pairs are shuffled in as many parts as the tables have. A receiver gets some consecutive parts, and
// works through them one at a time. A message is the number of a part, as a varint, and then its tallies.

func receiverOf(part, parts int, route exchange.Route) int { return part * route.Receivers / parts }

// An outbox gathers a task's phrase pairs for each part, and sends them whenever they fill the route's memory.
type outbox struct {
	route  exchange.Route
	send   exchange.SendFunc
	blocks [][]byte
	size   int64
	err    error
}

// sendParts sends what fill adds to an outbox.
func sendParts(
	ctx context.Context, route exchange.Route, sender, parts int, fill func(*outbox) error,
) ([]exchange.Parcel, error) {
	return route.Send(ctx, sender, func(send exchange.SendFunc) error {
		o := &outbox{route: route, send: send, blocks: make([][]byte, parts)}
		if err := fill(o); err != nil {
			return err
		}
		o.flush()
		return o.err
	})
}

func (o *outbox) add(part int, t *phrase.Tally) {
	block := o.blocks[part]
	if len(block) == 0 {
		block = binary.AppendUvarint(block, uint64(part))
	}
	block = t.Append(block)
	o.size += int64(len(block) - len(o.blocks[part]))
	o.blocks[part] = block
	if o.size > o.route.Memory {
		o.flush()
	}
}

func (o *outbox) flush() {
	for part, block := range o.blocks {
		if o.err == nil {
			o.err = o.send(receiverOf(part, len(o.blocks), o.route), block)
		}
		o.blocks[part] = block[:0]
	}
	o.size = 0
}

// receiveParts takes each part of a receiver, empty or not: it adds all the part's tallies, and then finishes it.
func receiveParts(
	ctx context.Context, deliveries []exchange.Delivery[layout], add func(*phrase.Tally), finish func(part int) error,
) error {
	parcel, parts := deliveries[0].Item, deliveries[0].Side[0].Parts
	return exchange.Receive(ctx, deliveries, func(messages [][]byte) error {
		blocks := map[int][][]byte{}
		for _, message := range messages {
			part, size := binary.Uvarint(message)
			blocks[int(part)] = append(blocks[int(part)], message[max(size, 0):])
		}
		for part := range parts {
			if receiverOf(part, parts, parcel.Route) != parcel.To {
				continue
			}
			for _, block := range blocks[part] {
				if err := phrase.DecodeTallies(block, add); err != nil {
					return err
				}
			}
			if err := finish(part); err != nil {
				return err
			}
		}
		return nil
	})
}
