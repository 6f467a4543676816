package runner

import (
	"cmp"
	"runtime"
	"strconv"
	"strings"
)

// assumedWorkers stands in for the size of a Dataflow job that leaves it to the service.
const assumedWorkers = 8

// Slots returns how many tasks can run at once on all workers, as far as the flags tell: this machine's cores
// for direct and prism, the parallelism for Flink, and the workers times their cores for Dataflow.
func (o Options) Slots() int {
	switch o.name() {
	case Flink:
		return o.Machines()
	case Dataflow:
		return o.Machines() * coresOf(o.machineType())
	}
	return runtime.GOMAXPROCS(0)
}

// Machines returns how many workers there are, each with a memory budget of its own.
func (o Options) Machines() int {
	switch o.name() {
	case Flink:
		return max(o.number("parallelism"), 1)
	case Dataflow:
		return cmp.Or(o.number("max_num_workers"), o.number("num_workers"), assumedWorkers)
	}
	return 1
}

// Groups returns how many groups a step's tasks are best dealt into.
func (o Options) Groups() int {
	// Runners give groups to workers by hash: with a few each, none stays idle.
	const groupsPerWorker = 4
	switch o.name() {
	case Prism:
		return max(o.number("parallelism"), 2)
	case Flink, Dataflow:
		return max(groupsPerWorker*o.Machines(), o.Slots()/2)
	}
	return 1
}

func (o Options) machineType() string {
	return cmp.Or(o.Flags["worker_machine_type"], o.Flags["machine_type"])
}

// coresOf reads a Compute Engine machine type, whose first number counts its cores: n2-standard-16,
// c3-highmem-8-lssd, n2-custom-6-3072. A type without one, such as e2-small, counts as one core.
func coresOf(machineType string) int {
	for part := range strings.SplitSeq(machineType, "-") {
		if cores, err := strconv.Atoi(part); err == nil && cores > 0 {
			return cores
		}
	}
	return 1
}
