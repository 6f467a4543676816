package enrich

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Model is what a corpus teaches about spelling.
type Model struct {
	Words   hashtable.Ordered // reduced word → its usage
	Letters linear.Weights
	Context linear.Weights
}

// Validate reports whether the model has the layout that Train gives.
func (m *Model) Validate() error {
	return errors.Join(m.Words.Validate(usageSize), m.Letters.Validate(), m.Context.Validate())
}

// Splitter returns the likeliest reading of a reduced word out of context.
type Splitter func(word string) clitic.Reading

// usage is the commonest spellings of a word, the commonest first.
type usage [3]struct {
	variant variant
	level   wordstats.Level
}

const usageSize = 3 * len(usage{})

func (u usage) put(dst []byte) {
	for i, used := range u {
		binary.LittleEndian.PutUint16(dst[3*i:], uint16(used.variant))
		dst[3*i+2] = byte(used.level)
	}
}

func usageOf(record []byte) (u usage) {
	for i := range len(record) / 3 {
		u[i].variant, u[i].level = variant(binary.LittleEndian.Uint16(record[3*i:])), wordstats.Level(record[3*i+2])
	}
	return u
}

// isOpen reports whether the second spelling is too common to be a mere slip.
func (u usage) isOpen() bool {
	return u[1].level > 1 && u[0].level-u[1].level < 7*wordstats.Octave
}

// Choose returns the spelling of line[i], or nil if it has only the one it came
// in. The set is scratch space.
func (m *Model) Choose(line []*Word, i int, writer Writer, set *linear.Set) []byte {
	w := line[i]
	if mistakesAnna(line, i) {
		writer = reducing
	}
	var best []byte
	top := float32(math.Inf(-1))
	for k := range w.options {
		o := &w.options[k]
		if score := m.score(line, i, o, set) - o.cost[writer]; score > top {
			best, top = o.text, score
		}
	}
	return best
}

// Weigh visits the spellings of line[i] with their scores in nats, whatever its writer chose.
func (m *Model) Weigh(line []*Word, i int, set *linear.Set, visit func(spelling []byte, score float32)) {
	for k := range line[i].options {
		o := &line[i].options[k]
		visit(o.text, m.score(line, i, o, set))
	}
}

func (m *Model) score(line []*Word, i int, o *option, set *linear.Set) float32 {
	score := o.score + grammarPrior(line, i, o)
	if line[i].open {
		contextFeatures(set, line, i, o)
		score += m.Context.Score(set.Features)
	}
	return score
}
