package ngram

import (
	"iter"
	"sort"
)

// Grams yields the n-grams of an order in suffix order. The Gram is reused from
// one to the next. The model must have passed Verify.
func (m *Model) Grams(order int) iter.Seq[*Gram] { return m.GramRange(order, 0, m.Count(order)) }

// GramRange yields the part from..to of what Grams yields.
func (m *Model) GramRange(order int, from, to int64) iter.Seq[*Gram] {
	return func(yield func(*Gram) bool) {
		if from >= to {
			return
		}
		g, path := &Gram{Words: make([]uint32, order)}, m.pathTo(order, from)
		for index := from; index < to; index++ {
			path[order-1] = index
			m.catchUp(path)
			for i, record := range path {
				g.Words[order-1-i] = m.levels[i].word(record)
			}
			g.Words[order-1] = uint32(path[0])
			g.LogProb, g.Backoff = m.levels[order-1].weights(index)
			if !yield(g) {
				return
			}
		}
	}
}

// pathTo returns the records of an n-gram's suffixes, from its last word to itself.
func (m *Model) pathTo(order int, index int64) []int64 {
	path := make([]int64, order)
	path[order-1] = index
	for i := order - 2; i >= 0; i-- {
		l := &m.levels[i]
		after := sort.Search(int(l.count), func(record int) bool {
			return l.firstChild(int64(record)) > uint64(path[i+1])
		})
		path[i] = int64(after) - 1
	}
	return path
}

// catchUp moves the suffixes of a path on, after its last record has moved on.
func (m *Model) catchUp(path []int64) {
	for i := len(path) - 2; i >= 0; i-- {
		l, before := &m.levels[i], path[i]
		for path[i]+1 < l.count && l.firstChild(path[i]+1) <= uint64(path[i+1]) {
			path[i]++
		}
		if path[i] == before {
			return
		}
	}
}

// record returns the index of an n-gram in its order, or -1.
func (m *Model) record(words []uint32) int64 {
	index := int64(words[len(words)-1])
	for order := 1; order < len(words) && index >= 0; order++ {
		index = m.extend(order, index, words[len(words)-1-order])
	}
	return index
}
