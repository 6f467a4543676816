// Package maxent is a conditional maximum-entropy model over many outcomes.
//
// A feature pairs a context, which is the answer to one question about the
// history, with an outcome seen after it. The output is factored by classes
// (Goodman, 2001), so that a prediction normalises over the classes and over one
// class's members, a few hundred terms, instead of over all outcomes:
//
//	p(outcome | history) = p(class | history) p(outcome | class, history)
package maxent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Context is a question's number and up to six answers. The zero Context is
// the prior, which holds always.
type Context struct {
	Question uint32
	Answers  [6]uint32
}

// A Model gives the probability of an outcome in some contexts. It is safe for
// concurrent use once trained.
type Model struct {
	contexts map[Context]uint32 // to its block in classes; the prior's is block 0
	// classes has a block for each context. members has a block for each
	// feature of classes, which is a context and a class.
	classes, members layer
	outcomes         [][]uint32 // the members of each class
	places           []place    // of each outcome
}

// A place is an outcome's class and its number among that class's members.
type place struct {
	class, member uint32
	known         bool
}

// A layer is a softmax with sparse weights. They come in blocks, and the score
// of a choice is the sum of its weights in the blocks that are active.
type layer struct {
	starts  []uint32 // of each block
	choices []uint32 // rising within a block
	weights []float32
}

func (l *layer) addBlock() { l.starts = append(l.starts, uint32(len(l.choices))) }

func (l *layer) addFeature(choice uint32, weight float32) {
	l.choices, l.weights = append(l.choices, choice), append(l.weights, weight)
}

// bounds returns the range of a block's features.
func (l *layer) bounds(block uint32) (from, to uint32) {
	if int(block)+1 == len(l.starts) {
		return l.starts[block], uint32(len(l.choices))
	}
	return l.starts[block], l.starts[block+1]
}

// softmax returns, in dst's memory, the probabilities of n choices.
func (l *layer) softmax(dst []float64, n int, blocks []uint32) []float64 {
	dst = append(dst[:0], make([]float64, n)...)
	for _, block := range blocks {
		from, to := l.bounds(block)
		weights := l.weights[from:to]
		for i, choice := range l.choices[from:to] {
			dst[choice] += float64(weights[i])
		}
	}
	var sum float64
	highest := floats.Max(dst)
	for i, score := range dst {
		dst[i] = math.Exp(score - highest)
		sum += dst[i]
	}
	floats.Scale(1/sum, dst)
	return dst
}

// Predicts reports whether the model has an outcome.
func (m *Model) Predicts(outcome uint32) bool {
	return int(outcome) < len(m.places) && m.places[outcome].known
}

// Outcomes returns the number of outcomes.
func (m *Model) Outcomes() (n int) {
	for _, members := range m.outcomes {
		n += len(members)
	}
	return n
}

// Features returns the number of weights.
func (m *Model) Features() int { return len(m.classes.weights) + len(m.members.weights) }

// appendClassBlocks appends the blocks of the prior and of the contexts that the model knows.
func (m *Model) appendClassBlocks(dst []uint32, contexts []Context) []uint32 {
	dst = append(dst, 0)
	for _, context := range contexts {
		if block := m.contexts[context]; block != 0 {
			dst = append(dst, block)
		}
	}
	return dst
}

// appendMemberBlocks appends the blocks of those contexts that have seen the class.
func (m *Model) appendMemberBlocks(dst, classBlocks []uint32, class uint32) []uint32 {
	for _, block := range classBlocks {
		from, to := m.classes.bounds(block)
		if i, ok := slices.BinarySearch(m.classes.choices[from:to], class); ok {
			dst = append(dst, from+uint32(i))
		}
	}
	return dst
}

// A Predictor holds the working memory of one goroutine's predictions.
type Predictor struct {
	model                     *Model
	classBlocks, memberBlocks []uint32
	probabilities             []float64
}

// NewPredictor returns a Predictor for the model.
func (m *Model) NewPredictor() *Predictor { return &Predictor{model: m} }

// Probability returns the probability of an outcome that the model predicts.
func (p *Predictor) Probability(contexts []Context, outcome uint32) float64 {
	m, at := p.model, p.model.places[outcome]
	p.classBlocks = m.appendClassBlocks(p.classBlocks[:0], contexts)
	p.probabilities = m.classes.softmax(p.probabilities, len(m.outcomes), p.classBlocks)
	ofClass := p.probabilities[at.class]

	p.memberBlocks = m.appendMemberBlocks(p.memberBlocks[:0], p.classBlocks, at.class)
	p.probabilities = m.members.softmax(p.probabilities, len(m.outcomes[at.class]), p.memberBlocks)
	return ofClass * p.probabilities[at.member]
}
