package metrics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Runs are the statistics of one system's translations, by run and then by segment. Each run has its own seed.
type Runs [][]Stats

// A Comparison holds systems that were each tuned several times, as Clark et al. (2011) advise. A system's score is the
// mean of its runs, and its uncertainty covers both the choice of test sentences and the luck of tuning.
type Comparison struct {
	// Results compare each system with the first.
	Results []Result
	// Scores are by system and then by run.
	Scores [][]float64
	// errors are by system and sample: how far chance moved its score.
	errors [][]float64
}

// Compare scores the named systems, which all have the same number of runs, against that many references.
func Compare(m *Metric, names []string, systems []Runs, references int, b Bootstrap) Comparison {
	var c Comparison
	luck := luckOfRuns(len(systems[0]), b)
	for s, runs := range systems {
		scores, overSentences := make([]float64, len(runs)), make([]float64, b.Samples)
		for i, samples := range m.resample(runs, b) {
			scores[i] = m.Score(Sum(runs[i]))
			floats.AddScaled(overSentences, 1/float64(len(runs)), samples)
		}
		r := Result{System: names[s], Metric: m.name, Score: stat.Mean(scores, nil)}
		r.Signature = fmt.Sprintf("%s|bs:%d|seed:%d|runs:%d", m.Signature(references), b.Samples, b.Seed, len(runs))

		errors := centred(overSentences)
		for i, score := range scores {
			floats.AddScaled(errors, score-r.Score, luck[i])
		}
		r.Interval = new(intervalAbout(r.Score, errors))
		c.Results, c.Scores, c.errors = append(c.Results, r), append(c.Scores, scores), append(c.errors, errors)
		if s > 0 {
			observed, errors := c.difference(s, 0)
			c.Results[s].Difference = &Difference{
				names[0], observed, intervalAbout(observed, errors), shareAsFarOut(observed, errors),
			}
		}
	}
	return c
}

// luckOfRuns returns random weights, by run and sample. Applied to the runs' deviations from their mean, they give the
// error of that mean, by Student's t. Drawing the runs themselves again would understate it when they are few.
// All systems get the same weights, so luck that they share, by sharing their tuning, cancels in a difference.
func luckOfRuns(runs int, b Bootstrap) [][]float64 {
	random := rand.New(rand.NewPCG(b.Seed, math.MaxUint64))
	weights := make([][]float64, runs)
	for range b.Samples {
		var chiSquared float64
		for range runs - 1 {
			chiSquared += math.Pow(random.NormFloat64(), 2)
		}
		for i := range weights {
			var weight float64
			if runs > 1 {
				weight = random.NormFloat64() / math.Sqrt(float64(runs)*chiSquared)
			}
			weights[i] = append(weights[i], weight)
		}
	}
	return weights
}

func intervalAbout(score float64, errors []float64) [2]float64 {
	bounds := interval(errors)
	return [2]float64{score + bounds[0], score + bounds[1]}
}

func (c Comparison) difference(a, b int) (observed float64, errors []float64) {
	errors = floats.SubTo(make([]float64, len(c.errors[a])), c.errors[a], c.errors[b])
	return c.Results[a].Score - c.Results[b].Score, errors
}

// Apart reports which pairs of the given systems differ, such that the chance of any false claim among all pairs is at
// most the level. So it is safe to pick the best of them first, and ask afterwards.
func (c Comparison) Apart(systems []int, level float64) map[[2]int]bool {
	// Each pair is measured in widths of its own interval, and judged by the worst pair of each sample.
	worst, distances := make([]float64, len(c.errors[0])), map[[2]int]float64{}
	for i, a := range systems {
		for _, b := range systems[:i] {
			observed, errors := c.difference(a, b)
			bounds := interval(errors)
			width := max(bounds[1]-bounds[0], negligibleWidth)
			distances[[2]int{a, b}] = observed / width
			for sample, e := range errors {
				worst[sample] = max(worst[sample], math.Abs(e)/width)
			}
		}
	}
	apart := map[[2]int]bool{}
	for pair, distance := range distances {
		if shareAsFarOut(distance, worst) < level {
			apart[pair] = true
			slices.Reverse(pair[:])
			apart[pair] = true
		}
	}
	return apart
}

// negligibleWidth keeps two systems with the same output from dividing by zero.
const negligibleWidth = 1e-9
