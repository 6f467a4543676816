// Package extsort sorts more fixed-width records than fit in memory, in the order
// of their bytes. Writers on any number of goroutines sort a run each at a time and
// put it on a tape; a Merger then reads all runs as one.
package extsort

import (
	"encoding/binary"
	"slices"
	"sync"
)

// A Sorter collects the sorted runs of its writers.
type Sorter struct {
	space *Space
	size  int
	mu    sync.Mutex
	runs  []*Tape
	err   error
}

// NewSorter starts a sort of records of the given size.
func (s *Space) NewSorter(size int) *Sorter { return &Sorter{space: s, size: size} }

// A Writer adds records to a Sorter, from one goroutine.
type Writer struct {
	sorter      *Sorter
	limit       int // the bytes of a full run
	records     []byte
	keys, spare []uint64
}

// A run is sorted through keys, each a few bytes of a record above the record's index.
const (
	indexBits = 24
	keyBytes  = 5
	// A record takes a key and a spare one besides itself.
	overheadBytes = 16
	// Below this many keys, comparing is faster than counting.
	leastForRadix = 256
)

// NewWriter returns a writer that uses about so many bytes of memory.
func (s *Sorter) NewWriter(memory int) *Writer {
	return &Writer{sorter: s, limit: min(memory/(s.size+overheadBytes)+1, 1<<indexBits) * s.size}
}

// Add adds a record, and reports whether the run is now full and must be flushed.
func (w *Writer) Add(record []byte) (full bool) {
	if len(w.records)+len(record) > cap(w.records) {
		const growth = 8 // few copies, yet a small sort takes little memory
		w.records = append(make([]byte, 0, min(growth*(len(w.records)+len(record)), w.limit)), w.records...)
	}
	w.records = append(w.records, record...)
	return len(w.records) >= w.limit
}

// Flush sorts the records so far and hands them to the Sorter, whose Merger reports any failure.
func (w *Writer) Flush() {
	if len(w.records) == 0 {
		return
	}
	s := w.sorter
	count := len(w.records) / s.size
	w.keys, w.spare = slices.Grow(w.keys[:0], count)[:count], slices.Grow(w.spare[:0], count)[:count]
	for i := range w.keys {
		w.keys[i] = uint64(i)
	}
	w.sortFrom(0, w.keys)
	run := s.space.NewTape(s.size)
	for _, key := range w.keys {
		run.Append(w.records[indexOf(key)*s.size:][:s.size])
	}
	err := run.Close()
	w.records = w.records[:0]

	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = append(s.runs, run)
	if err != nil {
		s.err = err
	}
}

func indexOf(key uint64) int { return int(key & (1<<indexBits - 1)) }

// sortFrom sorts the keys of records that are equal before a depth.
func (w *Writer) sortFrom(depth int, keys []uint64) {
	size := w.sorter.size
	for i, key := range keys {
		index := indexOf(key)
		keys[i] = prefixOf(w.records[index*size+depth:(index+1)*size])>>indexBits<<indexBits | uint64(index)
	}
	if len(keys) < leastForRadix {
		slices.Sort(keys)
	} else {
		radixSort(keys, w.spare[:len(keys)])
	}
	for len(keys) > 0 && depth+keyBytes < size {
		equal := 1
		for equal < len(keys) && keys[equal]>>indexBits == keys[0]>>indexBits {
			equal++
		}
		if equal > 1 {
			w.sortFrom(depth+keyBytes, keys[:equal])
		}
		keys = keys[equal:]
	}
}

// prefixOf returns the first eight bytes, padded with zeros, as a number that sorts as they do.
func prefixOf(data []byte) uint64 {
	if cap(data) < 8 {
		var padded [8]byte
		copy(padded[:], data)
		return binary.BigEndian.Uint64(padded[:])
	}
	beyond := ^uint64(0) >> (8 * uint(len(data)))
	return binary.BigEndian.Uint64(data[:8]) &^ beyond
}

// radixSort sorts keys by all but their indexes. Its passes are even in number, so they end in keys.
func radixSort(keys, spare []uint64) {
	const passes, digitBits = 4, 8 * keyBytes / 4
	digit := func(key uint64, pass int) uint64 { return key >> (indexBits + pass*digitBits) % (1 << digitBits) }
	var starts [passes][1 << digitBits]uint32
	for _, key := range keys {
		starts[0][digit(key, 0)]++
		starts[1][digit(key, 1)]++
		starts[2][digit(key, 2)]++
		starts[3][digit(key, 3)]++
	}
	for pass := range starts {
		places := &starts[pass]
		var sum uint32
		for d, count := range places {
			places[d] = sum
			sum += count
		}
		for _, key := range keys {
			d := digit(key, pass)
			spare[places[d]] = key
			places[d]++
		}
		keys, spare = spare, keys
	}
}
