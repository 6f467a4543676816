package stage

import (
	"cmp"
	"context"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn1x2[element, int64, element](&dealFn{})
	register.DoFn4x1[context.Context, int64, func(*element) bool, func(element), error](&workFn{})
	register.Function1x2(wakeFn)
}

// batching says which elements form one task.
type batching = int

const (
	oneByOne batching = iota
	allAtOnce
	byKey
)

// dealFn gives each element its group, in turn so that groups are of one size.
type dealFn struct {
	Groups   int
	Batching batching
}

func (fn *dealFn) ProcessElement(e element) (int64, element) {
	var turn int64
	switch fn.Batching {
	case oneByOne:
		for _, index := range e.Position {
			turn += index
		}
	case byKey:
		turn = e.Key
	}
	return turn % int64(fn.Groups), e
}

// wakeFn emits an element without a position, so that a step which gathers
// nothing still runs.
func wakeFn(_ []byte) (int64, element) { return 0, element{} }

// workFn does the tasks of the groups in a bundle. It takes the next group as soon as all tasks of the last have
// started, so a worker's cores stay busy however small the groups are, and even if it gets one bundle at a time.
type workFn struct {
	Step        string
	Job, Params []byte
	Batching    batching

	bundle *bundle
}

func (fn *workFn) StartBundle(context.Context, func(element)) { fn.bundle = nil }

func (fn *workFn) ProcessElement(ctx context.Context, _ int64, group func(*element) bool, emit func(element)) error {
	if fn.bundle == nil {
		job, err := decode[Job](fn.Job)
		if err != nil {
			return err
		}
		run, err := steps[fn.Step](job, fn.Params)
		if err != nil {
			return err
		}
		fn.bundle = newBundle(ctx, job, fn.Step, run)
	}
	if !fn.bundle.start(fn.tasks(drain(group))) {
		return fn.FinishBundle(ctx, emit)
	}
	return nil
}

func (fn *workFn) FinishBundle(ctx context.Context, emit func(element)) error {
	b := fn.bundle
	if b == nil {
		return nil
	}
	fn.bundle = nil
	results, err := b.finish(ctx)
	if err != nil {
		return failure(err)
	}
	for _, result := range results {
		emit(result)
	}
	return nil
}

type task struct {
	position []int64
	items    []element
}

func (fn *workFn) tasks(elements []element) []task {
	var tasks []task
	switch fn.Batching {
	case oneByOne:
		for i, e := range elements {
			tasks = append(tasks, task{e.Position, elements[i : i+1]})
		}
	case allAtOnce:
		tasks = []task{{items: slices.DeleteFunc(elements, func(e element) bool { return len(e.Position) == 0 })}}
	case byKey:
		slices.SortStableFunc(elements, func(a, b element) int { return cmp.Compare(a.Key, b.Key) })
		for i, e := range elements {
			if i == 0 || e.Key != elements[i-1].Key {
				tasks = append(tasks, task{position: []int64{e.Key}})
			}
			last := &tasks[len(tasks)-1]
			last.items = append(last.items, e)
		}
	}
	return tasks
}
