package ngram

import (
	"fmt"
	"math"
)

// The ways in which a record can be seen to be damaged.
const (
	badWeights  = "has an impossible probability or back-off"
	badChildren = "points outside the next order"
	badWord     = "has a word that is unknown or out of order"
	badContext  = "lacks the n-gram that is its context"
)

func validWeights(logProb, backoff float32) bool {
	return logProb <= 0 && logProb >= -math.MaxFloat32 && backoff >= -math.MaxFloat32 && backoff <= math.MaxFloat32
}

// Validate refuses weights that no model can hold.
func (g *Gram) Validate() error {
	if !validWeights(g.LogProb, g.Backoff) {
		return fmt.Errorf("log10 probability %v with back-off %v is impossible", g.LogProb, g.Backoff)
	}
	return nil
}

// Err reports the first damaged record that the model has met. Loading does
// not read the records, so scoring steps over a damaged one and notes it here:
// check Err before trusting scores.
func (m *Model) Err() error {
	if err := m.damage.Load(); err != nil {
		return *err
	}
	return nil
}

func (m *Model) noteDamage(order int, index int64, problem string) {
	err := fmt.Errorf("%s: byte %d: the file is damaged: %d-gram number %d %s; copy or build it again",
		m.name, m.levels[order-1].offset(index), order, index+1, problem)
	m.damage.CompareAndSwap(nil, &err)
}

// Verify reads every record, the first time that it is called, and reports the first that is damaged.
func (m *Model) Verify() error {
	m.verified.Do(func() {
		for order := 1; order <= m.Order() && m.Err() == nil; order++ {
			m.verifyOrder(order)
		}
	})
	return m.Err()
}

func (m *Model) verifyOrder(order int) {
	l := &m.levels[order-1]
	for index := range l.count {
		if !validWeights(l.weights(index)) {
			m.noteDamage(order, index, badWeights)
			return
		}
		if order < m.Order() && !m.verifyChildren(order, index) {
			return
		}
	}
}

func (m *Model) verifyChildren(order int, index int64) bool {
	next := &m.levels[order]
	from, to, ok := m.levels[order-1].children(index, next)
	if !ok || index == 0 && from != 0 {
		m.noteDamage(order, index, badChildren)
		return false
	}
	previous := int64(-1)
	for child := from; child < to; child++ {
		word := int64(next.word(child))
		if word <= previous || word >= m.Count(1) {
			m.noteDamage(order+1, child, badWord)
			return false
		}
		previous = word
	}
	return true
}
