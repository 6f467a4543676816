// Package hashtable is a read-only hash table that is used straight from a file's
// bytes. It keeps a 32-bit fingerprint in place of each key.
package hashtable

import (
	"encoding/binary"
	"errors"
	"iter"
	"maps"
	"slices"
)

// Fingerprint is what a table keeps of a key. It is never zero.
type Fingerprint uint32

// FingerprintOf shortens a well-mixed 64-bit key.
func FingerprintOf(key uint64) Fingerprint { return max(Fingerprint(key>>32), 1) }

const (
	headerSize      = 8 // the value size, and the number of home slots
	fingerprintSize = 4
)

// Table maps fingerprints to values of one size. Records lie in fingerprint
// order, each at or soon after the slot its fingerprint scales to, so a look-up
// usually reads one cache line, and stops early on a miss.
type Table []byte

// Build makes a table of values that put writes into valueSize bytes.
func Build[V any](values map[Fingerprint]V, valueSize int, put func(dst []byte, value V)) Table {
	homes := len(values)*8/7 + 1
	t := make(Table, headerSize, headerSize+homes*(fingerprintSize+valueSize))
	binary.LittleEndian.PutUint32(t, uint32(valueSize))
	binary.LittleEndian.PutUint32(t[4:], uint32(homes))
	for _, f := range slices.Sorted(maps.Keys(values)) {
		start := max(t.home(f), len(t))
		t = append(t, make([]byte, start+t.recordSize()-len(t))...)
		binary.LittleEndian.PutUint32(t[start:], uint32(f))
		put(t[start+fingerprintSize:], values[f])
	}
	return t
}

// Check reports whether t is a table with values of the given size.
func (t Table) Check(valueSize int) error {
	if len(t) < headerSize || t.recordSize() != fingerprintSize+valueSize || (len(t)-headerSize)%t.recordSize() != 0 {
		return errors.New("a table has the wrong size")
	}
	return nil
}

func (t Table) recordSize() int { return fingerprintSize + int(binary.LittleEndian.Uint32(t)) }

func (t Table) home(f Fingerprint) int {
	homes := uint64(binary.LittleEndian.Uint32(t[4:]))
	return headerSize + int(uint64(f)*homes>>32)*t.recordSize()
}

// Find returns the value of a fingerprint, or nil.
func (t Table) Find(f Fingerprint) []byte {
	size := t.recordSize()
	for at := t.home(f); at < len(t); at += size {
		found := Fingerprint(binary.LittleEndian.Uint32(t[at:]))
		if found == f {
			return t[at+fingerprintSize : at+size]
		}
		if found == 0 || found > f {
			break
		}
	}
	return nil
}

// All yields every fingerprint with its value.
func (t Table) All() iter.Seq2[Fingerprint, []byte] {
	return func(yield func(Fingerprint, []byte) bool) {
		for record := range slices.Chunk(t[headerSize:], t.recordSize()) {
			f := Fingerprint(binary.LittleEndian.Uint32(record))
			if f != 0 && !yield(f, record[fingerprintSize:]) {
				return
			}
		}
	}
}
