package experiment

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
)

func loadSample(t *testing.T) Config {
	t.Helper()
	t.Chdir(testenv.Root(t))
	config, err := Load(t.Context(), "configs/experiments/sample.yaml")
	if err != nil {
		t.Fatal(err)
	}
	config.Output, config.Tuning.Rounds, config.Tuning.NBest = t.TempDir(), 2, 20
	config.Decoder.Beam, config.Bootstrap.Samples = 10, 200
	return config
}

func TestSampleSharesItsStepsAndResumes(t *testing.T) {
	config := loadSample(t)
	tables, err := Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range tables {
		bleu := table.Results[0]
		if last := bleu[len(bleu)-1]; len(table.Results) != 3 || last.Difference.Score <= 0 {
			t.Errorf("%s: %s is not above %s: %+v", table.Comparison, last.System, bleu[0].System, last.Difference)
		}
	}
	if change := tables[1].Cells().Rows[1][2].Value; !strings.HasSuffix(change, "*") {
		t.Errorf("the gain of rules over concatenation is shown as %s, not as significant", change)
	}
	tunings, _ := filepath.Glob(filepath.Join(config.Output, "work", "steps", "weights-*"))
	if len(tunings) != 3 {
		t.Errorf("five systems of three schemes were tuned %d times", len(tunings))
	}
	page, err := os.ReadFile(filepath.Join(config.Output, ReportFile))
	if err != nil || !strings.Contains(string(page), "Detokenizers for D3") {
		t.Errorf("the report lacks a comparison: %v", err)
	}
	if opening, _, _ := strings.Cut(string(page), "<section"); !strings.Contains(opening, tables[0].Answer) ||
		!strings.HasPrefix(tables[1].Answer, "On sample, Rules is best") {
		t.Errorf("the answers are %q and %q, and the first must open the report", tables[0].Answer, tables[1].Answer)
	}
	checkResultsFile(t, filepath.Join(config.Output, ResultsFile), tables)

	// A run that was stopped lacks some steps. Only those are done again.
	kept, _ := store.List(t.Context(), tunings[1])
	if err := os.RemoveAll(tunings[0]); err != nil {
		t.Fatal(err)
	}
	if again, err := Run(t.Context(), config); err != nil || !reflect.DeepEqual(again, tables) {
		t.Errorf("the resumed run gave other results: %v", err)
	}
	if after, _ := store.List(t.Context(), tunings[1]); len(kept) == 0 || !reflect.DeepEqual(after, kept) {
		t.Error("a finished step was done again")
	}
}

func TestRescoringAddsItsRows(t *testing.T) {
	config := loadSample(t)
	config.Seeds = 1
	config.Comparisons = []Comparison{{Systems: []System{{Scheme: "TB", Weights: Untuned, Rescore: &Rescoring{
		NBest: 5, Models: []RescoringModel{{Name: "words", Scheme: "UT", Order: 2}, {Name: "joint", Joint: "parent"}},
	}}}}}
	tables, err := Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	bleu := tables[0].Results[0]
	oracle := bleu[len(bleu)-1]
	if len(bleu) != 9 || oracle.System != "TB, oracle" || oracle.Score <= bleu[0].Score {
		t.Fatalf("got %+v", bleu)
	}
	for _, result := range bleu {
		if result.Score > oracle.Score {
			t.Errorf("%s is above the oracle", result.System)
		}
	}
	if strings.Contains(tables[0].Answer, "oracle") {
		t.Errorf("the oracle competes: %s", tables[0].Answer)
	}
}

func TestASchemeOfOnesOwnRuns(t *testing.T) {
	config := loadSample(t)
	config.Comparisons = []Comparison{{Systems: []System{{Name: "parts", Scheme: "{parts: true}", Weights: Untuned}}}}
	tables, err := Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(config.Output, "translations", "1", "parts.sample.txt"))
	if bleu := tables[0].Results[0][0].Score; err != nil || strings.Contains(string(text), "_") || bleu < 20 {
		t.Errorf("BLEU is %v for %q: %v", bleu, text, err)
	}
}

func TestAGeneralizedSystemBorrowsTheBaselinesWeightsSeedBySeed(t *testing.T) {
	config := loadSample(t)
	config.Direction, config.Seeds = mtmodel.IntoEnglish, 2
	for _, set := range []*Set{&config.Tune, &config.Tests[0]} {
		set.Source, set.References[0] = set.References[0], set.Source
	}
	config.Comparisons = []Comparison{{Systems: []System{
		{Scheme: "UT"},
		{Name: "generalized", Scheme: "UT", Lexicon: testenv.Stored(t, "in/lexicon"), Weights: Baseline},
	}}}
	e, err := start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	o, err := e.compare(t.Context(), 1, config.Comparisons[0])
	if err != nil {
		t.Fatal(err)
	}
	baseline, generalized := o.rows[0].runs[0], o.rows[1].runs[0]
	for seed := range baseline {
		got, want := generalized[seed].tuned.Weights, baseline[seed].tuned.Weights
		if got.Features != want.Features || want.Generalization != nil {
			t.Errorf("seed %d has the weights %v, and the baseline %v", seed, got, want)
		}
	}
	if baseline[0].tuned.Weights.Features == baseline[1].tuned.Weights.Features {
		t.Error("two seeds gave the same weights")
	}
}

func TestEveryConfigIsSound(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "configs", "experiments", "*.yaml"))
	if len(paths) != 6 {
		t.Fatalf("found %v", paths)
	}
	t.Setenv("WASL_DATA", "")
	if _, err := Load(t.Context(), paths[0]); err == nil || !strings.Contains(err.Error(), "$WASL_DATA") {
		t.Errorf("an unset variable gave %v", err)
	}
	t.Setenv("WASL_DATA", "data")
	for _, path := range paths {
		config, err := Load(t.Context(), path)
		if err == nil {
			err = config.validate()
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestMistakesAreRefusedBeforeAnyWork(t *testing.T) {
	for want, system := range map[string]System{
		"name of its own": {Scheme: "UT"},
		"D9":              {Scheme: "D9"},
		"X+Y":             {Name: "x", Method: "X+Y"},
		"scheme UT":       {Name: "x", Lexicon: "bama"},
		"phrase length":   {Name: "x", PhraseLength: 9},
		"mira or mert":    {Name: "x", Tuner: "pro"},
		"keep_whole":      {Name: "x", Scheme: "IRAQI", Affixes: iraqi.Config{KeepWhole: new(-1)}},
		"untuned":         {Name: "x", Weights: "best"},
	} {
		config := loadSample(t)
		config.Comparisons[0].Systems = append(config.Comparisons[0].Systems, system)
		if _, err := Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", system, err, want)
		}
		if files, _ := store.List(t.Context(), config.Output); len(files) > 0 {
			t.Errorf("%+v: wrote %v", system, files)
		}
	}
}
