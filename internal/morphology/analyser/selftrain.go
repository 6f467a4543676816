package analyser

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Treebanks are small, and most errors fall on words that the corpus has seldom
// seen. But a word that is rare in a sample of the corpus is often plain enough
// in the whole. So a first model labels words by the whole corpus's statistics,
// and the final model learns to find those labels from the sample's.
const (
	sampleOneIn   = 10
	sureMargin    = 3 // in nats
	maxSelfTaught = 60000
)

// selfTaught returns examples that m labels, with features as a sample shows them.
func (m *Model) selfTaught(corpus *wordstats.Corpus, sample wordstats.Table) []splitExample {
	pupil := *m
	pupil.stats = sample
	var examples []splitExample
	var r ranking
	seen := make([]bool, len(corpus.Types))
	for line := range corpus.Sample(1, sampleOneIn) {
		for i, id := range line {
			word := corpus.Types[id]
			if seen[id] || !isAnalysable(word) {
				continue
			}
			seen[id] = true
			if best, sure := m.sureReading(&r, word); sure {
				l := &labelled{surface: word, readings: slices.Clone(r.readings), agreeing: []int{best}}
				around := neighboursAt(len(line), i, func(j int) *cue { return new(m.cueOf(corpus.Types[line[j]])) })
				examples = append(examples, splitExample{l, around, pupil.allFeatures(l)})
			}
		}
		if len(examples) >= maxSelfTaught {
			break
		}
	}
	return examples
}

// sureReading ranks a word's readings and reports whether one is far ahead of others.
func (m *Model) sureReading(r *ranking, word string) (best int, sure bool) {
	e := m.evidenceOf(word)
	m.rank(r, &e)
	best = linear.Best(r.scores)
	for i, score := range r.scores {
		if i != best && score > r.scores[best]-sureMargin {
			return best, false
		}
	}
	return best, len(r.readings) > 1
}
