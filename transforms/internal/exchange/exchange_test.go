package exchange

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func byKey(parcels []Parcel) map[int][]Parcel {
	groups := map[int][]Parcel{}
	for _, parcel := range parcels {
		groups[parcel.ShuffleKey()] = append(groups[parcel.ShuffleKey()], parcel)
	}
	return groups
}

// carry runs an exchange of the messages that fill sends, and returns what each receiver got.
func carry(ctx context.Context, t *testing.T, route Route, fill func(sender int, send SendFunc)) map[int][]string {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var sent, relayed []Parcel
	for sender := route.Senders - 1; sender >= 0; sender-- {
		parcels, err := route.Send(ctx, sender, func(send SendFunc) error {
			fill(sender, send)
			return nil
		})
		check(err)
		sent = append(sent, parcels...)
	}
	job := stage.Job{Scratch: t.TempDir()}
	for _, parcels := range byKey(sent) {
		parcels, err := relayParcels(ctx, job, struct{}{}, parcels)
		check(err)
		relayed = append(relayed, parcels...)
	}
	got := map[int][]string{}
	for receiver, parcels := range byKey(relayed) {
		var deliveries []Delivery[int]
		for _, parcel := range parcels {
			deliveries = append(deliveries, Delivery[int]{Item: parcel})
		}
		check(Receive(ctx, deliveries, func(messages [][]byte) error {
			got[receiver] = nil
			for _, message := range messages {
				got[receiver] = append(got[receiver], string(message))
			}
			return nil
		}))
	}
	for receiver := range route.Receivers {
		check(route.Discard(ctx, receiver))
	}
	return got
}

func TestEveryReceiverGetsItsMessagesInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		route := Route{
			Dir: t.TempDir(), Senders: 1 + random.IntN(7), Receivers: 1 + random.IntN(7), Memory: random.Int64N(60),
		}
		route.Grid = random.IntN(min(route.Senders, route.Receivers) + 1)
		targets, want := make([][]int, route.Senders), make([][]string, route.Receivers)
		for sender := range targets {
			for i := range random.IntN(8) {
				receiver := random.IntN(route.Receivers)
				targets[sender], want[receiver] = append(targets[sender], receiver), append(want[receiver],
					fmt.Sprint(sender, i))
			}
		}
		got := carry(t.Context(), t, route, func(sender int, send SendFunc) {
			for i, receiver := range targets[sender] {
				_ = send(receiver, fmt.Append(nil, sender, i)) // Send reports a failure too
			}
		})
		for receiver := range want {
			if messages, ran := got[receiver]; !ran || !slices.Equal(messages, want[receiver]) {
				t.Fatalf("%+v: receiver %d got %q (ran: %v), want %q", route, receiver, messages, ran, want[receiver])
			}
		}
		if left, _ := store.List(t.Context(), route.Dir); len(left) > 0 {
			t.Fatalf("%+v left %v", route, left)
		}
	}
}

func TestRequestsGrowInStepWithTheTasks(t *testing.T) {
	requests := func(tasks int) int64 {
		ctx, meter := store.Metered(t.Context())
		route := NewRoute(stage.Job{Scratch: t.TempDir(), Slots: 1 << 16}, "all to all", tasks, tasks, 30<<20, 1<<20)
		carry(ctx, t, route, func(_ int, send SendFunc) {
			for receiver := range tasks {
				_ = send(receiver, []byte("x")) // Send reports a failure too
			}
		})
		return meter.Usage().Requests
	}
	if few, many := requests(50), requests(200); few == 0 || many > 4*few {
		t.Errorf("50 tasks make %d requests, and 200 make %d", few, many)
	}
}
