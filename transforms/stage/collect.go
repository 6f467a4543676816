package stage

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/io/store"
)

// Collect brings a few items back to the program that runs the pipeline, by way
// of a scratch file of the given name. Call the function that it returns once
// the pipeline has run.
func Collect[T any](s beam.Scope, job Job, name string, items Items[T]) func(context.Context) ([]T, error) {
	path := store.Join(job.Scratch, "collected", name)
	collect.Apply(s, job, path, Items[opaque](items))
	return func(ctx context.Context) ([]T, error) {
		elements, err := readResult[[]element](ctx, path)
		if err != nil {
			return nil, err
		}
		return unpackAll[T](elements)
	}
}

// opaque is an item of any type, left as it travels.
type opaque element

func (o *opaque) unpack(e element) error {
	*o = opaque(e)
	return nil
}

var collect = Gather("collect results", func(
	ctx context.Context, _ Job, path string, items []opaque,
) ([]opaque, error) {
	_, err := Save(ctx, path, items)
	return nil, err
})
