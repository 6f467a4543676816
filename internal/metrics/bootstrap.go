package metrics

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Bootstrap says how a test set is resampled (Koehn, 2004).
type Bootstrap struct {
	Samples int    `yaml:"samples"`
	Seed    uint64 `yaml:"seed"`
}

// DefaultBootstrap returns the usual setting.
func DefaultBootstrap() Bootstrap { return Bootstrap{Samples: 1000, Seed: 12345} }

// An Estimate is a value on the whole test set, with its 95% interval.
type Estimate struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// A Comparison is one system's result beside the baseline's.
type Comparison struct {
	Score Estimate
	// Difference is the system's score less the baseline's.
	Difference Estimate
	// P is the two-sided chance of so large a difference between equally good systems.
	P float64
}

// Compare scores systems, as Collect returns them, on the same resampled test
// sets. The first is the baseline. There must be at least one sample, and the
// result depends on the seed but not on the number of cores.
func (m *Metric) Compare(systems [][]Stats, b Bootstrap) []Comparison {
	if len(systems) == 0 {
		return nil
	}
	samples := m.resample(systems, b)
	baseline := m.Score(Sum(systems[0]))
	comparisons := make([]Comparison, len(systems))
	for s, segments := range systems {
		score := m.Score(Sum(segments))
		differences := make([]float64, b.Samples)
		for i := range differences {
			differences[i] = samples[s][i] - samples[0][i]
		}
		comparisons[s] = Comparison{
			Score:      estimate(score, samples[s]),
			Difference: estimate(score-baseline, differences),
			P:          pValue(score-baseline, differences),
		}
	}
	return comparisons
}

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

func estimate(value float64, samples []float64) Estimate {
	sorted := slices.Sorted(slices.Values(samples))
	tail := len(sorted) / 40
	return Estimate{Value: value, Low: sorted[tail], High: sorted[len(sorted)-1-tail]}
}

// pValue centres the sampled differences on zero, as the null hypothesis has
// them, and counts those at least as far out as the observed one.
func pValue(observed float64, differences []float64) float64 {
	mean := stat.Mean(differences, nil)
	extreme := 1
	for _, difference := range differences {
		if math.Abs(difference-mean) >= math.Abs(observed) {
			extreme++
		}
	}
	return float64(extreme) / float64(len(differences)+1)
}
