package kneserney

import (
	"math"
	"sync"
)

// logOfZero is how ARPA files write a probability of zero.
const logOfZero = -99

// logTable takes common logarithms to within 1e-9 several times faster than
// math.Log10, of which a model needs two for each n-gram. It holds the
// logarithm and the reciprocal of evenly spaced numbers from 1 to 2.
type logTable [1 << logTableBits]struct{ log, reciprocal float64 }

const logTableBits = 10

var logs = sync.OnceValue(func() *logTable {
	table := new(logTable)
	for i := range table {
		x := 1 + float64(i)/float64(len(table))
		// Rounding hides the last bits, in which processors differ.
		table[i].log, table[i].reciprocal = math.Round(math.Log10(x)*0x1p40)/0x1p40, 1/x
	}
	return table
})

// log10 returns the logarithm of a probability or a back-off, neither of which passes 1.
func (t *logTable) log10(x float64) float32 {
	if x >= 1-1e-9 {
		return 0
	}
	if x < 1e-99 {
		return logOfZero
	}
	const fractionBits, bias = 52, 1023
	bits := math.Float64bits(x)
	exponent := float64(int(bits>>fractionBits) - bias)
	fraction := math.Float64frombits(bits&(1<<fractionBits-1) | bias<<fractionBits)
	near := &t[bits>>(fractionBits-logTableBits)%(1<<logTableBits)]
	r := float64(fraction*near.reciprocal) - 1
	// Two terms of the series for ln(1+r) are enough, since r is below 1/1024.
	rest := float64(r * (math.Log10E - float64(r*(math.Log10E/2))))
	return float32(float64(exponent*(math.Ln2/math.Ln10)) + near.log + rest)
}
