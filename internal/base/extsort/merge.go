package extsort

import (
	"bytes"
	"cmp"
	"math"
)

// A Merger reads sorted runs as one, through a tournament tree.
type Merger struct {
	heads []head
	// losers[0] is the run that holds the least record. The other nodes hold the
	// run that lost there, and run i enters at node (i + len(heads)) / 2.
	losers  []int
	started bool
	err     error
}

type head struct {
	prefix uint64 // decides most comparisons
	record []byte // nil at the end of the run
	run    *Reader
}

// Merge returns all records in order, once every writer is flushed, and uses the
// Sorter up. If reading all runs at once would take more than the given memory, it
// first merges some of them.
func (s *Sorter) Merge(memory int) *Merger {
	runs, ways := s.runs, max(memory/blockBytes, 2)
	s.runs = nil
	for len(runs) > ways && s.err == nil {
		merged, some := s.space.NewTape(s.size), newMerger(runs[:ways])
		for record := some.Next(); record != nil; record = some.Next() {
			merged.Append(record)
		}
		s.err = cmp.Or(some.Err(), merged.Close())
		runs = append(runs[ways:], merged)
	}
	if s.err != nil {
		return &Merger{err: s.err}
	}
	return newMerger(runs)
}

func newMerger(runs []*Tape) *Merger {
	m := &Merger{heads: make([]head, len(runs)), losers: make([]int, len(runs))}
	for i, run := range runs {
		m.heads[i].run = run.NewReader()
		m.heads[i].advance()
	}
	if len(runs) > 0 {
		m.losers[0] = m.play(1)
	}
	return m
}

// play fills the tree below a node and returns the winner there.
func (m *Merger) play(node int) int {
	if node >= len(m.heads) {
		return node - len(m.heads)
	}
	winner, loser := m.play(2*node), m.play(2*node+1)
	if m.heads[loser].before(&m.heads[winner]) {
		winner, loser = loser, winner
	}
	m.losers[node] = loser
	return winner
}

func (h *head) advance() {
	h.prefix, h.record = math.MaxUint64, h.run.Next()
	if h.record != nil {
		h.prefix = prefixOf(h.record)
	}
}

func (h *head) before(other *head) bool {
	if h.prefix != other.prefix {
		return h.prefix < other.prefix
	}
	return h.record != nil && (other.record == nil || bytes.Compare(h.record, other.record) < 0)
}

// Next returns a record that is valid until the next call, or nil at the end. Check Err then.
func (m *Merger) Next() []byte {
	if len(m.heads) == 0 {
		return nil
	}
	winner := m.losers[0]
	if m.started {
		m.heads[winner].advance()
		for node := (winner + len(m.heads)) / 2; node > 0; node /= 2 {
			if rival := m.losers[node]; m.heads[rival].before(&m.heads[winner]) {
				winner, m.losers[node] = rival, winner
			}
		}
	}
	m.losers[0], m.started = winner, true
	return m.heads[winner].record
}

// Err returns the first failure to write or read a run.
func (m *Merger) Err() error {
	err := m.err
	for _, h := range m.heads {
		err = cmp.Or(err, h.run.Err())
	}
	return err
}
