// Package counts turns text into sorted runs of n-gram counts, and merges them.
//
// Only the top order is counted; lower orders follow from it. Each line is
// padded with <s> on the left, so every token ends one n-gram. Runs are sorted
// in context order, (w[n-1], …, w[1], w[n]): all that Kneser-Ney smoothing
// needs to know of an n-gram then lies beside it, under the same w[n-1].
package counts

import (
	"encoding/binary"
	"errors"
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
	catalog Catalog
	idBytes int

	key    Key // held back until a different one arrives
	shared int
	count  uint64
}

func newRunWriter(w io.Writer, order int, words *vocab.Vocabulary) *runWriter {
	return &runWriter{
		out:     recordio.NewWriter(w, 256<<10),
		catalog: Catalog{Order: order, Vocabulary: words, Sizes: make([]uint64, words.Len())},
		idBytes: idBytes(words.Len()),
	}
}

func (w *runWriter) add(key *Key, count uint64) {
	shared := 0
	for shared < w.catalog.Order && key[shared] == w.key[shared] {
		shared++
	}
	if shared == w.catalog.Order {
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
	for _, id := range w.key[w.shared:w.catalog.Order] {
		buffer = binary.LittleEndian.AppendUint32(buffer, id)[:len(buffer)+w.idBytes]
	}
	if w.count >= largeCount {
		buffer = binary.AppendUvarint(buffer, w.count)
	}
	w.catalog.Sizes[w.key[0]] += uint64(len(buffer) - len(w.out.Buffer))
	w.out.Buffer = buffer
	w.out.Spill()
}

func (w *runWriter) close() (Catalog, error) {
	w.writeHeld()
	return w.catalog, w.out.Flush()
}

// Source is a run to read, or a stretch of one that starts with a new first word.
type Source struct {
	Records *recordio.Reader
	// IDs translates the run's ids into the reader's, and keeps their order.
	IDs []uint32
}

// cursor is a place in a run. It decodes a batch of records ahead, so that the
// cache misses of translating their ids overlap.
type cursor struct {
	Source
	key     Key
	count   uint64
	idBytes int

	heads     []head
	ids       []uint32 // the columns of heads that are not shared
	headSpace [cursorBatch]head
	idSpace   [cursorBatch * MaxOrder]uint32
}

const cursorBatch = 32

type head struct {
	shared int
	count  uint64
}

var errDamaged = errors.New("a run of counts is damaged")

// advance moves to the next record, and reports whether there was one.
func (c *cursor) advance(order int) bool {
	if len(c.heads) == 0 && !c.decode(order) {
		return false
	}
	next, ids := c.heads[0], c.ids
	for column := next.shared; column < order; column++ {
		c.key[column], ids = ids[0], ids[1:]
	}
	c.count, c.heads, c.ids = next.count, c.heads[1:], ids
	return true
}

func (c *cursor) decode(order int) bool {
	heads, ids, mask := c.headSpace[:0], c.idSpace[:0], uint32(1<<(8*c.idBytes)-1)
	for len(heads) < cursorBatch && c.Records.More() {
		record, size := c.Records.Window(), 1
		h := head{int(record[0] >> countBits), uint64(record[0] & largeCount)}
		for range order - h.shared {
			ids = append(ids, binary.LittleEndian.Uint32(record[size:])&mask)
			size += c.idBytes
		}
		c.Records.Skip(size)
		if h.count == largeCount {
			h.count = c.Records.Uvarint()
		}
		heads = append(heads, h)
	}
	for i, id := range ids {
		if int(id) >= len(c.IDs) {
			c.Records.Fail(errDamaged)
			return false
		}
		ids[i] = c.IDs[id]
	}
	c.heads, c.ids = heads, ids
	return len(heads) > 0
}
