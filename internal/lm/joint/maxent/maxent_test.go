package maxent

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const testOutcomes = 30

type sample struct {
	contexts []Context
	outcome  uint32
}

// samples draws a chain in which an outcome is usually of the other parity than
// the one before. Outcome 0 never occurs.
func samples(n int) []sample {
	random := rand.New(rand.NewPCG(7, 7))
	var all []sample
	for last, older := uint32(1), uint32(1); len(all) < n; {
		outcome := 1 + random.Uint32N(testOutcomes-1)
		if outcome%2 != last%2 || random.IntN(20) == 0 {
			all = append(all, sample{contextsAfter(older, last), outcome})
			last, older = outcome, last
		}
	}
	return all
}

func contextsAfter(older, last uint32) []Context {
	return []Context{{1, [6]uint32{last}}, {2, [6]uint32{last, older}}, {3, [6]uint32{older % 3}}}
}

func countsOf(t testing.TB, all []sample) []Count {
	var counts []Count
	for _, s := range all {
		for _, context := range s.contexts {
			counts = append(counts, Count{context, s.outcome, 1})
		}
	}
	counts, err := Sum(counts)
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func trainerFor(t testing.TB, all []sample) *Trainer {
	counts := countsOf(t, all)
	m, err := Untrained(Cluster(testOutcomes, counts, 1), counts)
	if err != nil {
		t.Fatal(err)
	}
	trainer := NewTrainer(m)
	for _, s := range all {
		trainer.Add(s.contexts, s.outcome)
	}
	return trainer
}

func trained(t testing.TB, all []sample, settings Training) *Trainer {
	trainer := trainerFor(t, all)
	if err := trainer.Train(t.Context(), settings, func(int) {}); err != nil {
		t.Fatal(err)
	}
	return trainer
}

var quickly = Training{Epochs: 2, Rate: 0.5, L2: 0.5}

// objective is what training minimises, computed from predictions alone.
func objective(m *Model, all []sample, l2 float64) (sum float64) {
	predictor := m.NewPredictor()
	for _, s := range all {
		sum -= math.Log(predictor.Probability(s.contexts, s.outcome))
	}
	for w := range m.Weights() {
		sum += l2 / 2 * float64(w.Value) * float64(w.Value)
	}
	return sum
}

// wholeGradient adds up the gradients that the optimiser follows.
func wholeGradient(p *problem, l2 float32) []float64 {
	sum := make([]float64, len(p.layer.weights))
	for _, e := range p.events {
		residuals := p.residuals(nil, e)
		for _, block := range p.blocksOf(e) {
			for i, g := range p.gradient(make([]float32, e.choices), residuals, block, l2) {
				sum[int(p.layer.starts[block])+i] += float64(g)
			}
		}
	}
	return sum
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	const step = 1.0 / 256
	all := samples(120)
	trainer := trained(t, all, quickly)
	for _, p := range []*problem{&trainer.classes, &trainer.members} {
		for i, analytic := range wholeGradient(p, float32(quickly.L2)) {
			weight := &p.layer.weights[i]
			at := func(value float32) float64 {
				defer func(was float32) { *weight = was }(*weight)
				*weight = value
				return objective(trainer.model, all, quickly.L2)
			}
			numeric := (at(*weight+step) - at(*weight-step)) / (2 * step)
			if math.Abs(analytic-numeric) > 1e-4 {
				t.Fatalf("weight %d: gradient %v, finite difference %v", i, analytic, numeric)
			}
		}
	}
}

func TestTrainingApproachesTheOptimum(t *testing.T) {
	trainer := trained(t, samples(120), Training{Epochs: 3000, Rate: 0.5, L2: 0.5})
	for _, p := range []*problem{&trainer.classes, &trainer.members} {
		gradient := wholeGradient(p, 0.5)
		if steepest := max(slices.Max(gradient), -slices.Min(gradient)); steepest > 0.02 {
			t.Errorf("a gradient of %v is left", steepest)
		}
	}
}

func TestProbabilitiesSumToOneInAnyContext(t *testing.T) {
	predictor := trained(t, samples(2000), quickly).model.NewPredictor()
	for history := range uint32(40 * 40) { // some were never seen
		var sum float64
		for outcome := range uint32(testOutcomes) {
			sum += predictor.Probability(contextsAfter(history/40, history%40), outcome)
		}
		if math.Abs(sum-1) > 1e-12 {
			t.Fatalf("history %d: the probabilities sum to %v", history, sum)
		}
	}
}

func TestClustersFollowTheContexts(t *testing.T) {
	classOf := Cluster(testOutcomes, countsOf(t, samples(5000)), 1)
	for a := range classOf {
		for b := range a {
			if classOf[a] == classOf[b] && (a%2 != b%2 || b == 0) {
				t.Errorf("%d and %d share a class", a, b)
			}
		}
	}
}

func TestWeightsRebuildTheSameModelEveryTime(t *testing.T) {
	all := samples(500)
	m := trained(t, all, quickly).model
	var b Builder
	for w := range trained(t, all, quickly).model.Weights() {
		if err := b.Add(w); err != nil {
			t.Fatal(err)
		}
	}
	rebuilt, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if got, want := objective(rebuilt, all, 1), objective(m, all, 1); got != want {
		t.Errorf("the rebuilt model's objective is %v, want %v", got, want)
	}
}

func TestMisplacedWeightsAreRefused(t *testing.T) {
	after := Context{Question: 1}
	class, member := Weight{Outcome: WholeClass}, Weight{Outcome: 5}
	for name, weights := range map[string][]Weight{
		"no prior":        {{Context: after, Outcome: WholeClass}},
		"no class":        {member},
		"class skipped":   {class, member, {Class: 2, Outcome: WholeClass}},
		"outcome twice":   {class, member, member},
		"unknown outcome": {class, member, {Context: after, Outcome: WholeClass}, {Context: after, Outcome: 6}},
		"context twice":   {class, member, {Context: after, Outcome: WholeClass}, {Class: 1, Outcome: WholeClass}},
		"not a number":    {class, {Value: float32(math.NaN())}},
	} {
		var b Builder
		for i, w := range weights {
			if err := b.Add(w); (err != nil) != (i == len(weights)-1) {
				t.Errorf("%s: weight %d gives %v", name, i, err)
			}
		}
	}
}

func TestCountsAreSummedAndRareContextsDropped(t *testing.T) {
	a, b := Context{Question: 1}, Context{1, [6]uint32{0, 0, 1}}
	counts, err := Sum([]Count{{b, 1, 1}, {a, 2, 1}, {a, 1, 1}, {a, 2, 3}})
	if want := []Count{{a, 1, 1}, {a, 2, 4}}; err != nil || !slices.Equal(DropRare(counts, 2), want) {
		t.Errorf("got %v, %v; want %v", counts, err, want)
	}
	if _, err := Sum([]Count{{a, 1, math.MaxUint32}, {a, 1, 1}}); err == nil {
		t.Error("a count wrapped around")
	}
}

func TestTrainingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := trainerFor(t, samples(50)).Train(ctx, quickly, func(int) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
