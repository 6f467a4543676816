package exchange

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/transforms/stage"
)

// fanIn is how many terms one task of a [Sum] adds up.
const fanIn = 4

// A Term is one task's part of a sum. Terms with neighbouring indexes are added first.
type Term[T any] struct {
	Index int
	Value T
}

// ShuffleKey makes a Term [stage.Keyed].
func (t Term[T]) ShuffleKey() int { return t.Index / fanIn }

// Values returns the values of some terms.
func Values[T any](terms []Term[T]) []T {
	values := make([]T, len(terms))
	for i, term := range terms {
		values[i] = term.Value
	}
	return values
}

// A Sum adds up terms in a tree of tasks, so that the step which needs their total has only a few left to add.
type Sum[T any] struct {
	step stage.Step[struct{}, Term[T], Term[T]]
}

// NewSum defines a sum. Like a step it is a package-level variable. The index tells apart the tasks of a round.
func NewSum[T any](name string, add func(ctx context.Context, job stage.Job, index int, values []T) (T, error)) Sum[T] {
	run := func(ctx context.Context, job stage.Job, _ struct{}, terms []Term[T]) ([]Term[T], error) {
		index := terms[0].ShuffleKey()
		sum, err := add(ctx, job, index, Values(terms))
		return []Term[T]{{index, sum}}, err
	}
	return Sum[T]{stage.Gather(name, run)}
}

// Narrow adds as many rounds to a pipeline as the job's slots call for: none on a laptop.
func (sum Sum[T]) Narrow(s beam.Scope, job stage.Job, terms stage.Items[Term[T]]) stage.Items[Term[T]] {
	const fewSlots = 16
	if job.Slots <= fewSlots {
		return terms
	}
	for round, left := 1, job.Slots; left > fanIn; round, left = round+1, left/fanIn {
		name := fmt.Sprint("round ", round)
		terms = sum.step.ApplyByKey(s.Scope(name), within(job, name), struct{}{}, terms)
	}
	return terms
}
