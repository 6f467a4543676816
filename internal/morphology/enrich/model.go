package enrich

import (
	"encoding/binary"
	"errors"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Model is what a corpus teaches about spelling.
type Model struct {
	Words   hashtable.Ordered // reduced word → its usage
	Letters linear.Weights
	Context linear.Sparse
	// DenseContext stands for Context in a model of format 1.
	DenseContext linear.Weights
}

// Validate reports whether the model has the layout that Train gives.
func (m *Model) Validate() error {
	contextErr := m.Context.Validate()
	if len(m.DenseContext) > 0 {
		contextErr = m.DenseContext.Validate()
	}
	return errors.Join(m.Words.Validate(usageSize), m.Letters.Validate(), contextErr)
}

// Analyser fills in the analysis of a reduced word.
type Analyser func(word string, a *Analysis)

// Analysis is what morphology says of a reduced word out of context.
type Analysis struct {
	Reading  clitic.Reading // the likeliest
	Listed   []Listed
	Seam     int  // where a space is missing, if the word is two; or 0
	HasLists bool // whether the analyser has lists of words at all
}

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

// Choose returns the number of line[i]'s right spelling, for [Word.Letters]. The set is scratch space.
func (m *Model) Choose(line []*Word, i int, writer Writer, set *linear.Set) int {
	w := line[i]
	if w.sure[writer] != unsure {
		return int(w.sure[writer])
	}
	if mistakesAnna(line, i) {
		writer = reducing
	}
	var buffer [8]float32
	scores := buffer[:0]
	for k := range w.options {
		scores = append(scores, w.options[k].score+grammarPrior(line, i, &w.options[k])-w.options[k].cost[writer])
	}
	if m.heedsContext(w, scores) {
		for k := range w.options {
			scores[k] = m.score(line, i, &w.options[k], set) - w.options[k].cost[writer]
		}
	}
	return linear.Best(scores)
}

// heedsContext reports whether the words around a word could change the best of its scores.
func (m *Model) heedsContext(w *Word, scores []float32) bool {
	const margin = 4.5 // in nats
	if !w.open || len(m.DenseContext) > 0 {
		return w.open
	}
	best := linear.Best(scores)
	for k, score := range scores {
		if k != best && score > scores[best]-margin {
			return true
		}
	}
	return false
}

const unsure = -1

// findSure notes the spelling that each kind of writer gets wherever the word stands, if there is one.
func (m *Model) findSure(w *Word) {
	var buffer [8]float32
	for writer := range writers {
		scores := buffer[:0]
		for k := range w.options {
			scores = append(scores, w.options[k].score-w.options[k].cost[writer])
		}
		w.sure[writer] = int8(linear.Best(scores))
		if len(scores) > 1 && (w.heedsGrammar() || m.heedsContext(w, scores)) {
			w.sure[writer] = unsure
		}
	}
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
	if !line[i].open {
		return score
	}
	contextFeatures(set, line, i, o)
	if len(m.DenseContext) > 0 {
		return score + m.DenseContext.Score(set.Features)
	}
	return score + m.Context.Score(set.Features)
}
