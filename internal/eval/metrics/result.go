package metrics

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// A Result is one system's score by one metric, as the commands print it.
type Result struct {
	System    string  `json:"system"`
	Metric    string  `json:"metric"`
	Score     float64 `json:"score"`
	Signature string  `json:"signature"`
	// Interval, of 95%, and Difference are there after resampling.
	Interval   *[2]float64 `json:"interval,omitempty"`
	Difference *Difference `json:"difference,omitempty"`
}

// A Difference is a system's score less the baseline's.
type Difference struct {
	Baseline string     `json:"baseline"`
	Score    float64    `json:"score"`
	Interval [2]float64 `json:"interval"`
	// P is the two-sided chance of so large a difference between equally good systems.
	P float64 `json:"p"`
}

// Results scores the named systems, as Collect returned them for that many
// references. Unless there are no samples, it compares each with the first on the
// same resampled test sets, which depend on the seed but not on the cores.
func (m *Metric) Results(names []string, systems [][]Stats, references int, b Bootstrap) []Result {
	results := make([]Result, len(systems))
	for s, segments := range systems {
		results[s] = Result{
			System: names[s], Metric: m.name, Score: m.Score(Sum(segments)), Signature: m.Signature(references),
		}
	}
	if b.Samples <= 0 || len(systems) == 0 {
		return results
	}
	samples := m.resample(systems, b)
	for s := range results {
		r := &results[s]
		r.Signature += fmt.Sprintf("|bs:%d|seed:%d", b.Samples, b.Seed)
		r.Interval = new(interval(samples[s]))
		if s > 0 {
			observed := r.Score - results[0].Score
			differences := floats.SubTo(make([]float64, b.Samples), samples[s], samples[0])
			r.Difference = &Difference{names[0], observed, interval(differences), pValue(observed, differences)}
		}
	}
	return results
}
