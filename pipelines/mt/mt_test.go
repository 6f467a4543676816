package mt_test

import (
	"errors"
	"io/fs"
	"math"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/testset"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

var options = mt.Options{Limits: mt.Limits{Beam: 10, Distortion: 2, Options: 5}}

func open(t *testing.T) (*mtmodel.Model, *mt.Translator, mtmodel.Weights) {
	t.Helper()
	model, err := mtmodel.Open(t.Context(), testenv.Stored(t, "ar-en"))
	if err != nil {
		t.Fatal(err)
	}
	weights, err := model.ReadWeights(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	translator, err := mt.Open(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { translator.Close() })
	return model, translator, weights
}

func errorOf[T any](_ T, err error) error { return err }

func TestDecodeAllKeepsTheOrderAndEndsWithClose(t *testing.T) {
	_, translator, weights := open(t)
	lines, want := []string{"الكتاب القديم", "", "<b>"}, []string{"the old book", "", "<b>"}
	decoded, err := translator.DecodeAll(t.Context(), weights, lines, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range lines {
		if got := decoded[i][0].Text; got != want[i] {
			t.Errorf("%s: got %q, want %q", lines[i], got, want[i])
		}
	}
	translator.Close()
	if _, err := translator.DecodeAll(t.Context(), weights, lines, 1); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after Close, got %v", err)
	}
}

func TestWrongArgumentsAreErrors(t *testing.T) {
	ctx := t.Context()
	model, translator, weights := open(t)
	set := mt.Set{Source: []string{"الكتاب"}, References: testset.References{{"the book"}}}
	notANumber := mtmodel.Weights{Features: mtmodel.Vector{math.NaN()}}
	tune := func(model *mtmodel.Model, set mt.Set, start mtmodel.Weights) error {
		return errorOf(mt.Tune(ctx, model, options, set, start.Features, mt.TuningOptions{NBest: 2, Rounds: 1}))
	}
	if err := tune(model, set, weights); err != nil {
		t.Fatalf("the right arguments were refused: %v", err)
	}
	for name, err := range map[string]error{
		"no model to open":   errorOf(mt.Open(ctx, nil, options)),
		"an empty model":     errorOf(mt.Open(ctx, &mtmodel.Model{}, options)),
		"no limits":          errorOf(mt.Open(ctx, model, mt.Options{})),
		"no translations":    errorOf(translator.DecodeAll(ctx, weights, set.Source, 0)),
		"decoding by NaN":    errorOf(translator.DecodeAll(ctx, notANumber, set.Source, 1)),
		"no reference files": errorOf(mt.ReadSet(ctx, testenv.Stored(t, "in/dev.ar"), nil, corpus.Options{})),
		"no config":          errorOf(mt.Train(ctx, mt.Config{})),
		"no model to tune":   tune(nil, set, weights),
		"an empty set":       tune(model, mt.Set{}, weights),
		"no references":      tune(model, mt.Set{Source: set.Source}, weights),
		"too few references": tune(model, mt.Set{Source: set.Source, References: testset.References{{}}}, weights),
		"tuning from NaN":    tune(model, set, notANumber),
	} {
		if !errors.Is(err, fault.Invalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
