package ngram

import "iter"

// Grams yields the n-grams of an order in suffix order. The Gram is reused from
// one to the next. The model must have passed Verify.
func (m *Model) Grams(order int) iter.Seq[*Gram] {
	return func(yield func(*Gram) bool) {
		g := &Gram{Words: make([]uint32, order)}
		m.walk(g, 1, 0, m.Count(1), yield)
	}
}

// walk visits the records from..to of an order, and their extensions up to the order of g.
func (m *Model) walk(g *Gram, order int, from, to int64, yield func(*Gram) bool) bool {
	l := &m.levels[order-1]
	for index := from; index < to; index++ {
		word := uint32(index)
		if order > 1 {
			word = l.word(index)
		}
		g.Words[len(g.Words)-order] = word
		if order == len(g.Words) {
			g.LogProb, g.Backoff = l.weights(index)
			if !yield(g) {
				return false
			}
			continue
		}
		first, end, _ := l.children(index, &m.levels[order])
		if !m.walk(g, order+1, first, end, yield) {
			return false
		}
	}
	return true
}
