package metrics

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Bootstrap says how a test set is resampled (Koehn, 2004).
type Bootstrap struct {
	Samples int    `yaml:"samples"`
	Seed    uint64 `yaml:"seed"`
}

// DefaultBootstrap returns the usual setting.
func DefaultBootstrap() Bootstrap { return Bootstrap{Samples: 1000, Seed: 12345} }

// resample returns each system's score on each sample.
func (m *Metric) resample(systems [][]Stats, b Bootstrap) [][]float64 {
	scores := make([][]float64, len(systems))
	for s := range scores {
		scores[s] = make([]float64, b.Samples)
	}
	if len(systems[0]) == 0 {
		return scores
	}
	inParallel(b.Samples, func(sample int) {
		for s, segments := range systems {
			// Every system starts from the same state, which pairs the draws.
			random := rand.New(rand.NewPCG(b.Seed, uint64(sample)))
			total := make(Stats, len(segments[0]))
			for range segments {
				total.Add(segments[random.IntN(len(segments))])
			}
			scores[s][sample] = m.Score(total)
		}
	})
	return scores
}

// interval returns the range of the middle 95% of the samples.
func interval(samples []float64) [2]float64 {
	sorted := slices.Sorted(slices.Values(samples))
	tail := len(sorted) / 40
	return [2]float64{sorted[tail], sorted[len(sorted)-1-tail]}
}

// pValue centres the sampled differences on zero, as the null hypothesis has
// them, and counts those at least as far out as the observed one.
func pValue(observed float64, differences []float64) float64 {
	return shareAsFarOut(observed, centred(differences))
}

func centred(samples []float64) []float64 {
	errors := slices.Clone(samples)
	floats.AddConst(-stat.Mean(samples, nil), errors)
	return errors
}

func shareAsFarOut(observed float64, errors []float64) float64 {
	extreme := 1
	for _, e := range errors {
		if math.Abs(e) >= math.Abs(observed) {
			extreme++
		}
	}
	return float64(extreme) / float64(len(errors)+1)
}
