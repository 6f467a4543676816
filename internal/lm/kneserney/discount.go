package kneserney

import "fmt"

// Frequencies counts the n-grams of one order by adjusted count: index 1 to 4
// for those counts, and the last for all higher ones.
type Frequencies [6]uint64

func (f *Frequencies) observe(adjusted uint64) { f[min(adjusted, uint64(len(f)-1))]++ }

func (f *Frequencies) add(other Frequencies) {
	for count, n := range other {
		f[count] += n
	}
}

// Discounts holds what is taken from an adjusted count of 1, of 2, and of 3 or more.
type Discounts [3]float64

// Fallback is used for an order whose counts give no valid discounts.
var Fallback = Discounts{0.5, 1, 1.5}

// NewDiscounts applies equation 26 of Chen and Goodman. Where that has no valid
// solution it returns Fallback and an error that says why.
func NewDiscounts(n Frequencies) (Discounts, error) {
	var d Discounts
	for count := 1; count <= len(d); count++ {
		if n[count] == 0 {
			return Fallback, fmt.Errorf("none has the adjusted count %d", count)
		}
	}
	y := float64(n[1]) / float64(n[1]+2*n[2])
	for i := range d {
		count := float64(i + 1)
		d[i] = count - (count+1)*y*float64(n[i+2])/float64(n[i+1])
		if d[i] < 0 {
			return Fallback, fmt.Errorf("the discount for the adjusted count %d would be %.3g", i+1, d[i])
		}
	}
	return d, nil
}

func (d *Discounts) apply(adjusted uint64) float64 {
	if adjusted == 0 {
		return 0
	}
	return float64(adjusted) - d[min(adjusted, 3)-1]
}

// mass sums the counts that follow one context.
type mass struct {
	total, pruned uint64
	kept          [4]uint64 // the number of n-grams by adjusted count, up to 3 or more
}

func (m *mass) add(adjusted uint64, keep bool) {
	m.total += adjusted
	if keep {
		m.kept[min(adjusted, 3)]++
	} else {
		m.pruned += adjusted
	}
}

// backoff returns the weight of the lower order: what discounting and pruning
// took away. The conversions keep the sum from being fused, which would make
// the last bit depend on the processor.
func (m *mass) backoff(d *Discounts) float64 {
	taken := float64(d[0]*float64(m.kept[1])) + float64(d[1]*float64(m.kept[2])) + float64(d[2]*float64(m.kept[3]))
	return (taken + float64(m.pruned)) / float64(m.total)
}

// interpolate returns u(w|c) + b(c)·p(w|c′).
func (m *mass) interpolate(discounted, backoff, lower float64) float64 {
	return discounted/float64(m.total) + float64(backoff*lower)
}
