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

// Outcomes returns the number of morphemes that the model predicts, with <unk> and </s>.
func (m *Model) Outcomes() int { return m.weights.Outcomes() }

// Features returns the number of weights.
func (m *Model) Features() int { return m.weights.Features() }

// AppendScores appends a score for each morpheme, and one for the sentence's end.
func (m *Model) AppendScores(dst []ngram.TokenScore, tree parsetree.Tree) []ngram.TokenScore {
	predictor := m.weights.NewPredictor()
	for contexts, outcome := range m.extractor.Events(tree) {
		if !m.weights.Predicts(outcome) {
			outcome = unknown
		}
		logProb := max(math.Log10(predictor.Probability(contexts, outcome)), ngram.Impossible)
		dst = append(dst, ngram.TokenScore{LogProb: logProb, OOV: outcome == unknown})
	}
	return dst
}
