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

func idBytes(words int) int { return (bits.Len(uint(words-1)) + 7) / 8 }

// runWriter writes keys that arrive in order, summing the counts of equal ones.
type runWriter struct {
	out     *recordio.Writer
	order   int
	idBytes int
	sizes   []uint64 // as in Catalog, or nil

	key    Key // held back until a different one arrives
	shared int
	count  uint64
}

func newRunWriter(w io.Writer, order, words int, sizes []uint64) *runWriter {
	return &runWriter{out: recordio.NewWriter(w, 64<<10), order: order, idBytes: idBytes(words), sizes: sizes}
}

func (w *runWriter) add(key *Key, count uint64) {
	shared := 0
	for shared < w.order && key[shared] == w.key[shared] {
		shared++
	}
	if shared == w.order {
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
	buffer := append(w.out.Buffer, byte(w.shared<<countBits)|byte(min(w.count, largeCount)))
	for _, id := range w.key[w.shared:w.order] {
		buffer = binary.LittleEndian.AppendUint32(buffer, id)[:len(buffer)+w.idBytes]
	}
	if w.count >= largeCount {
		buffer = binary.AppendUvarint(buffer, w.count)
	}
	if w.sizes != nil {
		w.sizes[w.key[0]] += uint64(len(buffer) - len(w.out.Buffer))
	}
	w.out.Buffer = buffer
	w.out.Spill()
}

// flush writes all that was added. The next record shares no column, since no key starts with 0, which is <unk>.
func (w *runWriter) flush() error {
	w.writeHeld()
	w.key, w.count = Key{}, 0
	return w.out.Flush()
}
