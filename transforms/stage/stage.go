package stage

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
)

// Step is a function that a pipeline can apply to its items, given parameters of type P.
type Step[P, In, Out any] struct {
	name    string
	gathers bool
	light   bool
}

// Map defines a step that turns each item into one result.
func Map[P, In, Out any](name string, run func(context.Context, Job, P, In) (Out, error)) Step[P, In, Out] {
	return FlatMap(name, func(ctx context.Context, job Job, params P, item In) ([]Out, error) {
		result, err := run(ctx, job, params, item)
		return []Out{result}, err
	})
}

// FlatMap defines a step that turns each item into any number of results.
func FlatMap[P, In, Out any](name string, run func(context.Context, Job, P, In) ([]Out, error)) Step[P, In, Out] {
	define(name, func(ctx context.Context, job Job, params P, items []In) ([]Out, error) {
		return run(ctx, job, params, items[0])
	})
	return Step[P, In, Out]{name: name}
}

// Gather defines a step that sees all items at once, in order. It is a
// barrier, and runs once even if there are no items.
func Gather[P, In, Out any](name string, run func(context.Context, Job, P, []In) ([]Out, error)) Step[P, In, Out] {
	define(name, run)
	return Step[P, In, Out]{name: name, gathers: true}
}

// Apply adds the step to a pipeline.
func (st Step[P, In, Out]) Apply(s beam.Scope, job Job, params P, items Items[In]) Items[Out] {
	switch {
	case st.light:
		return Items[Out]{applyInPlace(s.Scope(st.name), st.name, mustEncode(params), items.col)}
	case st.gathers:
		return st.apply(s, job, params, items, allAtOnce)
	}
	return st.apply(s, job, params, items, oneByOne)
}

// ApplyByKey adds a [Gather] step that runs once for each key, on the items of
// that key: a shuffle. Items must implement [Keyed]; results come in key order.
func (st Step[P, In, Out]) ApplyByKey(s beam.Scope, job Job, params P, items Items[In]) Items[Out] {
	if !isKeyed[In]() || !st.gathers {
		panic(fmt.Sprintf("stage: %q must be a Gather step over Keyed items", st.name))
	}
	return st.apply(s, job, params, items, byKey)
}

// Keyed is an item that says which task of a shuffle it goes to.
type Keyed interface {
	// ShuffleKey is not negative.
	ShuffleKey() int
}

func (st Step[P, In, Out]) apply(s beam.Scope, job Job, params P, items Items[In], mode batching) Items[Out] {
	s = s.Scope(st.name)
	job.Slots = job.slots() // so that a task which runs again on another machine cuts its work alike
	dealt := beam.ParDo(s, &dealFn{Groups: max(job.Groups, 1), Batching: mode}, items.col)
	if mode == allAtOnce {
		dealt = beam.Flatten(s, dealt, beam.ParDo(s, wakeFn, beam.Impulse(s)))
	}
	work := &workFn{Step: st.name, Job: mustEncode(job), Params: mustEncode(params), Batching: mode}
	return Items[Out]{beam.ParDo(s, work, beam.GroupByKey(s, dealt))}
}

// A binder fixes a step's job and parameters, giving the function that does one task.
type binder func(job Job, params []byte) (taskFunc, error)

type taskFunc func(context.Context, []element) ([]element, error)

// steps is written only while packages initialise.
var steps = map[string]binder{}

func define[P, In, Out any](name string, run func(context.Context, Job, P, []In) ([]Out, error)) {
	if _, taken := steps[name]; taken {
		panic(fmt.Sprintf("stage: two steps are named %q", name))
	}
	steps[name] = func(job Job, encoded []byte) (taskFunc, error) {
		params, err := decode[P](encoded)
		return func(ctx context.Context, batch []element) ([]element, error) {
			items, err := unpackAll[In](batch)
			if err != nil {
				return nil, err
			}
			results, err := run(ctx, job, params, items)
			if err != nil {
				return nil, err
			}
			return packAll(results)
		}, err
	}
}
