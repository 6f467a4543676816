package align

import "github.com/wasl-nlp/wasl/internal/mt/bitext"

// countUnit is one whole observation. Counts are whole numbers of small units so that their sum,
// and so the model, is the same however the corpus is sharded.
const countUnit = 1 << 14

func toUnits(count float32) int64 { return int64(count*countUnit + 0.5) }

func fromUnits(units int64) float32 { return float32(units) / countUnit }

// Counts are what a round of EM expects of single words and of jumps. Its counts of word pairs are too many to
// hold: they are left in the cells of a [bitext.Grid].
type Counts struct {
	Words bitext.Totals
	Jumps [directions][jumpClasses]int64
}

// NewCounts returns empty counts, from which NewModel makes the model that training starts with.
func NewCounts(sourceWords, targetWords int) *Counts {
	return &Counts{Words: bitext.NewTotals(sourceWords, targetWords)}
}

// Add adds the counts of another part of the corpus.
func (c *Counts) Add(other *Counts) {
	c.Words.Add(other.Words)
	for d := range directions {
		for jump, count := range other.Jumps[d] {
			c.Jumps[d][jump] += count
		}
	}
}
