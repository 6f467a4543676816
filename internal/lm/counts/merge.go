package counts

import (
	"errors"
	"iter"
	"math"
	"slices"
)

// Merger reads several runs as one, through a tournament tree.
type Merger struct {
	order   int
	cursors []cursor
	losers  []contestant // of the match at each inner node; the root is 1
}

// contestant stands for a cursor. Its leads, the key's first four columns,
// decide most matches without a look at the cursor.
type contestant struct {
	lead, second uint64
	cursor       int
}

const exhausted = math.MaxUint64

// NewMerger merges runs of the given order.
func NewMerger(order int, sources []Source) *Merger {
	m := &Merger{order: order, cursors: make([]cursor, len(sources)), losers: make([]contestant, len(sources))}
	for i, source := range sources {
		m.cursors[i] = cursor{Source: source, layout: newLayout(order, source.Words)}
	}
	return m
}

// Order returns that of the runs.
func (m *Merger) Order() int { return m.order }

// All yields every record once, in order. An n-gram that several runs hold is
// yielded for each of them. The key is valid until the next one. Check Err afterwards.
func (m *Merger) All() iter.Seq2[*Key, uint64] {
	return func(yield func(*Key, uint64) bool) {
		if len(m.cursors) == 0 {
			return
		}
		for winner := m.play(1); winner.lead != exhausted; winner = m.replay(winner.cursor) {
			if record := &m.cursors[winner.cursor].records[0]; !yield(&record.Key, record.Count) {
				return
			}
		}
	}
}

// Err reports whether a run could not be read to its end.
func (m *Merger) Err() error {
	var err error
	for i := range m.cursors {
		err = errors.Join(err, m.cursors[i].Records.Err())
	}
	return err
}

// play fills the tree below a node and returns the winner there.
func (m *Merger) play(node int) contestant {
	if node >= len(m.cursors) {
		return m.next(node - len(m.cursors))
	}
	winner, loser := m.play(2*node), m.play(2*node+1)
	if loser.lead < winner.lead || loser.lead == winner.lead && m.winsTie(loser, winner) {
		winner, loser = loser, winner
	}
	m.losers[node] = loser
	return winner
}

// replay advances the last winner's cursor and repeats its matches up to the root.
func (m *Merger) replay(cursor int) contestant {
	winner := m.next(cursor)
	for node := (cursor + len(m.cursors)) / 2; node > 0; node /= 2 {
		loser := m.losers[node]
		upset := loser.lead < winner.lead
		if loser.lead == winner.lead {
			upset = m.winsTie(loser, winner)
		}
		if upset {
			winner, loser = loser, winner
		}
		m.losers[node] = loser
	}
	return winner
}

func (m *Merger) next(cursor int) contestant {
	record := m.cursors[cursor].advance()
	if record == nil {
		return contestant{lead: exhausted, cursor: cursor}
	}
	key := &record.Key
	return contestant{pair(key[0], key[1]), pair(key[2], key[3]), cursor}
}

// pair returns a number that compares as the two ids do.
func pair(first, second uint32) uint64 { return uint64(first)<<32 | uint64(second) }

func (m *Merger) winsTie(a, b contestant) bool {
	if a.second != b.second || a.lead == exhausted {
		return a.second < b.second
	}
	return slices.Compare(m.cursors[a.cursor].records[0].Key[4:], m.cursors[b.cursor].records[0].Key[4:]) < 0
}
