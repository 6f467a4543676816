package kneserney

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync"
)

// Delivery is what one partition scattered to another.
type Delivery struct {
	// Pieces lie in the sender's scattered stream, and are read in this order.
	Pieces []Piece
	// Tallies has an entry for each order. The first is empty: unigrams are not scattered.
	Tallies []Tally
}

// Piece is a range of bytes.
type Piece struct{ Offset, Size int64 }

// Tally measures some n-grams of one order, so that their place in an output
// is known before they are formatted.
type Tally struct {
	Grams int64
	// TextBytes is the length of the n-grams' words with a space between each two.
	TextBytes int64
}

// Add adds other to t.
func (t *Tally) Add(other Tally) {
	t.Grams += other.Grams
	t.TextBytes += other.TextBytes
}

// record is a scattered n-gram. The records of one last word are in depth-first
// order, each after the n-gram that it extends to the left, so its oldest word
// is the only new one.
type record struct {
	order   int
	oldest  uint32
	logProb float32
	count   uint64
}

// A packed record is a byte of order and count, the word, and the probability.
// A count too large for its half of the byte follows in full.
const (
	shortRecord = 9
	longRecord  = shortRecord + 8
	largeCount  = 15
	// A block of records starts with their last word and their size.
	blockHeader = 8
)

func recordSize(head byte) int {
	if head&largeCount == largeCount {
		return longRecord
	}
	return shortRecord
}

func (r *record) unpack(data []byte) {
	r.order, r.count = int(data[0]>>4), uint64(data[0]&largeCount)
	r.oldest = binary.LittleEndian.Uint32(data[1:])
	r.logProb = math.Float32frombits(binary.LittleEndian.Uint32(data[5:]))
	if r.count == largeCount {
		r.count = binary.LittleEndian.Uint64(data[shortRecord:])
	}
}

// scatter sorts records by last word, stably, a bufferful at a time.
type scatter struct {
	*scatterBuffers
	model      *Model
	out        io.Writer
	offset     int64
	limit      int
	tallies    []Tally // by partition, then order
	deliveries []Delivery
	err        error
}

// scatterBuffers are reused, since fresh pages cost more than filling them does.
type scatterBuffers struct {
	pending []byte   // records, each behind its last word
	sizes   []uint32 // of the pending records, by last word
	sorted  []byte
}

var scatterPool = sync.Pool{New: func() any { return new(scatterBuffers) }}

func newScatter(m *Model, out io.Writer, memory int) *scatter {
	s := &scatter{
		scatterBuffers: scatterPool.Get().(*scatterBuffers),
		model:          m,
		out:            out,
		limit:          min(memory/2, math.MaxInt32/2),
		tallies:        make([]Tally, m.Bounds.Len()*len(m.Orders)),
		deliveries:     make([]Delivery, m.Bounds.Len()),
	}
	s.sizes = slices.Grow(s.sizes[:0], m.Vocabulary.Len())[:m.Vocabulary.Len()]
	s.pending = slices.Grow(s.pending, s.limit+4+longRecord)
	return s
}

func (s *scatter) add(last *word, contextBytes int, r record) {
	s.tallies[int(last.partition)*len(s.model.Orders)+r.order-1].Add(Tally{1, int64(contextBytes + last.textBytes)})

	le, head := binary.LittleEndian, byte(r.order<<4)|byte(min(r.count, largeCount))
	room := s.pending[len(s.pending):][:4+longRecord]
	le.PutUint32(room, last.id)
	room[4] = head
	le.PutUint32(room[5:], r.oldest)
	le.PutUint32(room[9:], math.Float32bits(r.logProb))
	le.PutUint64(room[13:], r.count)
	s.pending = s.pending[:len(s.pending)+4+recordSize(head)]
	s.sizes[last.id] += uint32(recordSize(head))
	if len(s.pending) >= s.limit {
		s.flush()
	}
}

// flush writes the pending records by a counting sort, as one block for each last word.
func (s *scatter) flush() {
	s.layOutBlocks()
	next := s.sizes
	for pending := s.pending; len(pending) > 0; {
		last, size := binary.LittleEndian.Uint32(pending), recordSize(pending[4])
		place := s.sorted[next[last]:]
		if size == shortRecord {
			*(*[shortRecord]byte)(place) = [shortRecord]byte(pending[4:]) // no call to memmove
		} else {
			copy(place, pending[4:4+size])
		}
		next[last] += uint32(size)
		pending = pending[4+size:]
	}
	if s.err == nil {
		_, s.err = s.out.Write(s.sorted)
	}
	s.offset += int64(len(s.sorted))
	s.pending = s.pending[:0]
	clear(s.sizes)
}

// layOutBlocks writes the blocks' headers, notes each partition's piece, and
// turns every word's size into the place of its first record.
func (s *scatter) layOutBlocks() {
	sorted := slices.Grow(s.sorted[:0], len(s.pending))
	for p := range s.deliveries {
		start := len(sorted)
		for id := s.model.Bounds[p]; id < s.model.Bounds[p+1]; id++ {
			if size := s.sizes[id]; size > 0 {
				sorted = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(sorted, id), size)
				s.sizes[id] = uint32(len(sorted))
				sorted = slices.Grow(sorted, int(size))[:len(sorted)+int(size)]
			}
		}
		if len(sorted) > start {
			s.deliveries[p].Pieces = append(s.deliveries[p].Pieces, Piece{s.offset + int64(start), int64(len(sorted) - start)})
		}
	}
	s.sorted = sorted
}

func (s *scatter) close() ([]Delivery, error) {
	s.flush()
	scatterPool.Put(s.scatterBuffers)
	for p, orders := 0, len(s.model.Orders); p < len(s.deliveries); p++ {
		s.deliveries[p].Tallies = s.tallies[p*orders:][:orders]
	}
	return s.deliveries, s.err
}
