package generalize

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

const (
	// untestedWeight is that of a change about which tuning has nothing to say.
	untestedWeight = 0.5
	// priorTrials is how much evidence it takes to move a weight halfway from its prior.
	priorTrials = 5
	// leastWeight keeps the logarithm finite.
	leastWeight = 1e-4
	// shortestPhrase, in letters, leaves out phrases whose English would turn up in a reference by chance.
	// A single word is matched only if it is rare, so it counts at any length.
	shortestPhrase = 10
)

// Weights say how often each kind of generalization gives a right translation,
// relative to an exact match. A key lists the changes with their places in the
// phrase, as in "first:-preposition first:+definite". The zero value is usable.
type Weights map[string]float64

// of returns the weight of the changes together: a combination does not behave
// as the product of its parts, but that is the best guess for one never tested.
func (w Weights) of(kinds []string) float64 {
	if weight, ok := w[strings.Join(kinds, " ")]; ok {
		return min(max(weight, leastWeight), 1)
	}
	if len(kinds) == 1 {
		return untestedWeight
	}
	product := 1.0
	for i := range kinds {
		product *= w.of(kinds[i : i+1])
	}
	return max(product, leastWeight)
}

// A tally counts translations, each by its probability, and those found in a reference.
type tally struct{ tried, right float64 }

func (t *tally) add(probability float32, translations, references []string) {
	for _, translation := range translations {
		share := float64(probability) / float64(len(translations))
		t.tried += share
		hasIt := func(reference string) bool { return strings.Contains(" "+reference+" ", " "+translation+" ") }
		if slices.ContainsFunc(references, hasIt) {
			t.right += share
		}
	}
}

// Learn finds the weights on tuning sentences that the corpus does not have.
// references[i] holds the translations of sentences[i]. Both are tokens as in
// the corpus, joined by single spaces.
func (g *Generalizer) Learn(sentences []string, references [][]string) Weights {
	tallies := map[string]*tally{"": {}} // the empty key is that of exact matches
	for i, sentence := range sentences {
		words := strings.Fields(sentence)
		for m := range g.index.matches(words, g.lacks) {
			text := strings.Join(words[m.start:m.end], " ")
			if utf8.RuneCountInString(text) >= shortestPhrase || m.end == m.start+1 {
				g.test(tallies, m, text, references[i])
			}
		}
	}
	return estimateWeights(tallies)
}

func (g *Generalizer) test(tallies map[string]*tally, m match, text string, references []string) {
	for _, entry := range g.likeliest(text) {
		tallies[""].add(entry.Scores[phrase.DirectPhrase], []string{entry.Target}, references)
	}
	for _, e := range m.examples {
		key := strings.Join(e.kinds(), " ")
		if tallies[key] == nil {
			tallies[key] = &tally{}
		}
		for _, entry := range g.likeliest(e.source) {
			tallies[key].add(entry.Scores[phrase.DirectPhrase], g.adapt(e, entry.Target), references)
		}
	}
}

// estimateWeights smooths single changes towards untestedWeight, and then
// combinations towards the product of their changes.
func estimateWeights(tallies map[string]*tally) Weights {
	exact := (tallies[""].right + 1) / (tallies[""].tried + 1)
	weights := Weights{}
	for _, combinations := range []bool{false, true} {
		for key, t := range tallies {
			if kinds := strings.Fields(key); len(kinds) > 0 && len(kinds) > 1 == combinations && t.tried > 0 {
				weights[key] = min(1, (t.right/exact+priorTrials*weights.of(kinds))/(t.tried+priorTrials))
			}
		}
	}
	return weights
}
