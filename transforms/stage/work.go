package stage

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"golang.org/x/sync/errgroup"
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

// workFn does the tasks of one group.
type workFn struct {
	Step        string
	Job, Params []byte
	Batching    batching
}

func (fn *workFn) ProcessElement(ctx context.Context, _ int64, next func(*element) bool, emit func(element)) error {
	job, err := decode[Job](fn.Job)
	if err != nil {
		return err
	}
	run, err := steps[fn.Step](job, fn.Params)
	if err != nil {
		return err
	}
	tasks := fn.tasks(drain(next))
	ctx, group := startGroup(ctx, job, fn.Step, len(tasks))

	var emitting sync.Mutex
	workers, groupCtx := errgroup.WithContext(ctx)
	workers.SetLimit(job.lanes())
	for _, task := range tasks {
		workers.Go(func() error {
			results, err := fn.do(groupCtx, job, group, run, task)
			emitting.Lock()
			defer emitting.Unlock()
			for _, result := range results {
				result.Position = slices.Concat(task.position, result.Position)
				emit(result)
			}
			return err
		})
	}
	if err := cmp.Or(workers.Wait(), group.end(ctx, job)); err != nil {
		return failure(err)
	}
	return nil
}

// do runs one task when a lane is free, unless the group has failed by then.
func (fn *workFn) do(ctx context.Context, job Job, group *group, run taskFunc, t task) (results []element, _ error) {
	lane := enterLane(job.lanes())
	defer leaveLane(lane)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	event, err := measure(ctx, fn.Step, job.Label, lane, func(ctx context.Context) (err error) {
		defer recoverInto(&err, fn.Step)
		results, err = run(ctx, t.items)
		return err
	})
	group.taskEnded(event)
	return results, err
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
