package runner

import (
	"runtime"
	"testing"
)

func TestSlotsAndMachinesFollowFromTheFlags(t *testing.T) {
	flink, dataflow := Options{Name: Flink}, Options{Name: Dataflow}.with("num_workers", "3")
	for _, c := range []struct {
		options         Options
		slots, machines int
	}{
		{Options{}, runtime.GOMAXPROCS(0), 1},
		{Options{Name: Prism}.with("parallelism", "9"), runtime.GOMAXPROCS(0), 1},
		{flink, 1, 1},
		{flink.with("parallelism", "16"), 16, 16},
		{dataflow, 3, 3},
		{dataflow.with("max_num_workers", "50", "worker_machine_type", "n2-standard-16"), 800, 50},
		{dataflow.with("machine_type", "c3-highmem-8-lssd"), 24, 3},
		{dataflow.with("machine_type", "custom-6-3072"), 18, 3},
		{dataflow.with("machine_type", "e2-small"), 3, 3},
	} {
		if slots, machines := c.options.Slots(), c.options.Machines(); slots != c.slots || machines != c.machines {
			t.Errorf("%v has %d slots on %d machines, want %d on %d", c.options, slots, machines, c.slots, c.machines)
		}
	}
}
