package exchange

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Relay takes the senders' parcels through their route's relays, if it has any, and attaches the one item
// of common to each. The name says what is carried.
func Relay[T any](
	s beam.Scope, job stage.Job, name string, sent stage.Items[Parcel], common stage.Items[T],
) stage.Items[Delivery[T]] {
	s = s.Scope(name)
	return stage.Attach(s, relay.ApplyByKey(s, within(job, name), struct{}{}, sent), common)
}

// within is like [stage.Job.Within], but adds to the job's label.
func within(job stage.Job, name string) stage.Job {
	part := job.Within(name)
	if job.Label != "" {
		part.Label = job.Label + ", " + name
	}
	return part
}

var relay = stage.Gather("relay", relayParcels)

func relayParcels(ctx context.Context, job stage.Job, _ struct{}, parcels []Parcel) ([]Parcel, error) {
	route, index := parcels[0].Route, parcels[0].To
	if route.Grid == 0 {
		return parcels, nil
	}
	return stage.Once(ctx, job, fmt.Sprint("relay-", index), func(string) ([]Parcel, error) {
		return route.write(ctx, toReceiver, index, func(send SendFunc) error {
			return read(ctx, parcels, func(messages []message) error { return forward(messages, send) })
		})
	})
}

func forward(messages []message, send SendFunc) error {
	slices.SortStableFunc(messages, func(a, b message) int { return cmp.Compare(a.receiver, b.receiver) })
	for _, m := range messages {
		if err := send(m.receiver, m.content); err != nil {
			return err
		}
	}
	return nil
}
