package distribution

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestPercentilesAreWithinABinOfTheSortedValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hundredths := rapid.SliceOfN(rapid.IntRange(-5000, 90000), 1, 300).Draw(t, "hundredths")
		all, odd := Histogram{}, Histogram{}
		for i, value := range hundredths {
			[]Histogram{all, odd}[i%2].Add(float64(value) / 100)
		}
		all.Merge(odd)
		slices.Sort(hundredths)
		for _, percent := range []int{0, 1, 50, 99, 100} {
			rank := max(int(math.Ceil(float64(len(hundredths)*percent)/100))-1, 0)
			got, want := all.Percentile(percent), float64(hundredths[rank])/100
			if math.Abs(got-want) > math.Abs(want)/64 || percent%100 == 0 && got != want {
				t.Fatalf("percentile %d is %v, want %v", percent, got, want)
			}
		}
	})
}
