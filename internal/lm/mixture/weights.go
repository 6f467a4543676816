// Package mixture interpolates language models linearly: it tunes their weights
// on held-out text, and merges n-gram models into one.
package mixture

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

const (
	maxIterations = 1000
	tolerance     = 1e-7 // of a weight's change in one iteration
)

// Scores holds, for each model, its scores of the same tokens.
type Scores [][]ngram.TokenScore

// probabilities fills dst with each model's probability of a token. A model
// gives nothing to a word that only others know: its <unk> stands for the words
// that none of them knows, so that the mixture sums to 1.
func (s Scores) probabilities(dst []float64, token int) (oov bool) {
	oov = !slices.ContainsFunc(s, func(scores []ngram.TokenScore) bool { return !scores[token].OOV })
	for model, scores := range s {
		dst[model] = 0
		if scores[token].OOV == oov {
			dst[model] = max(math.Pow(10, scores[token].LogProb), math.SmallestNonzeroFloat32)
		}
	}
	return oov
}

// Tune returns the weights that make the tokens most probable, found by
// expectation maximisation. Tokens that no model knows have no say.
func (s Scores) Tune() []float64 {
	var events [][]float64
	for token := range s[0] {
		if probabilities := make([]float64, len(s)); !s.probabilities(probabilities, token) {
			events = append(events, probabilities)
		}
	}
	weights := slices.Repeat([]float64{1 / float64(len(s))}, len(s))
	for i, change := 0, 1.0; i < maxIterations && change > tolerance && len(events) > 0; i++ {
		change = reestimate(weights, events)
	}
	return weights
}

// reestimate sets each weight to its model's mean share of the events, and
// returns the largest change.
func reestimate(weights []float64, events [][]float64) (change float64) {
	shares := make([]float64, len(weights))
	for _, probabilities := range events {
		mixed := floats.Dot(weights, probabilities)
		floats.AddScaled(shares, 1/mixed, probabilities)
	}
	for model, weight := range weights {
		weights[model] = weight * shares[model] / float64(len(events))
		change = max(change, math.Abs(weights[model]-weight))
	}
	return change
}

// Mix returns the mixture's scores of the tokens.
func (s Scores) Mix(weights []float64) []ngram.TokenScore {
	mixed := make([]ngram.TokenScore, len(s[0]))
	probabilities := make([]float64, len(s))
	for token := range mixed {
		mixed[token].OOV = s.probabilities(probabilities, token)
		mixed[token].LogProb = log10(floats.Dot(weights, probabilities))
	}
	return mixed
}

func log10(probability float64) float64 {
	return min(0, max(math.Log10(probability), ngram.Impossible))
}

// Normalised checks the weights that a user gave for some models, and scales them to sum to 1.
func Normalised(weights []float64, models int) ([]float64, error) {
	if len(weights) != models {
		return nil, fmt.Errorf("%d weights for %d models: give one for each", len(weights), models)
	}
	sum := floats.Sum(weights)
	if !(floats.Min(weights) > 0) || math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, fmt.Errorf("weights %v: each must be a number above 0", weights)
	}
	return floats.ScaleTo(make([]float64, models), 1/sum, weights), nil
}
