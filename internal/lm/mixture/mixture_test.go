package mixture

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

func modelOf(t *testing.T, meta ngram.Meta, order int, probabilities map[string]float64) *ngram.Model {
	t.Helper()
	builder, err := ngram.NewBuilder(order)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range slices.Sorted(maps.Keys(probabilities)) {
		g := ngram.Gram{LogProb: float32(math.Log10(probabilities[text]))}
		for word := range strings.FieldsSeq(text) {
			g.Words = append(g.Words, builder.Intern(word))
		}
		if err := builder.Add(&g); err != nil {
			t.Fatal(err)
		}
	}
	builder.Normalise()
	model, err := builder.Build(meta.Scheme+".lm", meta)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// The models differ in order and vocabulary: only the first knows a, only the second c.
func twoModels(t *testing.T, first, second ngram.Meta) []*ngram.Model {
	return []*ngram.Model{
		modelOf(t, first, 3, map[string]float64{
			"<s>": 1, "<unk>": 0.1, "</s>": 0.2, "a": 0.4, "b": 0.3, "<s> a": 0.7, "a b": 0.5, "b b": 0.1, "<s> a b": 0.9,
		}),
		modelOf(t, second, 2, map[string]float64{"<s>": 1, "<unk>": 0.2, "</s>": 0.1, "b": 0.2, "c": 0.5, "b c": 0.8, "b b": 0.05}),
	}
}

func probability(model *ngram.Model, text string) float64 {
	var ids []uint32
	for word := range strings.FieldsSeq(text) {
		ids = append(ids, model.Index(word))
	}
	return math.Pow(10, float64(model.LogProb(ids)))
}

func TestMergedModelIsTheMixtureAndSumsToOne(t *testing.T) {
	merged, err := Merge("merged", twoModels(t, ngram.Meta{}, ngram.Meta{Scheme: "TB"}), []float64{0.75, 0.25})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]float64{
		"a": 0.75 * 0.4, "<unk>": 0.75*0.1 + 0.25*0.2, "b c": 0.25 * 0.8, "b b": 0.75*0.1 + 0.25*0.05, "<s> a b": 0.75*0.9 + 0.25*0.2,
	} {
		if got := probability(merged, text); math.Abs(got-want) > 1e-6 {
			t.Errorf("p(%s) = %v, want %v", text, got, want)
		}
	}
	for _, history := range []string{"", "<s>", "<s> a", "a b", "c", "z"} {
		var sum float64
		for _, word := range merged.Words() {
			sum += probability(merged, history+" "+word)
		}
		if math.Abs(sum-1) > 1e-6 {
			t.Errorf("after %q the probabilities sum to %v", history, sum)
		}
	}
	if merged.Meta().Scheme != "TB" {
		t.Errorf("the merged model has %+v", merged.Meta())
	}
}

func TestModelsOfDifferentSchemesAreRefused(t *testing.T) {
	_, err := Merge("merged", twoModels(t, ngram.Meta{Scheme: "D3"}, ngram.Meta{Scheme: "TB"}), []float64{0.5, 0.5})
	if err == nil || !strings.Contains(err.Error(), "D3.lm has scheme D3") || !strings.Contains(err.Error(), "TB.lm has scheme TB") {
		t.Errorf("got %v, want both schemes named", err)
	}
}

func TestTuneFindsTheMaximumLikelihoodWeights(t *testing.T) {
	// Three heads in five from coins that show heads 0.9 and 0.1 of the time:
	// 0.9w + 0.1(1-w) = 0.6. The last token, which neither knows, has no say.
	scores := make(Scores, 2)
	for coin, heads := range []float64{0.9, 0.1} {
		for _, p := range []float64{heads, heads, heads, 1 - heads, 1 - heads} {
			scores[coin] = append(scores[coin], ngram.TokenScore{LogProb: math.Log10(p)})
		}
		scores[coin] = append(scores[coin], ngram.TokenScore{LogProb: -50 * heads, OOV: true})
	}
	weights := scores.Tune()
	if math.Abs(weights[0]-0.625) > 1e-5 || math.Abs(weights[1]-0.375) > 1e-5 {
		t.Errorf("weights = %v, want 0.625 and 0.375", weights)
	}
	if mixed := scores.Mix(weights); math.Abs(mixed[0].LogProb-math.Log10(0.6)) > 1e-5 || !mixed[5].OOV {
		t.Errorf("mixed scores = %v", mixed)
	}
}

func TestNormalisedChecksAndScales(t *testing.T) {
	if got, err := Normalised([]float64{3, 1}, 2); err != nil || !slices.Equal(got, []float64{0.75, 0.25}) {
		t.Errorf("3 and 1 give %v, %v", got, err)
	}
	for _, weights := range [][]float64{{1}, {1, 0}, {2, -1}, {1, math.NaN()}, {1, math.Inf(1)}} {
		if _, err := Normalised(weights, 2); err == nil {
			t.Errorf("%v was accepted", weights)
		}
	}
}
