package stage

import (
	"cmp"
	"runtime"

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
	// Workers limits how many tasks run at once in a process; 0 means one a core.
	Workers int
	// Waiting is how many more may be under way, to keep the cores busy while tasks wait for a store.
	Waiting int
	// Label tells apart the uses of one step in progress reports and traces.
	Label string
	// Slots is how many tasks can run at once on all workers; 0 means as many as here.
	// It decides how finely work is cut, never what is written.
	Slots int
	// Trace is a folder in which workers record their tasks for [WriteTrace], or empty for none.
	Trace string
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

func (j Job) slots() int { return cmp.Or(j.Slots, j.Parallelism()) }

func (j Job) lanes() int { return j.Parallelism() + min(j.Waiting, j.Parallelism()) }

// Tasks returns into how many tasks some work is best cut, given the least that is worth a task and the
// most that fits in one, all in the same unit.
func (j Job) Tasks(work, least, most int64) int {
	slots := j.slots()
	// A few slots get several tasks each, or one would often wait for another's last task.
	const perSlot, few = 4, 32
	wanted := int64(max(slots, min(perSlot*slots, few)))
	return int(max(min(wanted, work/least), (work+most-1)/most, 1))
}
