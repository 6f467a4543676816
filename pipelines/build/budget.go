package build

import (
	"cmp"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// DefaultMemory is what a process may use unless told otherwise.
const DefaultMemory Bytes = 4 << 30

const (
	leastMemory = 16 << 20
	// With less than leastPerTask for each core, fewer tasks run at once.
	leastPerTask = 192 << 20
	// chunkGrowth leaves room for a chunk's analysed words, which take about ten times its size.
	chunkGrowth  = 48
	largestChunk = 16 << 20
)

// budget divides the memory of a process among its tasks. It changes how a job
// is done, never what it writes.
type budget struct {
	workers    int
	taskBytes  int64
	chunkBytes int64
	// cacheBytes is for the analyser, which all tasks share.
	cacheBytes int64
}

func newBudget(memory Bytes, options runner.Options) (budget, error) {
	total := int64(cmp.Or(memory, DefaultMemory))
	if total < leastMemory {
		return budget{}, fault.Invalid.Errorf("%s of memory is too little: give at least %s, with its unit",
			humanize.IBytes(uint64(total)), humanize.IBytes(leastMemory))
	}
	b := budget{workers: int(max(total/leastPerTask, 1)), cacheBytes: total / 4}
	if options.Groups() == 1 { // on a cluster, this machine's cores say nothing
		b.workers = min(b.workers, runtime.GOMAXPROCS(0))
	}
	b.taskBytes = total / int64(b.workers)
	b.chunkBytes = min(b.taskBytes/chunkGrowth, largestChunk)
	return b, nil
}

func (b budget) job(scratch string, options runner.Options) stage.Job {
	return stage.Job{Scratch: scratch, Groups: options.Groups(), Workers: b.workers}
}
