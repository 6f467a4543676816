// Package exchange carries bulk data from each task of one step to each task of the next, through files.
//
// A sender writes one file, with its messages in the order of their receivers, and Beam shuffles only
// references to ranges of it: parcels. If every receiver read a range of every file, the requests would
// grow with the square of the tasks. Where those ranges would be small, a grid of relays stands between:
//
//	senders        relays        receivers
//	0 1 2 3  ─┬─▶  (0,0) ─┬───▶  0 1 2 3
//	          └─▶  (0,1) ─│─┐
//	4 5 6 7  ─┬─▶  (1,0) ─┘ │
//	          └─▶  (1,1) ───┴─▶  4 5 6 7
//
// The relay in row i and column j takes what the i-th group of senders has for the j-th group of receivers.
// The size of the grid follows from the bytes alone, so the requests grow in step with the tasks.
package exchange

import (
	"context"
	"fmt"
	"math"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Route says how the messages of one exchange travel.
type Route struct {
	Dir                string
	Senders, Receivers int
	// Grid is the number of rows, and of columns, of relays; 0 means none.
	Grid int
	// Memory is how many bytes of messages a task may hold in memory. More go to its worker's disk.
	Memory int64
}

const (
	// worthyRead is a range that is large enough to be worth its request.
	worthyRead = 256 << 10
	// relayBytes is about what one relay copies.
	relayBytes = 4 << 20
	// So many reads are never worth relays: in any store, and on the disk of the only machine.
	fewReads, fewDiskReads = 1 << 10, 1 << 16
)

// NewRoute plans an exchange of about the given number of bytes, in a folder of the job's scratch.
func NewRoute(job stage.Job, name string, senders, receivers int, bytes, memory int64) Route {
	route := Route{Dir: store.Join(job.Scratch, name), Senders: senders, Receivers: receivers, Memory: memory}
	affordable := max(fewReads, bytes/worthyRead)
	if store.IsLocal(job.Scratch) && job.Slots <= job.Parallelism() {
		affordable = max(affordable, fewDiskReads)
	}
	grid := int(math.Ceil(math.Sqrt(float64(bytes+1) / relayBytes)))
	direct, relayed := senders*receivers, (senders+receivers)*grid
	if int64(direct) > affordable && 2*relayed < direct {
		route.Grid = grid
	}
	return route
}

// A hop is one of the two legs of a route. A route without relays has only the last.
type hop int

const (
	toRelay hop = iota
	toReceiver
)

func (r Route) firstHop() hop {
	if r.Grid > 0 {
		return toRelay
	}
	return toReceiver
}

// writers returns the number of tasks that write a file for a hop.
func (r Route) writers(h hop) int {
	if h == r.firstHop() {
		return r.Senders
	}
	return r.Grid * r.Grid
}

func (r Route) path(h hop, writer int) string {
	return store.Join(r.Dir, fmt.Sprintf("%d-%d", h, writer))
}

// column returns the column of the relays that serve a receiver.
func (r Route) column(receiver int) int { return receiver * r.Grid / r.Receivers }

// next returns the task that a writer hands a receiver's messages to.
func (r Route) next(h hop, writer, receiver int) int {
	if h == toReceiver {
		return receiver
	}
	row := writer * r.Grid / r.Senders
	return row*r.Grid + r.column(receiver)
}

// Discard removes one receiver's share of the exchange's files. Call it for each receiver, in a later step.
func (r Route) Discard(ctx context.Context, receiver int) error {
	return r.discard(ctx, toReceiver, receiver)
}

func (r Route) discard(ctx context.Context, h hop, receiver int) error {
	var paths []string
	for writer := receiver; writer < r.writers(h); writer += r.Receivers {
		paths = append(paths, r.path(h, writer))
	}
	return store.RemoveEach(ctx, paths)
}

// A Parcel refers to the messages that lie side by side in one file, and go to one task.
type Parcel struct {
	Route        Route
	Hop          hop
	From, To     int
	Offset, Size int64
}

// ShuffleKey makes a Parcel [stage.Keyed].
func (p Parcel) ShuffleKey() int { return p.To }
