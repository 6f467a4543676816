package transforms_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms"
)

func onEachRunner(t *testing.T, test func(t *testing.T, run func(build func(beam.Scope)) error)) {
	for _, name := range []string{runner.Direct, runner.Prism} {
		t.Run(name, func(t *testing.T) {
			test(t, func(build func(beam.Scope)) error {
				p, s := beam.NewPipelineWithRoot()
				build(s)
				_, err := runner.Run(t.Context(), runner.Options{Name: name}, p)
				return err
			})
		})
	}
}

func TestCountsAddUpToTheModelOfAllLines(t *testing.T) {
	onEachRunner(t, func(t *testing.T, run func(func(beam.Scope)) error) {
		dir := t.TempDir()
		in := func(name string) string { return filepath.Join(dir, name) }
		err := run(func(s beam.Scope) {
			may, june := beam.Create(s, "a b c", "", "a b"), beam.Create(s, "b c d\nc a")
			counts := beam.Flatten(s,
				transforms.CountNGrams(s, transforms.CountOptions{Order: 3, Path: in("may")}, may),
				transforms.CountNGrams(s, transforms.CountOptions{Order: 3, Path: in("june")}, june))
			merged := transforms.EstimateFromCounts(s, transforms.ModelOptions{Order: 2, ARPA: in("merged")}, counts)
			passert.Equals(s, merged, in("merged"))
			transforms.EstimateModel(s, transforms.ModelOptions{Order: 2, ARPA: in("whole")},
				beam.Flatten(s, may, june))
		})
		if err != nil {
			t.Fatal(err)
		}
		merged, _ := os.ReadFile(in("merged"))
		whole, _ := os.ReadFile(in("whole"))
		if !bytes.Equal(merged, whole) || !bytes.Contains(whole, []byte("\t<s> c\n")) {
			t.Errorf("from counts:\n%s\nfrom the lines:\n%s", merged, whole)
		}
		if left, _ := os.ReadDir(dir); len(left) != 4 {
			t.Errorf("scratch is left among %v", left)
		}
	})
}

func TestATableServesLaterStepsOfItsPipeline(t *testing.T) {
	onEachRunner(t, func(t *testing.T, run func(func(beam.Scope)) error) {
		path := filepath.Join(t.TempDir(), "table.parquet")
		err := run(func(s beam.Scope) {
			table := transforms.CountTable(s, transforms.TableOptions{Path: path}, beam.Create(s, "جاء مع أبنائـها"))
			tokens := transforms.After(s, beam.Create(s, "أبناء +ها"), table)
			joined := transforms.Detokenize(s, wasl.DetokenizerOptions{Method: "T", Table: path}, tokens)
			passert.Equals(s, joined, "أبنائها")
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestWrongArgumentsFailThePipeline(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	model := func(options transforms.ModelOptions, values ...any) func(beam.Scope) {
		return func(s beam.Scope) { transforms.EstimateModel(s, options, beam.Create(s, values...)) }
	}
	for want, build := range map[string]func(beam.Scope){
		"nothing to write":     model(transforms.ModelOptions{}, "a"),
		"from 1 to 9":          model(transforms.ModelOptions{ARPA: path, Order: 12}, "a"),
		"different stores":     model(transforms.ModelOptions{ARPA: path, Scratch: "gs://bucket/scratch"}, "a"),
		"PCollection<string>":  model(transforms.ModelOptions{ARPA: path}, 1),
		"no words to estimate": model(transforms.ModelOptions{ARPA: path}, ""),
		"not UTF-8":            model(transforms.ModelOptions{ARPA: path}, "\xff"),
		"missing.txt": func(s beam.Scope) {
			transforms.Read(s, transforms.ReadOptions{Inputs: []string{"missing.txt"}})
		},
		`unknown scheme "D9"`: func(s beam.Scope) {
			transforms.CountTable(s, transforms.TableOptions{Scheme: "D9", Path: path}, beam.Create(s, "a"))
		},
		"missing.arpa": func(s beam.Scope) {
			transforms.Score(s, transforms.ScoreOptions{Model: "missing.arpa"}, beam.Create(s, "a"))
		},
	} {
		p, s := beam.NewPipelineWithRoot()
		build(s)
		if _, err := runner.Run(t.Context(), runner.Options{}, p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
