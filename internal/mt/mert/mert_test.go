package mert

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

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
	task := Task{Metric: bleu}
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

func TestTuneFindsTheTellingFeature(t *testing.T) {
	task := noisyTask(t, 1)
	var rounds []Round
	task.Report = func(r Round) { rounds = append(rounds, r) }
	options := Options{Rounds: 8, NBest: 4, Restarts: 2, Seed: 1}
	best, err := Tune(t.Context(), task, decoder.DefaultWeights(), options)
	if err != nil {
		t.Fatal(err)
	}
	if rounds[0].Score > 85 || best.Score < 99 {
		t.Errorf("BLEU went from %.1f to %.1f, want from below 85 to 99 or more", rounds[0].Score, best.Score)
	}
	if best.Weights[decoder.Generalization] <= 0 {
		t.Errorf("a feature that never varies lost its weight: %v", best.Weights)
	}
	if again, _ := Tune(t.Context(), task, decoder.DefaultWeights(), options); again != best {
		t.Errorf("the same seed gave %v, then %v", best, again)
	}
}

func TestLineSearchBeatsAGridAndReportsItsTrueScore(t *testing.T) {
	for seed := range uint64(10) {
		task := noisyTask(t, seed)
		p := newPool(task.Metric, len(task.Judges))
		start := normalised(decoder.DefaultWeights())
		if _, err := p.grow(t.Context(), task, start, 10); err != nil {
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
	_, err := Tune(ctx, noisyTask(t, 1), decoder.DefaultWeights(), DefaultOptions())
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}
