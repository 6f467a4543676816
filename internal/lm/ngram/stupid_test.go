package ngram

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func framed(tokens []string) []string {
	return slices.Concat([]string{BeginWord}, tokens, []string{EndWord})
}

// stupidScore is equation 5 of Brants et al., with unknown words seen once.
func stupidScore(counts map[string]uint64, total float64, words []string) float64 {
	count := float64(counts[strings.Join(words, " ")])
	switch {
	case len(words) == 1:
		return max(count, 1) / total
	case count > 0:
		return count / float64(counts[strings.Join(words[:len(words)-1], " ")])
	}
	return DefaultStupidFactor * stupidScore(counts, total, words[1:])
}

func TestStupidBackoffFollowsItsDefinition(t *testing.T) {
	sentences := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "c", "d"}), 0, 8)
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.IntRange(1, 4).Draw(t, "order")
		counts, total := map[string]uint64{}, 0.0
		for _, tokens := range rapid.SliceOfN(sentences, 1, 6).Draw(t, "corpus") {
			total += float64(len(tokens) + 1)
			for words := framed(tokens); len(words) > 0; words = words[1:] {
				for n := range min(order, len(words)) {
					counts[strings.Join(words[:n+1], " ")]++
				}
			}
		}
		scorer, err := stupidFrom(order, counts)
		if err != nil {
			t.Fatal(err)
		}
		tokens := sentences.Draw(t, "sentence")
		for i, score := range scorer.AppendScores(nil, tokens) {
			words := framed(tokens)[max(0, i+2-order) : i+2]
			if want := math.Log10(stupidScore(counts, total, words)); math.Abs(score.LogProb-want) > 1e-6 {
				t.Fatalf("%v scores %v, want %v", words, score.LogProb, want)
			}
		}
	})
}

func stupidFrom(order int, counts map[string]uint64) (*StupidBackoff, error) {
	builder := NewCountBuilder()
	for text, count := range counts {
		if err := builder.Add(strings.Fields(text), count); err != nil {
			return nil, err
		}
	}
	return builder.StupidBackoff("counts", order, DefaultStupidFactor)
}

func TestStupidBackoffRefusesIncompleteCounts(t *testing.T) {
	_, err := stupidFrom(2, map[string]uint64{"</s>": 1, "b": 2, "a b": 2})
	if err == nil || !strings.Contains(err.Error(), "incomplete") {
		t.Errorf("a bigram without its context gives %v", err)
	}
}
