package linear

import (
	"encoding/binary"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
)

// Gradients smaller than this are not applied, which skips most of the work on
// easy examples and leaves most weights at zero.
const negligible = 1e-3

// damping keeps the first step of a rare feature in proportion to its gradient.
const damping = 0.1

// Learner maximises conditional likelihood by AdaGrad. Products are rounded
// explicitly, because a fused multiply-add would change the result by processor.
type Learner struct {
	cells  []cell
	mask   Feature
	rate   float32
	scores []float32
	owners []hashtable.Fingerprint // the last feature to change each cell; only for Sparse
}

type cell struct{ weight, squares float32 }

// NewLearner returns a learner with room for at least size weights.
func NewLearner(size int, rate float32) *Learner {
	size = powerOfTwoFrom(max(size, 1024))
	return &Learner{cells: make([]cell, size+MaxClasses), mask: Feature(size - 1), rate: rate}
}

func powerOfTwoFrom(n int) int { return 1 << bits.Len(uint(n-1)) }

// Resume returns a learner that starts from w, with room for at least size weights.
func Resume(w Weights, size int, rate float32) *Learner {
	l := NewLearner(max(size, int(w.mask())+1), rate)
	for i := range l.mask + 1 {
		l.cells[i].weight = w.Score([]Feature{i})
	}
	return l
}

// Candidate is one answer to an example.
type Candidate struct {
	Features []Feature
	Prior    float32 // a part of the score that is not learnt
	Right    bool
}

// Rank learns to put the right candidates first. If several are right, it is
// their total probability that rises.
func (l *Learner) Rank(candidates []Candidate) {
	l.scores = l.scores[:0]
	for _, c := range candidates {
		score := c.Prior
		for _, f := range c.Features {
			score += l.cells[f&l.mask].weight
		}
		l.scores = append(l.scores, score)
	}
	Softmax(l.scores)
	var right float32
	for i, c := range candidates {
		if c.Right {
			right += l.scores[i]
		}
	}
	for i, c := range candidates {
		gradient := -l.scores[i]
		if c.Right {
			gradient += l.scores[i] / right
		}
		l.step(c.Features, 0, gradient)
	}
}

// Classify learns that the features mean the class right, one of classes, and
// returns the class it would have chosen before.
func (l *Learner) Classify(features []Feature, classes, right int, weight float32) int {
	var buffer [MaxClasses]float32
	scores := buffer[:classes]
	for _, f := range features {
		for class, c := range l.cells[f&l.mask:][:classes] {
			scores[class] += c.weight
		}
	}
	guess := Best(scores)
	Softmax(scores)
	scores[right]--
	for class, excess := range scores {
		l.step(features, class, -excess*weight)
	}
	return guess
}

func (l *Learner) step(features []Feature, class int, gradient float32) {
	if gradient > -negligible && gradient < negligible {
		return
	}
	for _, f := range features {
		c := &l.cells[int(f&l.mask)+class]
		c.squares += float32(gradient * gradient)
		c.weight += float32(l.rate*gradient) / float32(math.Sqrt(float64(c.squares+damping)))
		if l.owners != nil {
			l.owners[f&l.mask] = hashtable.FingerprintOf(uint64(f))
		}
	}
}

// Weights returns what has been learnt.
func (l *Learner) Weights() Weights {
	w := make(Weights, 0, len(l.cells)*weightSize)
	for _, c := range l.cells {
		w = binary.LittleEndian.AppendUint16(w, rounded(c.weight))
	}
	return w
}

// rounded returns a weight as it is stored.
func rounded(weight float32) uint16 {
	return uint16(int16(min(max(math.Round(float64(weight)*scale), math.MinInt16), math.MaxInt16)))
}

// Softmax turns scores into probabilities, none of them zero.
func Softmax(scores []float32) {
	top, sum := scores[Best(scores)], float32(0)
	for i, score := range scores {
		scores[i] = float32(math.Exp(float64(max(score-top, -40))))
		sum += scores[i]
	}
	for i := range scores {
		scores[i] /= sum
	}
}

// Epochs yields each of the examples once an epoch, in an order that is shuffled
// but the same on every run.
func Epochs[T any](epochs int, examples []T) iter.Seq[T] {
	return func(yield func(T) bool) {
		random := rand.New(rand.NewPCG(1, 2))
		for range epochs {
			for _, i := range random.Perm(len(examples)) {
				if !yield(examples[i]) {
					return
				}
			}
		}
	}
}
