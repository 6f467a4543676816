package bitext

import (
	"encoding/binary"
	"errors"
)

// A WordPair is the ids of a source and a target word.
type WordPair struct{ Source, Target uint32 }

// PairCounts counts pairs of words.
type PairCounts map[WordPair]int64

// Add adds the counts of another part of the corpus.
func (c PairCounts) Add(other PairCounts) {
	for pair, count := range other {
		c[pair] += count
	}
}

// MarshalBinary packs the counts, in no order. There are millions, and gob's own maps are slow.
func (c PairCounts) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, 7*len(c))
	for pair, count := range c {
		data = binary.AppendUvarint(data, uint64(pair.Source))
		data = binary.AppendUvarint(data, uint64(pair.Target))
		data = binary.AppendUvarint(data, uint64(count))
	}
	return data, nil
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (c *PairCounts) UnmarshalBinary(data []byte) error {
	*c = make(PairCounts, len(data)/6)
	for len(data) > 0 {
		var numbers [3]uint64
		for i := range numbers {
			var size int
			if numbers[i], size = binary.Uvarint(data); size <= 0 {
				return errors.New("the counts of word pairs are cut short")
			}
			data = data[size:]
		}
		(*c)[WordPair{uint32(numbers[0]), uint32(numbers[1])}] = int64(numbers[2])
	}
	return nil
}
