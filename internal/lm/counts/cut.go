package counts

import (
	"bytes"
	"errors"
	"slices"
)

// A Cut is a place in context order: just before the keys that start with these columns.
type Cut []uint32

// Reached reports whether a key, or the start of one, lies at or after the cut.
func (c Cut) Reached(key []uint32) bool { return slices.Compare(key, c) >= 0 }

// Splits reports whether there can be keys with the given start on both sides of the cut.
func (c Cut) Splits(start []uint32) bool {
	return len(start) < len(c) && slices.Equal(start, c[:len(start)])
}

// Split writes the merged runs as one run with ids below words, and hands emit the stretch between each two
// cuts. A stretch can be read alone, and is valid during the call. The first cut must come before all records
// and the last after them. Unless sizes is nil, it is added to as [Catalog.Sizes] describes.
func (m *Merger) Split(cuts []Cut, words int, sizes []uint64, emit func(index int, stretch []byte) error) error {
	var stretch bytes.Buffer
	run, index := newRunWriter(&stretch, m.order, words, sizes), 0
	endStretch := func() error {
		err := errors.Join(run.flush(), emit(index, stretch.Bytes()))
		stretch.Reset()
		index++
		return err
	}
	for key, count := range m.All() {
		for key[0] >= cuts[index+1][0] && cuts[index+1].Reached(key[:]) {
			if index+2 == len(cuts) {
				return errDamaged
			}
			if err := endStretch(); err != nil {
				return err
			}
		}
		run.add(key, count)
	}
	err := m.Err()
	for err == nil && index+1 < len(cuts) {
		err = endStretch()
	}
	return err
}
