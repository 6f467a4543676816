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

// Ordered is a read-only table, used straight from a file's bytes, that maps fingerprints to values of one size.
// Records lie in fingerprint order, each at or soon after its home slot. A search for an absent key stops at the first
// greater one, which keeps it short even though the table is seven eighths full.
type Ordered []byte

// NewOrdered makes a table of values that put writes into valueSize bytes.
func NewOrdered[V any](values map[Fingerprint]V, valueSize int, put func(dst []byte, value V)) Ordered {
	t := emptyOrdered(len(values), valueSize)
	for _, f := range slices.Sorted(maps.Keys(values)) {
		put(t.add(f), values[f])
	}
	return t
}

// NewOrderedLists is NewOrdered for keys with several values, which [Ordered.AppendAll] gives in their order.
func NewOrderedLists[V any](lists map[Fingerprint][]V, valueSize int, put func(dst []byte, value V)) Ordered {
	records := 0
	for _, values := range lists {
		records += len(values)
	}
	t := emptyOrdered(records, valueSize)
	for _, f := range slices.Sorted(maps.Keys(lists)) {
		for _, value := range lists[f] {
			put(t.add(f), value)
		}
	}
	return t
}

func emptyOrdered(records, valueSize int) Ordered {
	homes := records*8/7 + 1
	t := make(Ordered, headerSize, headerSize+homes*(fingerprintSize+valueSize))
	binary.LittleEndian.PutUint32(t, uint32(valueSize))
	binary.LittleEndian.PutUint32(t[4:], uint32(homes))
	return t
}

// add appends a record, whose fingerprint is no less than the last one's, and returns the room for its value.
func (t *Ordered) add(f Fingerprint) []byte {
	start := max(t.Home(f), len(*t))
	*t = append(*t, make([]byte, start+t.recordSize()-len(*t))...)
	binary.LittleEndian.PutUint32((*t)[start:], uint32(f))
	return (*t)[start+fingerprintSize:]
}

// Validate reports whether t is a table with values of the given size.
func (t Ordered) Validate(valueSize int) error {
	if len(t) < headerSize || t.recordSize() != fingerprintSize+valueSize || (len(t)-headerSize)%t.recordSize() != 0 {
		return errors.New("a table has the wrong size")
	}
	return nil
}

func (t Ordered) recordSize() int { return fingerprintSize + int(binary.LittleEndian.Uint32(t)) }

// Home returns the byte at which the search for a fingerprint starts.
func (t Ordered) Home(f Fingerprint) int {
	homes := uint64(binary.LittleEndian.Uint32(t[4:]))
	slot := uint64(f) * homes >> 32 // f as a fraction of 2^32, scaled to the number of homes
	return headerSize + int(slot)*t.recordSize()
}

// Find returns the value of a fingerprint, or nil.
func (t Ordered) Find(f Fingerprint) []byte {
	if at := t.search(f); at < len(t) {
		return t[at+fingerprintSize : at+t.recordSize()]
	}
	return nil
}

// AppendAll appends the values of a fingerprint to dst.
func (t Ordered) AppendAll(dst [][]byte, f Fingerprint) [][]byte {
	size := t.recordSize()
	for at := t.search(f); at < len(t) && t.fingerprintAt(at) == f; at += size {
		dst = append(dst, t[at+fingerprintSize:at+size])
	}
	return dst
}

// search returns where the first record of a fingerprint starts, or the table's length.
func (t Ordered) search(f Fingerprint) int {
	size := t.recordSize()
	for at := t.Home(f); at < len(t); at += size {
		found := t.fingerprintAt(at)
		if found == f {
			return at
		}
		if found == 0 || found > f {
			break
		}
	}
	return len(t)
}

func (t Ordered) fingerprintAt(at int) Fingerprint {
	return Fingerprint(binary.LittleEndian.Uint32(t[at:]))
}

// All yields every fingerprint with its value.
func (t Ordered) All() iter.Seq2[Fingerprint, []byte] {
	return func(yield func(Fingerprint, []byte) bool) {
		for record := range slices.Chunk(t[headerSize:], t.recordSize()) {
			f := Fingerprint(binary.LittleEndian.Uint32(record))
			if f != 0 && !yield(f, record[fingerprintSize:]) {
				return
			}
		}
	}
}
