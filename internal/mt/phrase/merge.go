package phrase

import "github.com/wasl-nlp/wasl/internal/base/hashtable"

// A Merger keeps one tally for each phrase pair. The zero value is empty.
type Merger struct {
	tallies []Tally
	places  hashtable.Table[uint32] // 1 + the index of a tally
}

// Len returns the number of phrase pairs.
func (m *Merger) Len() int { return len(m.tallies) }

// Add adds more occurrences of a phrase pair.
func (m *Merger) Add(t *Tally) {
	if 2*len(m.tallies) >= len(m.places) {
		m.grow()
	}
	place := m.places.Find(m.home(t), func(slot uint32) bool {
		known := &m.tallies[slot-1]
		return known.Target == t.Target && known.Source == t.Source
	})
	if slot := m.places[place]; slot > 0 {
		m.tallies[slot-1].merge(t)
		return
	}
	m.tallies = append(m.tallies, *t)
	m.places[place] = uint32(len(m.tallies))
}

func (m *Merger) home(t *Tally) int { return m.places.Home(t.Target.Hash() + 3*t.Source.Hash()) }

func (m *Merger) grow() {
	m.places = make(hashtable.Table[uint32], 4*len(m.tallies)+16)
	for i := range m.tallies {
		m.places.Insert(m.home(&m.tallies[i]), uint32(i+1))
	}
}

// Take returns the tallies, which are valid until the next Add, and empties the merger.
func (m *Merger) Take() []Tally {
	tallies := m.tallies
	m.tallies = tallies[:0]
	clear(m.places)
	return tallies
}

// CountTargets fills in TargetCount. It needs all the tallies of each target that occurs.
func CountTargets(tallies []Tally) {
	places := make(hashtable.Table[uint32], 2*len(tallies)) // 1 + the index of a target's first tally
	firsts := make([]uint32, len(tallies))
	for i := range tallies {
		target := tallies[i].Target
		place := places.Find(places.Home(target.Hash()), func(slot uint32) bool {
			return tallies[slot-1].Target == target
		})
		if places[place] == 0 {
			places[place] = uint32(i + 1)
		}
		firsts[i] = places[place] - 1
		tallies[firsts[i]].TargetCount += tallies[i].Count
	}
	for i, first := range firsts {
		tallies[i].TargetCount = tallies[first].TargetCount
	}
}
