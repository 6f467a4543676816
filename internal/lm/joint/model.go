package joint

import (
	"math"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A Model scores parse trees. It is safe for concurrent use.
type Model struct {
	extractor *Extractor
	weights   *maxent.Model
}

// Questions returns what the model asks.
func (m *Model) Questions() Questions { return m.extractor.questions }

// Outcomes returns the number of morphemes and parents that the model predicts, with <unk> and </s>.
func (m *Model) Outcomes() int { return m.weights.Outcomes() }

// Features returns the number of weights.
func (m *Model) Features() int { return m.weights.Features() }

// AppendScores appends a score for each morpheme, and one for the sentence's end. Where words and
// attributes are predicted, a word's first morpheme pays for them.
func (m *Model) AppendScores(dst []ngram.TokenScore, tree parsetree.Tree) []ngram.TokenScore {
	predictor := m.weights.NewPredictor()
	var logProb float64
	m.extractor.walk(tree, func(e event) {
		if !m.weights.Predicts(e.outcome) {
			e.outcome = unknown
		}
		logProb += math.Log10(predictor.Probability(e.contexts, e.outcome))
		if e.isLeaf {
			dst = append(dst, ngram.TokenScore{LogProb: max(logProb, ngram.Impossible), OOV: e.outcome == unknown})
			logProb = 0
		}
	})
	return dst
}
