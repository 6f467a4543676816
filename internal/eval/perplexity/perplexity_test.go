package perplexity

import (
	"math"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

func TestTokensAreChargedToTheirWords(t *testing.T) {
	var words, morphemes Scores
	words.Add([]ngram.TokenScore{{LogProb: -3}, {LogProb: -6, OOV: true}, {LogProb: -1}}, []int{1, 1})
	morphemes.Add([]ngram.TokenScore{{LogProb: -1}, {LogProb: -1.5}, {LogProb: -1}, {LogProb: -4}, {LogProb: -0.5}},
		[]int{2, 2})
	wholeWords := ngram.Tally{LogProb: -10, OOVLogProb: -6, Tokens: 3, OOVs: 1}
	want := []Row{
		{Tokens: wholeWords, Words: wholeWords, Shared: ngram.Tally{LogProb: -4, Tokens: 2}},
		{
			Tokens: ngram.Tally{LogProb: -8, Tokens: 5}, Words: ngram.Tally{LogProb: -8, Tokens: 3},
			Shared: ngram.Tally{LogProb: -3, Tokens: 2},
		},
	}
	if got := Compare([]*Scores{&words, &morphemes}); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNoHalfIsMixedWithItsOwnWeights(t *testing.T) {
	// Each model is better on one half, so weights tuned on the other half choose the worse.
	var a, b Scores
	a.Add([]ngram.TokenScore{{LogProb: -1}, {LogProb: -2}}, []int{1})
	b.Add([]ngram.TokenScore{{LogProb: -2}, {LogProb: -1}}, []int{1})
	mixed, weight := Interpolate(&a, &b)
	if got := ngram.Sum(mixed.tokens).LogProb; math.Abs(got+4) > 1e-4 || math.Abs(weight-0.5) > 1e-6 {
		t.Errorf("log10 probability %v and weight %v, want -4 and 0.5", got, weight)
	}
}
