package kneserney

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
)

// scatter sorts records into bins, stably, a bufferful at a time. A bin is a last word in a partition.
// Both rise together, so their sum numbers it.
type scatter struct {
	*scatterBuffers
	model  *Model
	bounds []counts.Cut
	own    int // the sender's partition
	send   SendFunc
	// The pending records are sent at limit bytes, and need a larger buffer at full.
	limit, full int
	// reached has, at a split word's first partition, the one that its n-grams now go to.
	reached []uint32
	tallies Tallies
	err     error
}

// scatterBuffers are reused, since fresh pages cost more than filling them does.
type scatterBuffers struct {
	pending  []byte   // records, each behind its bin
	sizes    []uint32 // of the pending records, by bin
	backoffs []byte
	sorted   []byte
}

const binBytes = 4

var scatterPool = sync.Pool{New: func() any { return new(scatterBuffers) }}

func newScatter(m *Model, partition, memory int, send SendFunc) *scatter {
	s := &scatter{
		scatterBuffers: scatterPool.Get().(*scatterBuffers),
		model:          m,
		bounds:         m.Plan.Bounds(),
		own:            partition,
		send:           send,
		limit:          min(memory*2/5, math.MaxInt32/2),
		reached:        make([]uint32, m.Plan.Partitions()),
		tallies:        m.newTallies(),
	}
	for i := range s.reached {
		s.reached[i] = uint32(i)
	}
	bins := m.Vocabulary.Len() + m.Plan.Partitions()
	s.sizes = slices.Grow(s.sizes[:0], bins)[:bins] // a flush leaves it clear
	s.makeRoom()
	s.countUnigrams()
	return s
}

// countUnigrams tallies the sender's own unigrams, which it need not send.
func (s *scatter) countUnigrams() {
	index := s.model.tallyIndex(s.own, 1)
	first, end := s.model.Plan.span(s.own).unigrams()
	for id := first; id < end; id++ {
		s.tallies.count(index, len(s.model.Vocabulary.Word(id)))
	}
}

func (s *scatter) addBackoff(logBackoff float32) {
	s.backoffs = binary.LittleEndian.AppendUint32(s.backoffs, math.Float32bits(logBackoff))
}

// add takes the n-gram's context newest word first, and the length of its text.
func (s *scatter) add(last *word, context []uint32, contextBytes int, logProb float32, count uint64) {
	partition, order := last.partition, len(context)+1
	if last.split {
		partition = s.follow(last, context)
	}
	s.tallies.count(s.model.tallyIndex(int(partition), order), contextBytes+int(last.textBytes))

	bin, room := last.id+partition, s.pending[len(s.pending):][:binBytes+longRecord]
	binary.LittleEndian.PutUint32(room, bin)
	size := record{order, context[len(context)-1], logProb, count}.pack((*[longRecord]byte)(room[binBytes:]))
	s.pending = s.pending[:len(s.pending)+binBytes+size]
	if len(s.pending) >= s.full {
		s.makeRoom()
	}
}

func (s *scatter) makeRoom() {
	const spare, firstSize = binBytes + longRecord, 1 << 20
	if len(s.pending) > s.limit {
		s.flush()
	} else if len(s.pending)+spare >= cap(s.pending) {
		size := min(max(2*len(s.pending), firstSize), s.limit+1)
		s.pending = append(make([]byte, 0, size+spare), s.pending...)
	}
	s.full = min(s.limit+1, cap(s.pending)-spare)
}

// follow returns the partition of an n-gram that ends in a split word. Contexts come in order, so it only moves on.
func (s *scatter) follow(last *word, context []uint32) uint32 {
	partition := &s.reached[last.partition]
	for {
		next := s.bounds[*partition+1]
		if next[0] != last.id || !next[1:].Reached(context) {
			return *partition
		}
		*partition++
	}
}

// flush sends the pending records by a counting sort, as one block for each bin.
func (s *scatter) flush() {
	for pending := s.pending; len(pending) > 0; {
		bin, size := binary.LittleEndian.Uint32(pending), recordSize(pending[binBytes])
		s.sizes[bin] += uint32(size)
		pending = pending[binBytes+size:]
	}
	ends := s.layOutBlocks()
	next := s.sizes
	for pending := s.pending; len(pending) > 0; {
		bin, size := binary.LittleEndian.Uint32(pending), recordSize(pending[binBytes])
		place := s.sorted[next[bin]:]
		if size == shortRecord {
			*(*[shortRecord]byte)(place) = [shortRecord]byte(pending[binBytes:]) // no call to memmove
		} else {
			copy(place, pending[binBytes:binBytes+size])
		}
		next[bin] += uint32(size)
		pending = pending[binBytes+size:]
	}
	start := 0
	for partition, end := range ends {
		if s.err == nil && end > start {
			s.err = s.send(partition, s.sorted[start:end])
		}
		start = end
	}
	s.pending, s.backoffs = s.pending[:0], s.backoffs[:0]
	clear(s.sizes)
}

// layOutBlocks writes the blocks' headers and the back-offs, turns every bin's size into
// the place of its first record, and returns where each partition's message ends.
func (s *scatter) layOutBlocks() (ends []int) {
	mostBlocks := min(len(s.pending)/shortRecord, len(s.sizes)) + 1
	sorted := slices.Grow(s.sorted[:0], len(s.pending)+len(s.backoffs)+mostBlocks*(blockHeader-binBytes))
	for partition := range s.model.Plan.Partitions() {
		first, end := span{s.bounds[partition], s.bounds[partition+1]}.lastWords()
		sizes := s.sizes[int(first)+partition : int(end)+partition]
		for i, size := range sizes {
			if size > 0 {
				sorted = appendBlockHeader(sorted, first+uint32(i), size)
				sizes[i] = uint32(len(sorted))
				sorted = slices.Grow(sorted, int(size))[:len(sorted)+int(size)]
			}
		}
		if partition == s.own && len(s.backoffs) > 0 {
			sorted = append(appendBlockHeader(sorted, backoffsMark, uint32(len(s.backoffs))), s.backoffs...)
		}
		ends = append(ends, len(sorted))
	}
	s.sorted = sorted
	return ends
}

func (s *scatter) close() (Tallies, error) {
	s.flush()
	scatterPool.Put(s.scatterBuffers)
	return s.tallies, s.err
}
