package exchange

import (
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Batch is the input of one sender.
type Batch[T any] struct {
	Index int
	Items []T
}

// Batches deals items into one batch for each slot, or into more if a batch would exceed most. Large batches
// have more to add up before they send, and make fewer parcels. There is a batch even if there are no items.
func Batches[T any](job stage.Job, items []T, most int) []Batch[T] {
	slots := job.Slots
	waves := max((len(items)+most*slots-1)/(most*slots), 1)
	batches := make([]Batch[T], max(min(waves*slots, len(items)), 1))
	for i := range batches {
		batches[i] = Batch[T]{i, items[i*len(items)/len(batches) : (i+1)*len(items)/len(batches)]}
	}
	return batches
}
