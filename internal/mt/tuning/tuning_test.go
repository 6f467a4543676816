package tuning

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
)

// noisyTask has translations that get worse as their LanguageModel feature falls; the other features are noise.
func noisyTask(t *testing.T, seed uint64) Task {
	t.Helper()
	bleu, err := metrics.New("bleu", metrics.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const reference = "a b c d e f g h i j"
	random := rand.New(rand.NewPCG(seed, 0))
	task := Task{BLEU: bleu}
	var candidates [][]decoder.Translation
	for range 30 {
		var list []decoder.Translation
		for errs := range 10 {
			c := decoder.Translation{Text: strings.Repeat("x ", errs) + reference[2*errs:]}
			for feature := range decoder.Generalization {
				c.Features[feature] = 2 * random.NormFloat64()
			}
			c.Features[decoder.LanguageModel] = -float64(errs)
			list = append(list, c)
		}
		candidates = append(candidates, list)
		task.Judges = append(task.Judges, bleu.Against([]string{reference}))
	}
	task.Translator = func(weights decoder.Vector) func(int, int) []decoder.Translation {
		return func(sentence, n int) []decoder.Translation {
			return slices.SortedFunc(slices.Values(candidates[sentence]), func(a, b decoder.Translation) int {
				return cmp.Compare(weights.Dot(&b.Features), weights.Dot(&a.Features))
			})[:min(n, 10)]
		}
	}
	return task
}

func tune(t *testing.T, task Task, options Options, runs int) []Round {
	t.Helper()
	rounds, err := Tune(t.Context(), task, decoder.DefaultWeights(), options, runs)
	if err != nil {
		t.Fatal(err)
	}
	return rounds
}

func TestTuneFindsTheTellingFeature(t *testing.T) {
	for _, tuner := range []Tuner{MIRA, MERT} {
		task := noisyTask(t, 1)
		var rounds []Round
		task.Report = func(r Round) { rounds = append(rounds, r) }
		best := tune(t, task, Options{Tuner: tuner, Rounds: 8, NBest: 4, Restarts: 2, Seed: 1}, 1)[0]
		if rounds[0].Score > 85 || best.Score < 99 {
			t.Errorf("%s: BLEU went from %.1f to %.1f, want from below 85 to 99", tuner, rounds[0].Score, best.Score)
		}
		if best.Weights[decoder.Generalization] <= 0 {
			t.Errorf("%s: a feature that never varies lost its weight: %v", tuner, best.Weights)
		}
	}
}

func TestSeedsTunedTogetherGiveWhatEachGivesAlone(t *testing.T) {
	for _, tuner := range []Tuner{MIRA, MERT} {
		options := Options{Tuner: tuner, Rounds: 3, NBest: 3, Restarts: 1, Seed: 4}
		together := tune(t, noisyTask(t, 1), options, 2)
		options.Seed++
		if alone := tune(t, noisyTask(t, 1), options, 1)[0]; alone != together[1] || alone == together[0] {
			t.Errorf("%s: seed 5 gave %v alone, and seeds 4 and 5 gave %v", tuner, alone, together)
		}
	}
}

func TestMIRADependsOnTheSeedFarLessThanMERT(t *testing.T) {
	spread := func(tuner Tuner) (widest float64) {
		runs := tune(t, noisyTask(t, 2), Options{Tuner: tuner, Rounds: 3, NBest: 10, Restarts: 2}, 4)
		first := normalised(runs[0].Weights)
		for _, r := range runs[1:] {
			other := normalised(r.Weights)
			widest = max(widest, floats.Distance(first[:], other[:], 1))
		}
		return widest
	}
	if mira, mert := spread(MIRA), spread(MERT); mira > mert/10 {
		t.Errorf("the weights of four seeds lie %v apart with MIRA and %v with MERT", mira, mert)
	}
}

func TestLineSearchBeatsAGridAndReportsItsTrueScore(t *testing.T) {
	for seed := range uint64(10) {
		task := noisyTask(t, seed)
		p := newPool(task)
		start := normalised(decoder.DefaultWeights())
		if _, err := p.grow(t.Context(), start, 10); err != nil {
			t.Fatal(err)
		}
		direction := normalised(randomDirection(p.freeFeatures(), rand.New(rand.NewPCG(seed, 1))))
		search := newLineSearch(p, start)
		search.improve(direction)
		if direct := newLineSearch(p, search.at.weights).at.score; direct != search.at.score {
			t.Errorf("seed %d: reported %v, but the weights score %v", seed, search.at.score, direct)
		}
		for step := -maxStep; step < maxStep; step += maxStep / 100 {
			if score := newLineSearch(p, moved(start, direction, step)).at.score; score > search.at.score {
				t.Fatalf("seed %d: step %v scores %v, above the search's %v", seed, step, score, search.at.score)
			}
		}
	}
}

func TestTuneStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Tune(ctx, noisyTask(t, 1), decoder.DefaultWeights(), DefaultOptions(), 1)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
