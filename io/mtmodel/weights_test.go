package mtmodel

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize"
)

func TestWeightsComeBackAsWritten(t *testing.T) {
	m := &Model{Dir: t.TempDir()}
	if w, err := m.ReadWeights(t.Context()); err != nil || w.Features != decoder.DefaultWeights() {
		t.Errorf("an untuned model has %v, %v", w, err)
	}
	want := Weights{Generalization: generalize.Weights{"first:+definite": 0.5}}
	for i := range want.Features {
		want.Features[i] = 1 / float64(i-20)
	}
	if err := m.WriteWeights(t.Context(), want); err != nil {
		t.Fatal(err)
	}
	if got, err := m.ReadWeights(t.Context()); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestBadWeightsAreRefused(t *testing.T) {
	m := &Model{Dir: t.TempDir()}
	for text, want := range map[string]string{
		`{"version": 2}`: "upgrade Wasl",
		`{"version": 1, "features": {"LexicalReordering0": [1]}}`: "1 weights; want 6",
		`{"version": 1`: "mend it",
	} {
		if err := os.WriteFile(m.WeightsPath(), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := m.ReadWeights(t.Context())
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "weights.json") {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
