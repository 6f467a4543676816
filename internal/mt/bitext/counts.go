package bitext

import (
	"encoding/binary"
	"errors"
)

// A WordPair is the ids of a source and a target word.
type WordPair struct{ Source, Target uint32 }

// A PairCount is how often two words went together.
type PairCount struct {
	WordPair
	Count int64
}

// PairCounts counts pairs of words. It is a list that is summed now and then: with millions of pairs,
// a map's cache misses would cost more than all the rest of alignment. The zero value is empty.
type PairCounts struct {
	entries []PairCount
	summed  int // how many entries the last sum left
}

// Count adds to a pair's count. Ids must be small enough to index a slice.
func (c *PairCounts) Count(pair WordPair, count int64) {
	const leastBatch = 1 << 20
	c.entries = append(c.entries, PairCount{pair, count})
	if len(c.entries) > 2*c.summed+leastBatch {
		c.sum()
	}
}

// Add adds the counts of another part of the corpus.
func (c *PairCounts) Add(other *PairCounts) {
	for _, e := range other.entries {
		c.Count(e.WordPair, e.Count)
	}
}

// Sums returns each pair once, in order of source id. It is valid until the counts change.
func (c *PairCounts) Sums() []PairCount {
	if c.summed < len(c.entries) {
		c.sum()
	}
	return c.entries
}

// sum deals the entries out by source, and then merges each source's by target.
func (c *PairCounts) sum() {
	var last WordPair
	for _, e := range c.entries {
		last = WordPair{max(last.Source, e.Source), max(last.Target, e.Target)}
	}
	next := make([]int, last.Source+2)
	for _, e := range c.entries {
		next[e.Source+1]++
	}
	for source := range last.Source {
		next[source+1] += next[source]
	}
	dealt := make([]PairCount, len(c.entries))
	for _, e := range c.entries {
		dealt[next[e.Source]] = e
		next[e.Source]++
	}

	sums, latest := c.entries[:0], make([]int, last.Target+1) // 1 + the place of each target's latest sum
	for _, e := range dealt {
		if place := latest[e.Target]; place > 0 && sums[place-1].Source == e.Source {
			sums[place-1].Count += e.Count
		} else {
			sums = append(sums, e)
			latest[e.Target] = len(sums)
		}
	}
	c.entries, c.summed = sums, len(sums)
}

// MarshalBinary packs the sums.
func (c *PairCounts) MarshalBinary() ([]byte, error) {
	sums := c.Sums()
	data := binary.AppendUvarint(make([]byte, 0, 7*len(sums)), uint64(len(sums)))
	for _, e := range sums {
		data = binary.AppendUvarint(data, uint64(e.Source))
		data = binary.AppendUvarint(data, uint64(e.Target))
		data = binary.AppendUvarint(data, uint64(e.Count))
	}
	return data, nil
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (c *PairCounts) UnmarshalBinary(data []byte) (err error) {
	next := func() uint64 {
		number, size := binary.Uvarint(data)
		if size <= 0 {
			err = errors.New("the counts of word pairs are cut short")
			return 0
		}
		data = data[size:]
		return number
	}
	count := next()
	c.entries = make([]PairCount, min(count, uint64(len(data))))
	for i := range c.entries {
		c.entries[i] = PairCount{WordPair{uint32(next()), uint32(next())}, int64(next())}
	}
	c.summed = len(c.entries)
	return err
}
