package linear

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// Sparse holds the weights of some features, and gives the others none. In Weights, a feature that was never seen gets
// another's weight, and that noise matters where most features are rare.
type Sparse hashtable.Ordered

// Validate reports whether s has the layout that a Learner gives.
func (s Sparse) Validate() error { return hashtable.Ordered(s).Validate(weightSize) }

// Score returns the sum of the features' weights, in nats.
func (s Sparse) Score(features []Feature) float32 {
	var buffer [32]uint64
	homes := buffer[:0]
	for _, f := range features[:min(len(features), len(buffer))] {
		homes = append(homes, uint64(hashtable.Ordered(s).Home(hashtable.FingerprintOf(uint64(f)))))
	}
	prefetch.Elements(s, homes)
	var sum int32
	for _, f := range features {
		if weight := hashtable.Ordered(s).Find(hashtable.FingerprintOf(uint64(f))); weight != nil {
			sum += int32(int16(binary.LittleEndian.Uint16(weight)))
		}
	}
	return float32(sum) / scale
}

// NewSparseLearner is NewLearner for a learner that ranks, and whose result is taken with Sparse.
func NewSparseLearner(size int, rate float32) *Learner {
	l := NewLearner(size, rate)
	l.owners = make([]hashtable.Fingerprint, len(l.cells))
	return l
}

// Sparse returns the n weights that matter most: those that are large, and those that are often used.
func (l *Learner) Sparse(n int) Sparse {
	var used []int
	for i, c := range l.cells {
		if rounded(c.weight) != 0 {
			used = append(used, i)
		}
	}
	size := func(i int) float64 {
		return math.Abs(float64(l.cells[i].weight)) * math.Sqrt(math.Sqrt(float64(l.cells[i].squares)+damping))
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
	weights := map[hashtable.Fingerprint]uint16{}
	for _, i := range used[:min(n, len(used))] {
		weights[l.owners[i]] = rounded(l.cells[i].weight)
	}
	return Sparse(hashtable.NewOrdered(weights, weightSize, binary.LittleEndian.PutUint16))
}
