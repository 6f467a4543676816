package rescore

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
)

// damaged makes lists of spoiled copies of their references. The decoder's score,
// 0.5 lm - 0.2 tm[0] + 0.1 tm[1], is mere noise, while "quality" counts the damage.
func damaged(t *testing.T, seed uint64, sentences, size int) *Judged {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	lists, texts := make([]nbest.List, sentences), make([][]string, sentences)
	reference := strings.Fields("a b c d e f g h i j k l")
	for s := range lists {
		for range size {
			words, errs := slices.Clone(reference), random.IntN(5)
			for _, i := range random.Perm(len(words))[:errs] {
				words[i] = "x"
			}
			lm, tm := 30*random.NormFloat64(), []float64{random.NormFloat64(), random.NormFloat64()}
			texts[s] = append(texts[s], strings.Join(words, " "))
			lists[s] = append(lists[s],
				nbest.Hypothesis{Score: 0.5*lm - 0.2*tm[0] + 0.1*tm[1], Features: []nbest.Feature{
					{Name: "lm", Values: []float64{lm}},
					{Name: "tm", Values: tm},
					{Name: "constant", Values: []float64{1}},
					{Name: "quality", Values: []float64{-0.001 * float64(errs)}},
					{Name: fmt.Sprint("sparse", errs), Values: []float64{1}},
				}})
		}
	}
	bleu, err := metrics.New("bleu", metrics.Options{})
	if err != nil {
		t.Fatal(err)
	}
	judged, err := Judge(lists, texts,
		metrics.References{slices.Repeat([]string{strings.Join(reference, " ")}, sentences)}, bleu)
	if err != nil {
		t.Fatal(err)
	}
	return judged
}

func tune(t *testing.T, j *Judged, how Tuning) Weights {
	t.Helper()
	weights, err := j.Tune(t.Context(), how)
	if err != nil {
		t.Fatal(err)
	}
	return weights
}

func TestTuningFindsTheUsefulFeatureWhateverItsScale(t *testing.T) {
	dev, test := damaged(t, 1, 60, 10), damaged(t, 2, 60, 10)
	baseline, oracle := test.Score(Weights{}.Choose(test.Lists)), test.Score(test.Oracle())
	for _, tuner := range []tuning.Tuner{tuning.MIRA, tuning.MERT} {
		weights := tune(t, dev, Tuning{Tuner: tuner})
		if tuned := test.Score(weights.Choose(test.Lists)); tuned < oracle-2 || baseline > oracle-20 {
			t.Errorf("%s on other lists: baseline %.2f, tuned %.2f, oracle %.2f", tuner, baseline, tuned, oracle)
		}
		if again := tune(t, dev, Tuning{Tuner: tuner}); !reflect.DeepEqual(again, weights) {
			t.Errorf("%s: the same seed gave %v and %v", tuner, weights, again)
		}
	}
}

func TestNeitherTunerFallsBelowAStart(t *testing.T) {
	dev := damaged(t, 1, 20, 10)
	score := func(w Weights) float64 { return dev.Score(w.Choose(dev.Lists)) }
	// Weights that luck favours on these lists, out of any search's reach from the decoder's.
	lucky, random := Weights{}, rand.New(rand.NewPCG(1, 0))
	for range 3000 {
		w := Weights{"lm": {-0.5}, "tm": {0.2 + 1e-3*random.NormFloat64(), -0.1 + 1e-3*random.NormFloat64()}}
		w["lm"][0] += 1e-4 * random.NormFloat64()
		if score(w) > score(lucky) {
			lucky = w
		}
	}
	for _, tuner := range []tuning.Tuner{tuning.MIRA, tuning.MERT} {
		got := score(tune(t, dev, Tuning{Tuner: tuner, Ignore: []string{"quality"}, Starts: []Weights{lucky}}))
		if got < score(lucky) {
			t.Errorf("%s reached %v from a start at %v", tuner, got, score(lucky))
		}
	}
}

func TestIgnoredAndSparseFeaturesGetNoWeight(t *testing.T) {
	dev := damaged(t, 1, 30, 5)
	weights := tune(t, dev, Tuning{Ignore: []string{"quality"}})
	if len(weights) != 3 || weights["quality"] != nil {
		t.Errorf("weights = %v, want lm, tm and constant", weights)
	}
	if got, baseline := dev.Score(weights.Choose(dev.Lists)), dev.Score(Weights{}.Choose(dev.Lists)); got < baseline {
		t.Errorf("tuning lowered BLEU from %v to %v", baseline, got)
	}
}

func TestCancellingUndoesTheDecodersWeight(t *testing.T) {
	dev := damaged(t, 1, 30, 5)
	if got := tune(t, dev, Tuning{Cancel: []string{"lm"}})["lm"][0]; math.Abs(got+0.5) > 1e-6 {
		t.Errorf("weight of lm = %v, want -0.5", got)
	}
	_, err := dev.Tune(t.Context(), Tuning{Cancel: []string{"LM0"}})
	if err == nil || !strings.Contains(err.Error(), `"lm"`) {
		t.Errorf("error = %v, want one that lists the features", err)
	}
}

func TestTuningStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := damaged(t, 1, 5, 5).Tune(ctx, Tuning{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func TestOracleEqualsExhaustiveSearchOnSmallLists(t *testing.T) {
	for seed := range uint64(20) {
		j, best := damaged(t, seed, 4, 4), 0.0
		for n := range 256 {
			best = max(best, j.Score([]int{n & 3, n >> 2 & 3, n >> 4 & 3, n >> 6}))
		}
		if got := j.Score(j.Oracle()); got != best {
			t.Errorf("seed %d: oracle %v, best %v", seed, got, best)
		}
	}
}

func TestRankAgreesWithChoose(t *testing.T) {
	j, weights := damaged(t, 3, 10, 6), Weights{"tm": {40, -7}}
	for s, choice := range weights.Choose(j.Lists) {
		if got := weights.Rank(j.Lists[s])[0]; !reflect.DeepEqual(got.Features, j.Lists[s][choice].Features) {
			t.Errorf("sentence %d: Rank puts %v first, Choose %v", s, got, j.Lists[s][choice])
		}
	}
}

func TestCheck(t *testing.T) {
	lists := damaged(t, 1, 5, 5).Lists
	for want, weights := range map[string]Weights{"not every": {"joint": {1}}, "1 weights but 2": {"tm": {1}}} {
		if err := weights.Check(lists); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Check(%v) = %v, want %q", weights, err, want)
		}
	}
}
