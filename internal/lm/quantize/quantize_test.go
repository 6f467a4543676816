package quantize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func quantizerOf(values []float32, centres int) *Quantizer {
	h := new(Histogram)
	for _, value := range values {
		h.Add(value)
	}
	return h.Quantizer(centres)
}

func TestFewValuesStayExact(t *testing.T) {
	got := quantizerOf([]float32{-0.5, 0.25, -99, -0.5, -3}, 256).Centres
	if want := []float32{-99, -3, -0.5, 0.25}; !slices.Equal(got, want) {
		t.Errorf("centres = %v, want %v", got, want)
	}
}

func TestErrorIsNearTheOptimumDespiteAnOutlier(t *testing.T) {
	random, values := rand.New(rand.NewPCG(1, 2)), []float32{-99}
	for range 100000 {
		values = append(values, -4*random.Float32())
	}
	q := quantizerOf(values, 65)
	var squares float64
	for _, value := range values {
		squares += math.Pow(float64(q.Centres[q.Code(value)]-value), 2)
	}
	// Equal steps are best for evenly spread values, and their error is step / √12.
	got, best := math.Sqrt(squares/float64(len(values))), 4.0/64/math.Sqrt(12)
	if got > 1.05*best {
		t.Errorf("the error is %v, and the least possible %v", got, best)
	}
}
