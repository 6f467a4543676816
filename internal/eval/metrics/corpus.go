package metrics

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// References are the human translations of a test set: one whole translation
// in each element, all with the same number of segments.
type References [][]string

// NoReference fills the place of a reference that a segment lacks. Every segment has the first.
const NoReference = "\x00"

// VariableReferences is the number of references where some segments have more than others.
const VariableReferences = -1

// Of returns every reference for one segment.
func (r References) Of(segment int) []string {
	references := make([]string, 0, len(r))
	for i, translation := range r {
		if i == 0 || translation[segment] != NoReference {
			references = append(references, translation[segment])
		}
	}
	return references
}

// CountReferences returns how many references each segment has, or [VariableReferences].
func CountReferences(r References) int {
	if slices.ContainsFunc(r, func(translation []string) bool { return slices.Contains(translation, NoReference) }) {
		return VariableReferences
	}
	return len(r)
}

// Check reports whether the references fit a translation of that many segments.
func (r References) Check(segments int) error {
	if len(r) == 0 {
		return errors.New("there is no reference to score against")
	}
	for i, translation := range r {
		if len(translation) != segments {
			return fmt.Errorf("the translation has %d segments but reference %d has %d",
				segments, i+1, len(translation))
		}
	}
	return nil
}

// Collect returns the statistics of each segment of each system's translation,
// indexed by system and then by segment.
func (m *Metric) Collect(references References, systems ...[]string) ([][]Stats, error) {
	if len(systems) == 0 {
		return nil, nil
	}
	stats := make([][]Stats, len(systems))
	for s, translation := range systems {
		if err := references.Check(len(translation)); err != nil {
			return nil, err
		}
		stats[s] = make([]Stats, len(translation))
	}
	inParallel(len(systems[0]), func(segment int) {
		judge := m.Against(references.Of(segment))
		for s, translation := range systems {
			stats[s][segment] = judge(translation[segment])
		}
	})
	return stats, nil
}

// Corpus returns the score of one translation.
func (m *Metric) Corpus(references References, translation []string) (float64, error) {
	stats, err := m.Collect(references, translation)
	if err != nil {
		return 0, err
	}
	return m.Score(Sum(stats[0])), nil
}

// inParallel calls do for each index below n, on all cores.
func inParallel(n int, do func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	workers.Wait()
}
