package phrase

import "github.com/wasl-nlp/wasl/internal/base/hashtable"

// A Merger keeps one tally for each phrase pair. The zero value is empty.
type Merger struct {
	tallies []Tally
	slots   hashtable.Table[tallySlot]
}

// A tallySlot has a hash beside its tally's number, so that a search need not read the tallies that it passes.
type tallySlot struct {
	hash   uint32
	number uint32 // 1 + the index
}

// Len returns the number of phrase pairs.
func (m *Merger) Len() int { return len(m.tallies) }

// Add adds more occurrences of a phrase pair.
func (m *Merger) Add(t *Tally) {
	if 2*len(m.tallies) >= len(m.slots) {
		m.grow()
	}
	hash := uint32(t.Target.Hash() + 3*t.Source.Hash())
	slot := &m.slots[m.slots.Find(m.slots.Home(uint64(hash)), func(s tallySlot) bool {
		return s.hash == hash && m.tallies[s.number-1].Target == t.Target && m.tallies[s.number-1].Source == t.Source
	})]
	if slot.number > 0 {
		m.tallies[slot.number-1].merge(t)
		return
	}
	m.tallies = append(m.tallies, *t)
	*slot = tallySlot{hash, uint32(len(m.tallies))}
}

func (m *Merger) grow() {
	old := m.slots
	m.slots = make(hashtable.Table[tallySlot], 2*len(old)+16)
	for _, slot := range old {
		if slot.number > 0 {
			m.slots.Insert(m.slots.Home(uint64(slot.hash)), slot)
		}
	}
}

// Take returns the tallies, which are valid until the next Add, and empties the merger.
func (m *Merger) Take() []Tally {
	tallies := m.tallies
	m.tallies = tallies[:0]
	clear(m.slots)
	return tallies
}

// CountTargets fills in TargetCount. It needs all the tallies of each target that occurs.
func CountTargets(tallies []Tally) {
	slots := make(hashtable.Table[tallySlot], 2*len(tallies)) // of each target's first tally
	firsts := make([]uint32, len(tallies))
	for i := range tallies {
		target := tallies[i].Target
		hash := uint32(target.Hash())
		slot := &slots[slots.Find(slots.Home(uint64(hash)), func(s tallySlot) bool {
			return s.hash == hash && tallies[s.number-1].Target == target
		})]
		if slot.number == 0 {
			*slot = tallySlot{hash, uint32(i + 1)}
		}
		firsts[i] = slot.number - 1
		tallies[firsts[i]].TargetCount += tallies[i].Count
	}
	for i, first := range firsts {
		tallies[i].TargetCount = tallies[first].TargetCount
	}
}
