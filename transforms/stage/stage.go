package stage

import (
	"context"
	"fmt"
	"runtime"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/io/store"
)

// Job is what all steps of a pipeline share.
type Job struct {
	// Scratch is a folder that belongs to one job on one input. See [Once].
	Scratch string
	// Cache is a folder that outlives the job, or empty for none. See [Cached].
	Cache string
	// Groups is the number of groups that a step's tasks are dealt into; 0 means one.
	Groups int
	// Workers limits how many tasks of a group run at once; 0 means one a core.
	Workers int
	// Label tells apart the uses of one step in progress reports.
	Label string
}

// Within returns the job as a part of it sees it: labelled, and with a scratch
// folder of its own.
func (j Job) Within(label string) Job {
	j.Scratch, j.Label = store.Join(j.Scratch, label), label
	return j
}

// Parallelism is how many tasks run at once here, and so how many cores a [Gather] step may use.
func (j Job) Parallelism() int {
	if j.Workers > 0 {
		return min(j.Workers, runtime.GOMAXPROCS(0))
	}
	return runtime.GOMAXPROCS(0)
}

// Step is a function that a pipeline can apply to its items, given parameters of type P.
type Step[P, In, Out any] struct {
	name    string
	gathers bool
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
	if st.gathers {
		return st.apply(s, job, params, items, allAtOnce)
	}
	return st.apply(s, job, params, items, oneByOne)
}

// ApplyByKey adds a [Gather] step that runs once for each key, on the items of
// that key: a shuffle. Items must implement [Keyed]; results come in key order.
func (st Step[P, In, Out]) ApplyByKey(s beam.Scope, job Job, params P, items Items[In]) Items[Out] {
	if _, keyed := any(new(In)).(Keyed); !keyed || !st.gathers {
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
	dealt := beam.ParDo(s, &dealFn{Groups: max(job.Groups, 1), Batching: mode}, items.col)
	if mode == allAtOnce {
		dealt = beam.Flatten(s, dealt, beam.ParDo(s, wakeFn, beam.Impulse(s)))
	}
	work := &workFn{Step: st.name, Job: mustEncode(job), Params: mustEncode(params), Batching: mode}
	return Items[Out]{beam.ParDo(s, work, beam.GroupByKey(s, dealt))}
}

// A binder fixes a step's job and parameters, giving the function that does one task.
type binder func(job Job, params []byte) (func(context.Context, []element) ([]element, error), error)

// steps is written only while packages initialise.
var steps = map[string]binder{}

func define[P, In, Out any](name string, run func(context.Context, Job, P, []In) ([]Out, error)) {
	if _, taken := steps[name]; taken {
		panic(fmt.Sprintf("stage: two steps are named %q", name))
	}
	steps[name] = func(job Job, encoded []byte) (func(context.Context, []element) ([]element, error), error) {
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
