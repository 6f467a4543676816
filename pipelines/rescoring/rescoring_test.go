package rescoring_test

import (
	"errors"
	"io/fs"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/moses"
	"github.com/wasl-nlp/wasl/io/rescorefile"
	"github.com/wasl-nlp/wasl/io/testset"
	"github.com/wasl-nlp/wasl/pipelines/rescoring"
)

// The second hypothesis is from the model's own text.
var lists = []moses.NBestList{{{Text: "زرزور و+ قرقور", Score: -1}, {Text: "و+ ناقش +ها", Score: -2}}, {}}

func open(t *testing.T) *rescoring.Rescorer {
	t.Helper()
	model := rescoring.Model{Name: "lm", Path: testenv.Stored(t, "pruned.bin")}
	r, err := rescoring.Open(t.Context(), rescoring.Config{Models: []rescoring.Model{model}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

func errorOf[T any](_ T, err error) error { return err }

func TestAWeightedModelOverrulesTheDecoder(t *testing.T) {
	r := open(t)
	set, err := r.Prepare(t.Context(), lists, nil)
	if err != nil || lists[0][0].Features != nil {
		t.Fatalf("the caller's lists are now %v: %v", lists, err)
	}
	for weight, want := range map[float64]string{0: "زرزور وقرقور", 10: "وناقشها"} {
		got, err := set.Translations(rescorefile.Weights{"lm": {weight}})
		if err != nil || !slices.Equal(got, []string{want, ""}) {
			t.Errorf("weight %v: got %q, %v", weight, got, err)
		}
	}
	r.Close()
	if _, err := r.Prepare(t.Context(), lists, nil); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after Close, got %v", err)
	}
}

func TestWrongArgumentsAreErrors(t *testing.T) {
	ctx, r := t.Context(), open(t)
	unjudged, err := r.Prepare(ctx, lists, nil)
	if err != nil {
		t.Fatal(err)
	}
	twice := []moses.NBestList{{{Features: []moses.Feature{{Name: "a", Values: []float64{1}}, {Name: "a"}}}}}
	for name, err := range map[string]error{
		"too few references":     errorOf(r.Prepare(ctx, lists, testset.References{{"one"}})),
		"no lists":               errorOf(r.Prepare(ctx, nil, testset.References{{}})),
		"a feature twice":        errorOf(r.Prepare(ctx, twice, nil)),
		"a set prepared twice":   errorOf(r.Prepare(ctx, unjudged.Lists, nil)),
		"no set to tune on":      errorOf(r.Tune(ctx, nil)),
		"no set to compare on":   errorOf(r.Compare(nil, nil)),
		"tuning, no references":  errorOf(r.Tune(ctx, unjudged)),
		"ranking, no references": errorOf(unjudged.Rankings(nil)),
		"too many weights":       errorOf(unjudged.Translations(rescorefile.Weights{"lm": {1, 2}})),
	} {
		if !errors.Is(err, fault.Invalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestParseModel(t *testing.T) {
	for text, want := range map[string]rescoring.Model{
		"news=a/lm.arpa@D3": {Name: "news", Path: "a/lm.arpa", Scheme: "D3"},
		"a/year=2020/lm":    {Path: "a/year=2020/lm"},
		"me@work/lm@2.arpa": {Path: "me@work/lm@2.arpa"},
	} {
		if got := rescoring.ParseModel(text); got != want {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}
