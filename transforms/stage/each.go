package stage

import (
	"context"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() { register.DoFn3x1[context.Context, element, func(element), error](&eachFn{}) }

// Each defines a step that turns each item into any number of results right where the item is. It is no
// task and no barrier, so it suits only what takes no time, such as picking a field.
func Each[P, In, Out any](name string, convert func(P, In) []Out) Step[P, In, Out] {
	step := FlatMap(name, func(_ context.Context, _ Job, params P, item In) ([]Out, error) {
		return convert(params, item), nil
	})
	step.light = true
	return step
}

type eachFn struct {
	Step   string
	Params []byte
	run    taskFunc
}

func (fn *eachFn) Setup() (err error) {
	fn.run, err = steps[fn.Step](Job{}, fn.Params)
	return err
}

func (fn *eachFn) ProcessElement(ctx context.Context, e element, emit func(element)) error {
	results, err := fn.run(ctx, []element{e})
	for _, result := range results {
		result.Position = slices.Concat(e.Position, result.Position)
		emit(result)
	}
	return err
}

func applyInPlace(s beam.Scope, step string, params []byte, col beam.PCollection) beam.PCollection {
	return beam.ParDo(s, &eachFn{Step: step, Params: params}, col)
}
