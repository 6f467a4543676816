// Package counts turns text into sorted runs of n-gram counts, and merges them.
//
// Only the top order is counted; lower orders follow from it. Each line is
// padded with <s> on the left, so every token ends one n-gram. Runs are sorted
// in context order, (w[n-1], …, w[1], w[n]): all that Kneser-Ney smoothing
// needs to know of an n-gram then lies beside it, under the same w[n-1].
package counts

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// The orders that can be counted. A unigram model is estimated from bigram counts.
const (
	MinOrder = 2
	MaxOrder = 9
)

// ValidateOrder refuses an order that no model can have.
func ValidateOrder(order int) error {
	if order < 1 || order > MaxOrder {
		return fmt.Errorf("order %d is not possible: choose one from 1 to %d", order, MaxOrder)
	}
	return nil
}

// Key is an n-gram in context order. Columns past its order are zero.
type Key [MaxOrder]uint32

// Catalog describes a run.
type Catalog struct {
	Order      int
	Vocabulary *vocab.Vocabulary
	// Sizes holds, by id, the bytes taken by the records whose key starts with that word.
	Sizes []uint64
}

// A record is a byte that holds the number of columns shared with the record
// before and, if it is small, the count; then the other columns, each as wide
// as the largest id; then the count, if it was not small.
const (
	countBits  = 4
	largeCount = 1<<countBits - 1
)

// A layout says where a record's columns lie, by the number of shared ones. With it every record takes the same
// steps to read and to write, and the processor need not guess how many columns there are.
type layout struct {
	order, idBytes int
	shapes         [1 << (8 - countBits)]shape
}

type shape struct {
	offsets [MaxOrder]uint8 // 0 for a shared column
	size    uint8           // without a large count
}

func newLayout(order, words int) layout {
	l := layout{order: order, idBytes: (bits.Len(uint(words-1)) + 7) / 8}
	for shared := range l.shapes {
		s := &l.shapes[shared]
		s.size = 1
		for column := shared; column < order; column++ {
			s.offsets[column] = s.size
			s.size += uint8(l.idBytes)
		}
	}
	return l
}

// idMask keeps the bytes of an id among the four that are read.
func (l *layout) idMask() uint32 { return uint32(uint64(1)<<(8*l.idBytes) - 1) }

// runWriter writes keys that arrive in order, summing the counts of equal ones.
type runWriter struct {
	out    *recordio.Writer
	layout layout
	sizes  []uint64 // as in Catalog, or nil

	key    Key // held back until a different one arrives
	shared int
	count  uint64
}

func newRunWriter(w io.Writer, order, words int, sizes []uint64) *runWriter {
	return &runWriter{out: recordio.NewWriter(w, 64<<10), layout: newLayout(order, words), sizes: sizes}
}

func (w *runWriter) add(key *Key, count uint64) {
	shared := w.layout.order
	for column := shared - 1; column >= 0; column-- {
		if key[column] != w.key[column] {
			shared = column
		}
	}
	if shared == w.layout.order {
		w.count += count
		return
	}
	w.writeHeld()
	w.key, w.shared, w.count = *key, shared, count
}

func (w *runWriter) writeHeld() {
	if w.count == 0 {
		return
	}
	start, shape := len(w.out.Buffer), &w.layout.shapes[w.shared]
	// Each id is written whole, and what follows overwrites its spare bytes. Shared ones land on the head.
	room := (*[recordio.MaxRecord]byte)(w.out.Buffer[start : start+recordio.MaxRecord])
	for column, offset := range shape.offsets[:w.layout.order] {
		binary.LittleEndian.PutUint32(room[offset:], w.key[column])
	}
	room[0] = byte(w.shared<<countBits) | byte(min(w.count, largeCount))
	w.out.Buffer = w.out.Buffer[:start+int(shape.size)]
	if w.count >= largeCount {
		w.out.Buffer = binary.AppendUvarint(w.out.Buffer, w.count)
	}
	if w.sizes != nil {
		w.sizes[w.key[0]] += uint64(len(w.out.Buffer) - start)
	}
	w.out.Spill()
}

// flush writes all that was added. The next record shares no column, since no key starts with 0, which is <unk>.
func (w *runWriter) flush() error {
	w.writeHeld()
	w.key, w.count = Key{}, 0
	return w.out.Flush()
}
