package stage

import (
	"slices"
	"sync"
)

// lanes are the places in which this process runs tasks. All bundles share them, so that a worker which
// is given several at once keeps to its cores and its memory.
var lanes = struct {
	*sync.Cond
	busy    []bool
	running int
}{Cond: sync.NewCond(new(sync.Mutex))}

// enterLane waits until fewer than limit tasks are running, and returns the first free lane.
func enterLane(limit int) int {
	lanes.L.Lock()
	defer lanes.L.Unlock()
	for lanes.running >= limit {
		lanes.Wait()
	}
	lanes.running++
	if !slices.Contains(lanes.busy, false) {
		lanes.busy = append(lanes.busy, false)
	}
	lane := slices.Index(lanes.busy, false)
	lanes.busy[lane] = true
	return lane
}

func leaveLane(lane int) {
	lanes.L.Lock()
	defer lanes.L.Unlock()
	lanes.running--
	lanes.busy[lane] = false
	lanes.Broadcast()
}
