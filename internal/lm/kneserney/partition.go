package kneserney

import "github.com/wasl-nlp/wasl/internal/lm/vocab"

// Bounds cuts ids into ranges: partition p has those from Bounds[p] up to Bounds[p+1].
type Bounds []uint32

// Len returns the number of partitions.
func (b Bounds) Len() int { return len(b) - 1 }

// aboutMostPartitions limits the pieces of the scatter, whose number is the square of it.
const aboutMostPartitions = 256

// Partition cuts a vocabulary into ranges of about the given number of tokens,
// or more in a very large corpus, and returns them with their weights. A word
// more frequent than that gets a partition of its own.
func Partition(words *vocab.Vocabulary, tokens uint64) (Bounds, []uint64) {
	tokens = max(tokens, words.Tokens()/aboutMostPartitions)
	bounds, weights := Bounds{0}, []uint64{0}
	for id, count := range words.Counts {
		if weight := weights[len(weights)-1]; weight > 0 && weight+count > tokens {
			bounds, weights = append(bounds, uint32(id)), append(weights, 0)
		}
		weights[len(weights)-1] += count
	}
	return append(bounds, uint32(words.Len())), weights
}
