// Package quantize chooses a few values to stand for many, so that the squared error is small.
package quantize

import (
	"cmp"
	"math"
	"slices"
)

// A histogram has a bin for each float32's sign, exponent and first nine bits of
// mantissa. The values in a bin differ by less than 0.2%.
const (
	binBits = 18
	bins    = 1 << binBits
)

func binOf(value float32) uint32 { return math.Float32bits(value) >> (32 - binBits) }

// A Histogram gathers finite values.
type Histogram struct {
	bins [bins]moments
}

type moments struct{ count, sum float64 }

func (m moments) mean() float64 { return m.sum / m.count }

// Add counts a value.
func (h *Histogram) Add(value float32) {
	bin := &h.bins[binOf(value)]
	bin.count++
	bin.sum += float64(value)
}

// A Quantizer maps each value of a Histogram to one of at most 256 centres.
type Quantizer struct {
	Centres []float32 // in rising order
	codes   [bins]uint8
}

// Code returns the index of the centre that stands for a value.
func (q *Quantizer) Code(value float32) uint8 { return q.codes[binOf(value)] }

// Quantizer chooses at most so many centres. It starts with one cell for all
// values, and again and again makes the cut that lowers the squared error most. An
// outlier such as −99 thus gets a centre of its own, and values that are few stay exact.
func (h *Histogram) Quantizer(centres int) *Quantizer {
	var filled []int
	for bin, m := range h.bins[:] {
		if m.count > 0 {
			filled = append(filled, bin)
		}
	}
	slices.SortStableFunc(filled, func(a, b int) int { return cmp.Compare(h.bins[a].mean(), h.bins[b].mean()) })
	q := &Quantizer{}
	if len(filled) == 0 {
		return q
	}
	cells := []cell{h.newCell(filled)}
	for len(cells) < centres {
		best := 0
		for i, c := range cells {
			if c.gain > cells[best].gain {
				best = i
			}
		}
		c := cells[best]
		if c.gain == 0 {
			break
		}
		cells = slices.Replace(cells, best, best+1, h.newCell(c.bins[:c.cut]), h.newCell(c.bins[c.cut:]))
	}
	for code, c := range cells {
		q.Centres = append(q.Centres, float32(c.mean()))
		for _, bin := range c.bins {
			q.codes[bin] = uint8(code)
		}
	}
	return q
}

// A cell is the bins that one centre stands for, and the best place to cut them in two.
type cell struct {
	moments
	bins []int
	cut  int
	gain float64 // the fall in squared error
}

func (h *Histogram) newCell(bins []int) cell {
	c := cell{bins: bins}
	for _, bin := range bins {
		c.count += h.bins[bin].count
		c.sum += h.bins[bin].sum
	}
	var below moments
	for i, bin := range bins[:len(bins)-1] {
		below.count += h.bins[bin].count
		below.sum += h.bins[bin].sum
		above := moments{c.count - below.count, c.sum - below.sum}
		distance := above.mean() - below.mean()
		if gain := below.count * above.count / c.count * distance * distance; gain > c.gain {
			c.cut, c.gain = i+1, gain
		}
	}
	return c
}
