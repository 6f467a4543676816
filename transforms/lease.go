package transforms

import (
	"context"

	"github.com/wasl-nlp/wasl/transforms/internal/shared"
)

// A lease is a DoFn's hold on a model that all DoFns of a worker share.
type lease[T any] struct {
	model   T
	release func() error
}

// take opens the model of some options, unless this DoFn or another has it already.
func take[T any, Options comparable](
	ctx context.Context, l *lease[T], options Options, open func(context.Context, Options) (T, error),
) (_ T, err error) {
	if l.release == nil {
		l.model, l.release, err = shared.Acquire(options, func() (T, error) { return open(ctx, options) })
	}
	return l.model, err
}

// end may be called whether or not the model was taken.
func (l *lease[T]) end() error {
	release := l.release
	*l = lease[T]{}
	if release == nil {
		return nil
	}
	return release()
}
