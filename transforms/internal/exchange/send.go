package exchange

import (
	"context"
	"encoding/binary"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

// A SendFunc sends one message. It does not keep the bytes.
type SendFunc = func(receiver int, message []byte) error

// Send writes the messages that fill sends, and returns the parcels to pass on through [Relay]. A receiver
// gets messages in the order of their senders, and those of one sender in the order in which they were sent.
// Sending to the receivers in rising order, and only once over, makes the fewest parcels.
func (r Route) Send(ctx context.Context, sender int, fill func(SendFunc) error) ([]Parcel, error) {
	return r.write(ctx, r.firstHop(), sender, fill)
}

func (r Route) write(ctx context.Context, h hop, writer int, fill func(SendFunc) error) ([]Parcel, error) {
	box := outbox{next: Parcel{Route: r, Hop: h, From: writer}}
	_, err := store.Write(ctx, r.path(h, writer), func(w io.Writer) error {
		box.file = w
		return fill(box.send)
	})
	return append(box.parcels, r.wakeUps(h, writer)...), err
}

// wakeUps returns empty parcels, which see to it that a task runs even if nothing is sent to it.
func (r Route) wakeUps(h hop, writer int) (parcels []Parcel) {
	for receiver := range r.Receivers {
		responsible := 0
		if h != r.firstHop() {
			responsible = r.column(receiver) // the relay in the first row
		}
		to := r.next(h, writer, receiver)
		if writer == responsible && (len(parcels) == 0 || parcels[len(parcels)-1].To != to) {
			parcels = append(parcels, Parcel{Route: r, Hop: h, From: writer, To: to})
		}
	}
	return parcels
}

// An outbox writes each message behind its receiver and its length.
type outbox struct {
	file    io.Writer
	header  []byte
	next    Parcel // empty, at the end of the file
	parcels []Parcel
}

func (o *outbox) send(receiver int, message []byte) error {
	if len(message) == 0 {
		return nil
	}
	o.next.To = o.next.Route.next(o.next.Hop, o.next.From, receiver)
	if len(o.parcels) == 0 || o.parcels[len(o.parcels)-1].To != o.next.To {
		o.parcels = append(o.parcels, o.next)
	}
	o.header = binary.AppendUvarint(o.header[:0], uint64(receiver))
	o.header = binary.AppendUvarint(o.header, uint64(len(message)))
	size := int64(len(o.header) + len(message))
	o.parcels[len(o.parcels)-1].Size += size
	o.next.Offset += size
	if _, err := o.file.Write(o.header); err != nil {
		return err
	}
	_, err := o.file.Write(message)
	return err
}
