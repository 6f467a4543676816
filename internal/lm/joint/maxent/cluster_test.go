package maxent

import (
	"runtime"
	"testing"
)

func TestClusteringTakesMemoryInStepWithTheCounts(t *testing.T) {
	const outcomes = 100_000
	counts := make([]Count, outcomes)
	for i := range counts {
		counts[i] = Count{Context: Context{Question: 1}, Outcome: uint32(i), N: 1}
		counts[i].Context.Answers[0] = uint32(i)
		if i%100 == 0 {
			counts[i].N = leastClustered
		}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	Cluster(outcomes, counts, 1)
	runtime.ReadMemStats(&after)
	// A dense table of contexts by classes would take 1,270 bytes for each.
	if each := (after.TotalAlloc - before.TotalAlloc) / outcomes; each > 200 {
		t.Errorf("clustering took %d bytes for each count", each)
	}
}
