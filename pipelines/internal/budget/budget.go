// Package budget divides a job's slots and memory among its tasks. It changes how a job is done, never what it writes.
package budget

import (
	"cmp"
	"math"
	"runtime"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// DefaultMemory is what a process may use unless told otherwise.
const DefaultMemory = 4 << 30

const (
	leastMemory = 16 << 20
	// With less than leastPerTask for each core, fewer tasks run at once.
	leastPerTask = 192 << 20
	// chunkGrowth leaves room for a chunk's analysed words, which take about ten times its size.
	chunkGrowth  = 48
	largestChunk = 16 << 20
	mostSlots    = 1 << 20
)

// A Budget is what a job's tasks may use.
type Budget struct {
	// Slots tasks run at once on all workers, and Workers of them in one process.
	Slots, Workers int
	// TaskBytes is the memory of one task, and ChunkBytes the most text that it should be given.
	TaskBytes, ChunkBytes int64
	// CacheBytes is for the analyser, which all tasks of a process share.
	CacheBytes int64

	groups int
}

// New divides the memory of a process. If memory or slots is 0, it takes the default, or what the runner's flags say.
func New(memory int64, slots int, options runner.Options) (Budget, error) {
	memory = cmp.Or(memory, DefaultMemory)
	if memory < leastMemory {
		return Budget{}, fault.Invalid.Errorf("%s of memory is too little: give at least %s, with its unit",
			humanize.IBytes(uint64(max(memory, 0))), humanize.IBytes(leastMemory))
	}
	if slots < 0 || slots > mostSlots {
		return Budget{}, fault.Invalid.Errorf("%d slots are not possible: "+
			"give the number of cores of all workers together", slots)
	}
	b := Budget{Slots: cmp.Or(slots, options.Slots()), CacheBytes: memory / 4}
	var cores int
	cores, b.groups = layOut(b.Slots, options)
	b.Workers = int(min(max(memory/leastPerTask, 1), int64(cores)))
	b.TaskBytes = memory / int64(b.Workers)
	b.ChunkBytes = min(b.TaskBytes/chunkGrowth, largestChunk)
	return b, nil
}

// layOut returns how many cores a worker has at most, and how many groups keep them all busy.
func layOut(slots int, options runner.Options) (cores, groups int) {
	machines := options.Machines()
	switch strings.ToLower(options.Name) {
	case runner.Dataflow:
		return options.Slots() / machines, options.Groups()
	case runner.Flink:
		if slots <= machines {
			return math.MaxInt, options.Groups() // Flink's flags do not say
		}
		return (slots + machines - 1) / machines, max(options.Groups(), slots)
	}
	return runtime.GOMAXPROCS(0), options.Groups()
}

// Job returns a job within the budget.
func (b Budget) Job(scratch string) stage.Job {
	job := stage.Job{Scratch: scratch, Groups: b.groups, Workers: b.Workers, Slots: b.Slots}
	if !store.IsLocal(scratch) {
		job.Waiting = b.Workers // most tasks need less than half of TaskBytes, and the others say so
	}
	return job
}
