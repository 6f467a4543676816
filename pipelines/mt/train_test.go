package mt_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

func sample(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "samples", "parallel", name)
}

func sampleConfig(t *testing.T, direction mtmodel.Direction) mt.Config {
	config := mt.Config{Direction: direction, Order: 2, Methods: []string{"T+R"}, IndexOnly: true}
	config.Corpus.Parallel = []ingest.Parallel{{Arabic: sample(t, "train.ar"), English: sample(t, "train.en")}}
	return config
}

// train returns a new model and its trace.
func train(t *testing.T, config mt.Config) (*mtmodel.Model, string) {
	t.Helper()
	config.Output, config.Trace = t.TempDir(), filepath.Join(t.TempDir(), "trace.json")
	model, err := mt.Train(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	trace, err := os.ReadFile(config.Trace)
	if err != nil {
		t.Fatal(err)
	}
	return model, string(trace)
}

func TestOnlyEqualTablesAreShared(t *testing.T) {
	config := sampleConfig(t, mtmodel.IntoArabic)
	config.Tables = t.TempDir()
	check := func(name string, wantAligned bool) *mtmodel.Model {
		t.Helper()
		model, trace := train(t, config)
		aligned := strings.Contains(trace, "align words")
		if aligned != wantAligned || !strings.Contains(trace, "analyse") {
			t.Errorf("%s: aligned is %v, in the trace %.200s", name, aligned, trace)
		}
		if problems, err := model.Build.Verify(t.Context()); err != nil || len(problems) > 0 {
			t.Errorf("%s: %v, %v", name, problems, err)
		}
		return model
	}
	first := check("the first model", true)
	config.Order, config.Monolingual = 3, []string{sample(t, "dev.ar")}
	second := check("another language model", false)
	if second.Order != 3 || second.PhrasePairs != first.PhrasePairs {
		t.Errorf("got %+v after %+v", second.Settings, first.Settings)
	}
	if err := os.WriteFile(first.Build.Path(mtmodel.Index), []byte("edited"), 0o666); err != nil {
		t.Fatal(err)
	}
	check("after the tables were edited", true)
	config.Filter = []string{"the old book"}
	check("another filter", true)
}

func TestAFilteredModelTranslatesItsTextAsAWholeOneDoes(t *testing.T) {
	text, err := os.ReadFile(sample(t, "test.ar"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(string(text), "\n")[:10]
	translate := func(filter []string) (*mtmodel.Model, [][]mt.Translation) {
		config := sampleConfig(t, mtmodel.IntoEnglish)
		config.Filter = filter
		model, _ := train(t, config)
		weights, weightsErr := model.ReadWeights(t.Context())
		translator, err := mt.Open(t.Context(), model, options)
		if err := errors.Join(weightsErr, err); err != nil {
			t.Fatal(err)
		}
		defer translator.Close()
		lists, err := translator.DecodeAll(t.Context(), weights, lines, 5)
		if err != nil {
			t.Fatal(err)
		}
		return model, lists
	}
	whole, want := translate(nil)
	filtered, got := translate(lines)
	if !reflect.DeepEqual(got, want) || !filtered.Filtered || 2*filtered.PhrasePairs > whole.PhrasePairs {
		t.Errorf("%d of %d phrase pairs gave\n%v\nwant\n%v", filtered.PhrasePairs, whole.PhrasePairs, got, want)
	}
}

func TestABucketAndOtherSlotsGiveTheSameModel(t *testing.T) {
	gcsemulator.Start(t)
	config := sampleConfig(t, mtmodel.IntoEnglish)
	want, _ := train(t, config)
	config.Output, config.Slots, config.Memory = gcsemulator.Bucket+"/model", 24, 16<<20
	got, err := mt.Train(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got.Build.Files, want.Build.Files) {
		t.Errorf("got %v\nwant %v", got.Build.Files, want.Build.Files)
	}
}
