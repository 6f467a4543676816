// Package linear is log-linear models over hashed binary features: compact
// weights that are used straight from a file's bytes, and a learner for them.
package linear

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// Feature is the hash of a fact about the thing being scored.
type Feature uint64

// With returns the conjunction of a feature and one more fact. Stored models depend on this hash.
func (f Feature) With(fact uint64) Feature {
	const (
		offset     = 0x632be59bd9b4e019 // keeps zeros from hashing to zero
		multiplier = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	)
	return Feature(foldHalves(((bits.RotateLeft64(uint64(f), 23) ^ fact) + offset) * multiplier))
}

// foldHalves brings the well-mixed upper half of a product into the lower, which chooses the weight.
func foldHalves(h uint64) uint64 { return h ^ h>>32 }

// Set collects features. Each Add takes the next template number, so the same
// fact means different things in different places; a conditional template must
// therefore come last in its group.
type Set struct {
	Features []Feature
	template Feature
}

// Reset empties the set and starts the templates of the given group.
func (s *Set) Reset(group uint64) {
	s.Features = s.Features[:0]
	s.Group(group)
}

// Group starts the templates of another group, keeping the features so far.
func (s *Set) Group(group uint64) { s.template = Feature(0).With(group) }

// Add adds the next template's feature for a pair of facts.
func (s *Set) Add(a, b uint64) {
	s.template++
	s.Features = append(s.Features, s.template.With(a).With(b))
}

// Bit turns a condition into a fact.
func Bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// Pair joins two facts into one.
func Pair(a, b uint64) uint64 { return uint64(Feature(a).With(b)) }

// MaxClasses is the most classes that AddTo and Classify tell apart.
const MaxClasses = 32

// A weight is a little-endian int16 in units of 1/scale nat. Integer sums make
// every machine choose alike.
const (
	scale      = 256
	weightSize = 2
)

// Weights holds a power of two of weights, then MaxClasses more so that a row of
// classes can start at any of them.
type Weights []byte

// Validate reports whether w has a size that a Learner gives.
func (w Weights) Validate() error {
	if n := len(w)/weightSize - MaxClasses; n <= 0 || n&(n-1) != 0 {
		return errors.New("the weights have the wrong size")
	}
	return nil
}

func (w Weights) mask() Feature { return Feature(len(w)/weightSize - MaxClasses - 1) }

// Score returns the sum of the features' weights, in nats.
func (w Weights) Score(features []Feature) float32 {
	var sum int32
	mask := w.mask()
	for _, f := range features {
		sum += int32(int16(binary.LittleEndian.Uint16(w[(f&mask)*weightSize:])))
	}
	return float32(sum) / scale
}

// AddTo adds the features' weights for each class to its score.
func (w Weights) AddTo(scores []float32, features []Feature) {
	var sums [MaxClasses / 4]fourSums
	mask, used := w.mask(), min((len(scores)+3)/4, len(sums))
	var buffer [64]uint64
	rows := buffer[:0]
	for _, f := range features[:min(len(features), len(buffer))] {
		rows = append(rows, uint64(f&mask)*weightSize)
	}
	prefetch.Elements(w, rows)
	for _, f := range features {
		row := (*[MaxClasses * weightSize]byte)(w[(f&mask)*weightSize:])
		for i := range used {
			sums[i].add(binary.LittleEndian.Uint64(row[8*i : 8*i+8]))
		}
	}
	for class := range scores {
		scores[class] += float32(sums[class/4].total(class%4, len(features))) / scale
	}
}

// fourSums adds up the weights of four classes at a time, with two sums of 32 bits in each word. Every weight is made
// unsigned by a bias, so that no sum borrows from its neighbour.
type fourSums [2]uint64 // classes 0 and 2, and classes 1 and 3

const bias = 0x8000

// add adds four weights of 16 bits.
func (s *fourSums) add(weights uint64) {
	const signBits, everyOther = 0x8000800080008000, 0x0000ffff0000ffff
	biased := weights ^ signBits
	s[0] += biased & everyOther
	s[1] += biased >> 16 & everyOther
}

// total returns one class's sum, given the number of additions.
func (s *fourSums) total(class, additions int) int {
	return int(uint32(s[class%2]>>(class/2*32))) - bias*additions
}

// Best returns the index of the first highest score.
func Best(scores []float32) int {
	best := 0
	for i, score := range scores {
		if score > scores[best] {
			best = i
		}
	}
	return best
}
