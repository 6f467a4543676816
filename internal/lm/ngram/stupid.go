package ngram

import (
	"fmt"
	"iter"
	"math"
)

// DefaultStupidFactor is the back-off factor that Brants et al. recommend.
const DefaultStupidFactor = 0.4

// StupidBackoff scores a word by its relative frequency after the longest
// history that it was seen with, times a fixed factor for each word of history
// given up (Brants et al., 2007). The scores do not sum to 1.
type StupidBackoff struct {
	frequencies *Model
	logFactor   float64
}

func (s *StupidBackoff) scoreLines(lines iter.Seq[string], marks Marks) iter.Seq[Sentence] {
	return func(yield func(Sentence) bool) {
		for sentence := range ScoreLines(s.frequencies, lines, marks) {
			s.penalise(sentence.Scores, marks)
			if !yield(sentence) {
				return
			}
		}
	}
}

// AppendScores appends a score for each token, and one for </s>.
func (s *StupidBackoff) AppendScores(dst []TokenScore, tokens []string) []TokenScore {
	start := len(dst)
	dst = s.frequencies.AppendScores(dst, tokens)
	s.penalise(dst[start:], Marks{})
	return dst
}

func (s *StupidBackoff) penalise(scores []TokenScore, marks Marks) {
	length := 1 // <s>
	if marks.NoBegin {
		length = 0
	}
	for i := range scores {
		length = min(length+1, s.frequencies.Order())
		scores[i].LogProb += float64(length-scores[i].Matched) * s.logFactor
	}
}

// Frequencies returns the relative frequencies, as a model without back-off weights.
func (s *StupidBackoff) Frequencies() *Model { return s.frequencies }

// A CountBuilder gathers the counts that a StupidBackoff is made of.
type CountBuilder struct {
	grams  *Builder
	counts [MaxOrder][]uint64 // by node
}

// NewCountBuilder returns an empty CountBuilder.
func NewCountBuilder() *CountBuilder { return &CountBuilder{grams: newBuilder(MaxOrder)} }

// Add records how often an n-gram occurs in the corpus.
func (c *CountBuilder) Add(words []string, count uint64) error {
	ids := make([]uint32, 0, MaxOrder)
	for _, word := range words {
		ids = append(ids, c.grams.Intern(word))
	}
	index, err := c.grams.add(&Gram{Words: ids})
	if err != nil {
		return fmt.Errorf("%q: %w", words, err)
	}
	c.countsOf(len(words))[index] = count
	return nil
}

// countsOf returns a count for each node of an order.
func (c *CountBuilder) countsOf(order int) []uint64 {
	counts := &c.counts[order-1]
	*counts = append(*counts, make([]uint64, len(c.grams.levels[order-1].nodes)-len(*counts))...)
	return *counts
}

// StupidBackoff returns the scorer of an order and uses the CountBuilder up. An
// unknown word scores as if it had been seen once.
func (c *CountBuilder) StupidBackoff(name string, order int, factor float64) (*StupidBackoff, error) {
	if err := checkOrder(order); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !(factor > 0 && factor <= 1) {
		return nil, fmt.Errorf("the back-off factor is %v: give one above 0 and at most 1", factor)
	}
	c.grams.levels = c.grams.levels[:order]
	c.setUnigramFrequencies()
	for n := 2; n <= order; n++ {
		if err := c.setFrequencies(n); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	frequencies, err := c.grams.Build(name, Meta{})
	if err != nil {
		return nil, err
	}
	return &StupidBackoff{frequencies: frequencies, logFactor: math.Log10(factor)}, nil
}

func (c *CountBuilder) setUnigramFrequencies() {
	counts, nodes := c.countsOf(1), c.grams.levels[0].nodes
	// <s> is never predicted, but is a context once a sentence.
	counts[Begin] = counts[End]
	total := -float64(counts[Begin])
	for _, count := range counts {
		total += float64(count)
	}
	for i, count := range counts {
		nodes[i].logProb, nodes[i].given = float32(math.Log10(float64(max(count, 1))/max(total, 1))), true
	}
}

func (c *CountBuilder) setFrequencies(order int) error {
	counts, shorter, nodes := c.countsOf(order), c.countsOf(order-1), c.grams.levels[order-1].nodes
	for i, count := range counts {
		n := &nodes[i]
		if count == 0 || count > shorter[n.context] {
			return fmt.Errorf("a %d-gram that starts with %q has count %d and its context %d: "+
				"the counts are incomplete or damaged",
				order, c.grams.words[n.word], count, shorter[n.context])
		}
		n.logProb = float32(math.Log10(float64(count) / float64(shorter[n.context])))
	}
	return nil
}
