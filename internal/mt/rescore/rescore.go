// Package rescore ranks n-best lists anew with more features, and tunes the
// weights for BLEU by batch MIRA, or by downhill simplex as Sarikaya and Deng (2007) do.
//
// A hypothesis's new score is the decoder's own plus a weighted sum of its
// features. No weights at all therefore keep the decoder's ranking, and the
// decoder's configuration is never needed.
package rescore

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/mt/nbest"
)

// Weights hold, by feature name, a weight for each of the feature's values.
type Weights map[string][]float64

// Check reports whether the lists have the features that the weights are for.
func (w Weights) Check(lists []nbest.List) error {
	widths := map[string]int{}
	for _, feature := range sharedFeatures(lists) {
		widths[feature.Name] = len(feature.Values)
	}
	for _, name := range slices.Sorted(maps.Keys(w)) {
		width, ok := widths[name]
		if !ok {
			return fmt.Errorf("feature %q has a weight, but not every hypothesis has it: "+
				"use the decoder and the models that the weights were tuned with", name)
		}
		if width != len(w[name]) {
			return fmt.Errorf("feature %q has %d weights but %d values", name, len(w[name]), width)
		}
	}
	return nil
}

func (w Weights) score(h nbest.Hypothesis) float64 {
	score := h.Score
	for _, feature := range h.Features {
		if weights, ok := w[feature.Name]; ok {
			score += floats.Dot(weights, feature.Values)
		}
	}
	return score
}

// Choose returns the place of the best hypothesis in each list, the first of
// equals, and 0 for an empty list. The lists must have passed Check.
func (w Weights) Choose(lists []nbest.List) []int {
	choices := make([]int, len(lists))
	for sentence, list := range lists {
		for i, h := range list {
			if w.score(h) > w.score(list[choices[sentence]]) {
				choices[sentence] = i
			}
		}
	}
	return choices
}

// Rank returns the list with its new scores, best first.
func (w Weights) Rank(list nbest.List) nbest.List {
	ranked := slices.Clone(list)
	for i, h := range ranked {
		ranked[i].Score = w.score(h)
	}
	slices.SortStableFunc(ranked, func(a, b nbest.Hypothesis) int { return cmp.Compare(b.Score, a.Score) })
	return ranked
}

// sharedFeatures returns the features that every hypothesis has, as the first
// has them. The others are sparse: too many to tune, they keep the weight
// that the decoder gave them.
func sharedFeatures(lists []nbest.List) []nbest.Feature {
	var shared []nbest.Feature
	first := true
	for _, list := range lists {
		for _, h := range list {
			if first {
				shared, first = slices.Clone(h.Features), false
			}
			shared = slices.DeleteFunc(shared, func(f nbest.Feature) bool {
				return len(h.Values(f.Name)) != len(f.Values)
			})
		}
	}
	return shared
}
