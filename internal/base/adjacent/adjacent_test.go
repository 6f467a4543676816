package adjacent

import (
	"slices"
	"testing"
)

func TestRunsSplitWhereTheKeyChanges(t *testing.T) {
	parity := func(n *int) int { return *n % 2 }
	got := slices.Collect(Runs([]int{1, 3, 2, 5, 7}, parity))
	if want := [][]int{{1, 3}, {2}, {5, 7}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := slices.Collect(Runs(nil, parity)); got != nil {
		t.Errorf("no items give %v", got)
	}
}
