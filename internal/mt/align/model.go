package align

import "github.com/wasl-nlp/wasl/internal/mt/bitext"

// A translation probability is a discounted count, smoothed by the unigram distribution:
//
//	t(f | e) = (c² / (c + discount) + smoothing * p(f)) / (count(e) + smoothing),  c = count(e, f)
//
// The discount does what a sparse prior does in Bayesian aligners: two words that met once cannot
// keep their link by its own evidence.
const (
	discount  = 2
	smoothing = 0.2
)

// negligibleTranslation is the probability below which two words are forgotten, if it is so in both directions.
const negligibleTranslation = 1e-6

// Weight is the M step for two words: it returns their discounted count, or 0 if that is not worth keeping.
func Weight(source int, c bitext.Count, totals bitext.Totals) float32 {
	count := fromUnits(c.Count)
	weight := count * count / (count + discount)
	rarer := min(totals.Source.Linked[source], totals.Target.Linked[c.Target])
	if weight < negligibleTranslation*fromUnits(rarer) {
		return 0
	}
	return weight
}

// A Model holds the parameters of both directions, but for the weights of word pairs. It is safe for concurrent use.
type Model struct {
	source, target []wordParameters
	jumps          [directions]jumpWeights
}

type wordParameters struct {
	prior    float32 // smoothing * p(word)
	inverse  float32 // 1 / (count(word) + smoothing)
	unlinked float32 // t(word | null)
}

// NewModel is the rest of the M step: it makes a model from the last round's counts and each word's frequency.
func NewModel(counts *Counts, source, target []int64) *Model {
	m := &Model{
		source: newWordParameters(source, counts.Words.Source),
		target: newWordParameters(target, counts.Words.Target),
	}
	for d := range directions {
		m.jumps[d] = newJumpWeights(counts.Jumps[d])
	}
	return m
}

func newWordParameters(frequencies []int64, totals bitext.SideTotals) []wordParameters {
	var tokens int64
	for _, frequency := range frequencies {
		tokens += frequency
	}
	allUnlinked := fromUnits(totals.AllUnlinked())
	words := make([]wordParameters, len(frequencies))
	for id, frequency := range frequencies {
		prior := smoothing * float32(frequency) / float32(tokens)
		words[id] = wordParameters{
			prior:    prior,
			inverse:  1 / (fromUnits(totals.Linked[id]) + smoothing),
			unlinked: (fromUnits(totals.Unlinked[id]) + prior) / (allUnlinked + smoothing),
		}
	}
	return words
}

// fillEmissions writes the translation probabilities of pair. One weight serves both directions.
func (m *Model) fillEmissions(forward, backward *trellis, pair bitext.Pair, weights []float32) {
	var targets [bitext.MaxLength]wordParameters
	for j, t := range pair.Target {
		targets[j] = m.target[t]
		forward.unlinked[j] = targets[j].unlinked
	}
	for i, s := range pair.Source {
		source, emissions := m.source[s], backward.emissions(i)
		backward.unlinked[i] = source.unlinked
		for j, weight := range weights[i*len(emissions):][:len(emissions)] {
			emissions[j] = (weight + source.prior) * targets[j].inverse
			forward.emission[j*forward.given+i] = (weight + targets[j].prior) * source.inverse
		}
	}
}
