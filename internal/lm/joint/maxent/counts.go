package maxent

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
)

// A Count says how often an outcome was seen in a context.
type Count struct {
	Context Context
	Outcome uint32
	N       uint32
}

func compareCounts(a, b Count) int {
	pack := func(high, low uint32) uint64 { return uint64(high)<<32 | uint64(low) }
	x, y := &a.Context, &b.Context
	if x.Question != y.Question || x.Answers[0] != y.Answers[0] {
		return cmp.Compare(pack(x.Question, x.Answers[0]), pack(y.Question, y.Answers[0]))
	}
	if x.Answers != y.Answers {
		return slices.Compare(x.Answers[1:], y.Answers[1:])
	}
	return cmp.Compare(a.Outcome, b.Outcome)
}

// Sum sorts counts by context and outcome, and adds up those of one feature, in place.
func Sum(counts []Count) ([]Count, error) {
	slices.SortFunc(counts, compareCounts)
	summed := counts[:0]
	for _, count := range counts {
		last := len(summed) - 1
		switch {
		case last < 0 || summed[last].Context != count.Context || summed[last].Outcome != count.Outcome:
			summed = append(summed, count)
		case summed[last].N > math.MaxUint32-count.N:
			return nil, errors.New("a feature occurs more than 4 billion times: train on less text")
		default:
			summed[last].N += count.N
		}
	}
	return summed, nil
}

// DropRare removes from summed counts, in place, the contexts seen fewer than least times.
func DropRare(counts []Count, least int64) []Count {
	kept := counts[:0]
	for group := range byContext(counts) {
		var total int64
		for _, count := range group {
			total += int64(count.N)
		}
		if total >= least {
			kept = append(kept, group...)
		}
	}
	return kept
}

// byContext yields the runs of counts that share a context.
func byContext(counts []Count) iter.Seq[[]Count] {
	return func(yield func([]Count) bool) {
		for len(counts) > 0 {
			end := 1
			for end < len(counts) && counts[end].Context == counts[0].Context {
				end++
			}
			if !yield(counts[:end]) {
				return
			}
			counts = counts[end:]
		}
	}
}

// Untrained returns a model with a zero weight for each feature counted, and in
// the prior for each outcome. classOf gives the outcomes' classes, numbered
// without gaps. The counts of one context lie together; they are reordered.
func Untrained(classOf []uint32, counts []Count) (*Model, error) {
	prior := make([]Count, len(classOf))
	for outcome := range prior {
		prior[outcome].Outcome = uint32(outcome)
	}
	var b Builder
	if err := b.addContext(classOf, prior); err != nil {
		return nil, err
	}
	for group := range byContext(counts) {
		if err := b.addContext(classOf, group); err != nil {
			return nil, err
		}
	}
	return b.Build()
}

func (b *Builder) addContext(classOf []uint32, group []Count) error {
	slices.SortFunc(group, func(x, y Count) int {
		return cmp.Or(cmp.Compare(classOf[x.Outcome], classOf[y.Outcome]), cmp.Compare(x.Outcome, y.Outcome))
	})
	for i, count := range group {
		class := classOf[count.Outcome]
		if i == 0 || class != b.class {
			if err := b.Add(Weight{Context: count.Context, Class: class, Outcome: WholeClass}); err != nil {
				return err
			}
		}
		if err := b.Add(Weight{Context: count.Context, Class: class, Outcome: count.Outcome}); err != nil {
			return err
		}
	}
	return nil
}
