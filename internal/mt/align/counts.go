package align

import "github.com/wasl-nlp/wasl/internal/mt/bitext"

// countUnit is one whole observation. Counts are whole numbers of small units so that their sum,
// and so the model, is the same however the corpus is sharded.
const countUnit = 1 << 14

func toUnits(count float32) int64 { return int64(count*countUnit + 0.5) }

func fromUnits(units int64) float32 { return float32(units) / countUnit }

// Counts are the expected counts of a round of EM: all that the next model is made from.
type Counts struct {
	Links    *bitext.PairCounts           // both directions share them
	Unlinked [directions]map[uint32]int64 // by generated word
	Jumps    [directions][jumpClasses]int64
}

// NewCounts returns empty counts, from which NewModel makes the model that training starts with.
func NewCounts() *Counts {
	return &Counts{Links: &bitext.PairCounts{}, Unlinked: [directions]map[uint32]int64{{}, {}}}
}

// Add adds the counts of another part of the corpus.
func (c *Counts) Add(other *Counts) {
	c.Links.Add(other.Links)
	for d := range directions {
		for word, count := range other.Unlinked[d] {
			c.Unlinked[d][word] += count
		}
		for jump, count := range other.Jumps[d] {
			c.Jumps[d][jump] += count
		}
	}
}
