package joint

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
)

// A Weight is a feature and its value, spelled out.
type Weight struct {
	Question string // empty for the prior
	Answers  string // one for each fact of the question, joined by spaces
	Class    int32
	Morpheme string  // empty for the weight of the whole class
	Value    float32 // on the scale of natural logarithms
}

// Weights yields the prior's weights, which list each class and its morphemes,
// and then those of one context after another.
func (m *Model) Weights() iter.Seq[Weight] {
	return func(yield func(Weight) bool) {
		var context maxent.Context
		var spelled Weight
		for w := range m.weights.Weights() {
			if w.Context != context {
				context = w.Context
				spelled.Question, spelled.Answers = m.extractor.spell(context)
			}
			spelled.Class, spelled.Morpheme, spelled.Value = int32(w.Class), "", w.Value
			if w.Outcome != maxent.WholeClass {
				spelled.Morpheme = m.extractor.vocabulary.symbols[w.Outcome]
			}
			if !yield(spelled) {
				return
			}
		}
	}
}

func (e *Extractor) spell(context maxent.Context) (question, answers string) {
	var symbols []string
	for i := range e.questions.facts[context.Question-1] {
		symbols = append(symbols, e.vocabulary.symbols[context.Answers[i]])
	}
	return e.questions.names[context.Question-1], strings.Join(symbols, " ")
}

// A Loader makes a Model of weights that come as Model.Weights yields them.
type Loader struct {
	extractor Extractor
	weights   maxent.Builder
	last      Weight
	context   maxent.Context // of last
}

// NewLoader returns a Loader for a model that asks the given questions.
func NewLoader(questions Questions) *Loader {
	return &Loader{extractor: Extractor{questions: questions, vocabulary: newVocabulary()}}
}

// Add adds the next weight.
func (l *Loader) Add(w Weight) error {
	if w.Question != l.last.Question || w.Answers != l.last.Answers {
		if err := l.openContext(w); err != nil {
			return err
		}
	}
	l.last = w
	outcome := uint32(maxent.WholeClass)
	if w.Morpheme != "" {
		outcome = l.extractor.vocabulary.intern(w.Morpheme)
	}
	return l.weights.Add(maxent.Weight{Context: l.context, Class: uint32(w.Class), Outcome: outcome, Value: w.Value})
}

func (l *Loader) openContext(w Weight) error {
	questions := l.extractor.questions
	number := slices.Index(questions.names, w.Question)
	if number < 0 || strings.Count(w.Answers, " ") != len(questions.facts[number])-1 {
		return fmt.Errorf("%.60q is no answer to a question of this model (%.60q)", w.Answers, w.Question)
	}
	l.context = maxent.Context{Question: uint32(number + 1)}
	for i, answer := range strings.Split(w.Answers, " ") {
		l.context.Answers[i] = l.extractor.vocabulary.intern(answer)
	}
	return nil
}

// Model returns the model and uses the Loader up.
func (l *Loader) Model() (*Model, error) {
	weights, err := l.weights.Build()
	if err != nil {
		return nil, err
	}
	if !weights.Predicts(unknown) || !weights.Predicts(end) {
		return nil, errors.New("the model has no weight for <unk> or for </s>")
	}
	return &Model{&l.extractor, weights}, nil
}
