package linear

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// The maximum-likelihood log odds of three sightings against one are ln 3.
func TestLearnersReachTheOddsOfTheData(t *testing.T) {
	a, b := []Feature{Feature(0).With(1)}, []Feature{Feature(0).With(2)}
	ranker, classifier := NewLearner(1, 0.1), NewLearner(1, 0.1)
	for right := range Epochs(500, []int{0, 0, 0, 1}) {
		ranker.Rank([]Candidate{{Features: a, Right: right == 0}, {Features: b, Right: right == 1}})
		classifier.Classify(a, 2, right, 1)
	}
	ranked, scores := ranker.Weights(), make([]float32, 2)
	classifier.Weights().AddTo(scores, a)
	grown := Resume(ranked, 1<<14, 0.1).Weights()
	for name, odds := range map[string]float32{
		"Rank": ranked.Score(a) - ranked.Score(b), "Resume": grown.Score(a) - grown.Score(b),
		"Classify": scores[0] - scores[1],
	} {
		if math.Abs(float64(odds)-math.Log(3)) > 0.03 {
			t.Errorf("%s: log odds %.3f, want %.3f", name, odds, math.Log(3))
		}
	}
}

func TestAddToAgreesWithScore(t *testing.T) {
	const size = 64
	rapid.Check(t, func(t *rapid.T) {
		length := (size + MaxClasses) * weightSize
		w := Weights(rapid.SliceOfN(rapid.Byte(), length, length).Draw(t, "weights"))
		features := rapid.SliceOf(rapid.Map(rapid.IntRange(0, size-MaxClasses),
			func(i int) Feature { return Feature(i) })).Draw(t, "features")
		scores := make([]float32, rapid.IntRange(1, MaxClasses).Draw(t, "classes"))
		w.AddTo(scores, features)
		for class, got := range scores {
			if want := w.Score(features); got != want {
				t.Fatalf("class %d: got %v, want %v", class, got, want)
			}
			for i := range features {
				features[i]++
			}
		}
	})
}
