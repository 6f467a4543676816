// Package distribution sums up any number of values in a few kilobytes. The result
// does not depend on how the values were divided among histograms, or on their order.
package distribution

import (
	"maps"
	"math"
	"slices"
)

// A Histogram counts finite values in bins that are at most 1.6% wide, by [BinOf].
type Histogram map[int32]Bin

// A Bin is the values that are close to each other.
type Bin struct {
	Count           int64
	Least, Greatest float64
}

// mantissaBits of a value, with its exponent and sign, choose its bin.
const mantissaBits = 6

// BinOf returns the bin of a value. Greater values have greater bins.
func BinOf(value float64) int32 {
	bin := int32(math.Float64bits(math.Abs(value)) >> (52 - mantissaBits))
	if value < 0 {
		return -bin
	}
	return bin
}

// Add counts a value.
func (h Histogram) Add(value float64) { h.addBin(BinOf(value), Bin{1, value, value}) }

// Merge adds the values of another histogram.
func (h Histogram) Merge(other Histogram) {
	for index, bin := range other {
		h.addBin(index, bin)
	}
}

func (h Histogram) addBin(index int32, bin Bin) {
	if old, ok := h[index]; ok {
		bin = Bin{old.Count + bin.Count, min(old.Least, bin.Least), max(old.Greatest, bin.Greatest)}
	}
	h[index] = bin
}

// Count returns the number of values.
func (h Histogram) Count() (count int64) {
	for _, bin := range h {
		count += bin.Count
	}
	return count
}

// Locate returns the bin of the value that has a rank, from 0 to below Count, and its rank within that bin.
func (h Histogram) Locate(rank int64) (index int32, within int64) {
	for _, index = range slices.Sorted(maps.Keys(h)) {
		if rank < h[index].Count {
			break
		}
		rank -= h[index].Count
	}
	return index, rank
}

// Percentile returns the least value that so many percent of all values do not exceed,
// to within the width of a bin. Percentiles 0 and 100 are exact.
func (h Histogram) Percentile(percent int) float64 {
	index, within := h.Locate(max((h.Count()*int64(percent)+99)/100-1, 0))
	bin := h[index]
	if within+1 >= bin.Count {
		return bin.Greatest
	}
	return bin.Least + (bin.Greatest-bin.Least)*float64(within)/float64(bin.Count-1)
}
