package ngram

import (
	"math"
	"sync/atomic"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// A guide shortens the searches of one order to a few records.
//
// Common words are common everywhere, so a word's place among any n-gram's children
// can be predicted from its share of the bigrams. The guide knows, for each predicted
// place, where the records really are. It takes a byte for each record.
type guide struct {
	shares []uint32 // by word: the share of the bigrams that end in earlier words, out of 1<<32
	starts []uint32 // by bucket: the first record whose predicted place is in this bucket or later
}

const (
	bucketRecords = 4
	// Above this order, few n-grams have many children.
	highestGuided = 3
	// A guide is made once so many searches have been without it that it would have paid for itself.
	recordsPerSearch = 32
)

// A lazyGuide is made by the batch that finds it due. Others go on without it meanwhile.
type lazyGuide struct {
	ready    atomic.Pointer[guide]
	searches atomic.Int64
}

// guideFor returns an order's guide, or nil, for a number of searches.
func (m *Model) guideFor(order, searches int) *guide {
	if order > highestGuided {
		return nil
	}
	lazy := &m.guides[order-1]
	if g := lazy.ready.Load(); g != nil {
		return g
	}
	after, due := lazy.searches.Add(int64(searches)), m.Count(order)/recordsPerSearch
	if after-int64(searches) <= due && due < after {
		lazy.ready.Store(m.newGuide(order))
	}
	return lazy.ready.Load()
}

// newGuide returns nil for an order that is damaged, or too large for a guide.
func (m *Model) newGuide(order int) *guide {
	parents, l := &m.levels[order-2], &m.levels[order-1]
	if max(l.count, m.Count(2)) >= math.MaxUint32 {
		return nil
	}
	g := &guide{shares: make([]uint32, m.Count(1)), starts: make([]uint32, l.count/bucketRecords+2)}
	for word := range g.shares {
		g.shares[word] = uint32(m.levels[0].firstChild(int64(word)) << 32 / uint64(m.Count(2)+1))
	}
	for parent := range parents.count {
		from, to, ok := parents.children(parent, l)
		if !ok {
			return nil
		}
		for record := from; record < to; record++ {
			word := l.word(record)
			if int(word) >= len(g.shares) {
				return nil
			}
			g.starts[g.bucket(from, to-from, word)+1]++
		}
	}
	// Predicted places rise with the records, so the sizes of the buckets add up to their starts.
	for bucket := 1; bucket < len(g.starts); bucket++ {
		g.starts[bucket] += g.starts[bucket-1]
	}
	return g
}

func (g *guide) bucket(from, size int64, word uint32) uint64 {
	return (uint64(from) + uint64(g.shares[word])*uint64(size)>>32) / bucketRecords
}

// narrow cuts each search down to its bucket, but to no less than one record.
func (g *guide) narrow(searches []search, buckets []uint64) {
	for i, s := range searches {
		buckets[i] = g.bucket(s.from, s.size, s.word)
	}
	prefetch.Elements(g.starts, buckets[:len(searches)])
	for i := range searches {
		s := &searches[i]
		end := s.from + s.size
		s.from = min(max(s.from, int64(g.starts[buckets[i]])), end-1)
		s.size = max(min(end, int64(g.starts[buckets[i]+1]))-s.from, 1)
	}
}
