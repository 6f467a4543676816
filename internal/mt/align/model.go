package align

import (
	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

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

// A Model holds the parameters of both directions. It is safe for concurrent use.
type Model struct {
	source, target []wordParameters
	rows           []hashtable.Table[cell] // for each source word, its target words
	jumps          [directions]jumpWeights
}

type wordParameters struct {
	prior    float32 // smoothing * p(word)
	inverse  float32 // 1 / (count(word) + smoothing)
	unlinked float32 // t(word | null)
}

type cell struct {
	target uint32
	count  float32
}

// NewModel is the M step: it makes a model from the last round's counts and each side's word counts.
func NewModel(counts *Counts, source, target []int64) *Model {
	sourceTotals, targetTotals := make([]int64, len(source)), make([]int64, len(target))
	rowLengths := make([]uint, len(source))
	for _, pair := range counts.Links.Sums() {
		sourceTotals[pair.Source] += pair.Count
		targetTotals[pair.Target] += pair.Count
		rowLengths[pair.Source]++
	}
	m := &Model{
		source: newWordParameters(source, sourceTotals, counts.Unlinked[toSource]),
		target: newWordParameters(target, targetTotals, counts.Unlinked[toTarget]),
		rows:   make([]hashtable.Table[cell], len(source)),
	}
	for s, length := range rowLengths {
		m.rows[s] = make(hashtable.Table[cell], 3*length+1) // sparse, since most look-ups are of absent words
	}
	for _, pair := range counts.Links.Sums() {
		c := fromUnits(pair.Count)
		row := m.rows[pair.Source]
		row.Insert(row.Home(uint64(pair.Target)), cell{pair.Target, c * c / (c + discount)})
	}
	for d := range directions {
		m.jumps[d] = newJumpWeights(counts.Jumps[d])
	}
	return m
}

func newWordParameters(frequencies, linked []int64, unlinked map[uint32]int64) []wordParameters {
	var tokens, allUnlinked int64
	for _, frequency := range frequencies {
		tokens += frequency
	}
	for _, count := range unlinked {
		allUnlinked += count
	}
	words := make([]wordParameters, len(frequencies))
	for id, frequency := range frequencies {
		prior := smoothing * float32(frequency) / float32(tokens)
		words[id] = wordParameters{
			prior:    prior,
			inverse:  1 / (fromUnits(linked[id]) + smoothing),
			unlinked: (fromUnits(unlinked[uint32(id)]) + prior) / (fromUnits(allUnlinked) + smoothing),
		}
	}
	return words
}

// fillEmissions writes the translation probabilities of pair. One look-up serves both directions.
func (m *Model) fillEmissions(forward, backward *trellis, pair bitext.Pair) {
	var targets [bitext.MaxLength]wordParameters
	for j, t := range pair.Target {
		targets[j] = m.target[t]
		forward.unlinked[j] = targets[j].unlinked
	}
	for i, s := range pair.Source {
		source, row, emissions := m.source[s], m.rows[s], backward.emissions(i)
		backward.unlinked[i] = source.unlinked
		for j, t := range pair.Target {
			place := row.Find(row.Home(uint64(t)), func(c cell) bool { return c.target == t })
			count := row[place].count // 0 in a free slot
			emissions[j] = (count + source.prior) * targets[j].inverse
			forward.emission[j*forward.given+i] = (count + targets[j].prior) * source.inverse
		}
	}
}
