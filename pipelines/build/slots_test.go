package build_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

func TestSlotsChangeThePlanAndNoByte(t *testing.T) {
	config := configFor(t, write(t, t.TempDir(), "in.txt", sampleLines(t)...), "UT", "D3")
	config.HeldOut.Share, config.Compression = 0.1, "zstd"
	config.Formats = []string{"arpa", "binary", "ngrams", "counts"}
	tasksOf := func(slots int) (build.Result, map[string]int) {
		config.Output, config.Slots, config.Trace = t.TempDir(), slots, filepath.Join(t.TempDir(), "trace.json")
		result := run(t, config)
		var trace struct{ TraceEvents []struct{ Name string } }
		must(0, json.Unmarshal(must(os.ReadFile(config.Trace)), &trace))
		tasks := map[string]int{}
		for _, event := range trace.TraceEvents {
			tasks[event.Name]++
		}
		return result, tasks
	}
	one, few := tasksOf(1)
	all, many := tasksOf(4096)
	if diff := cmp.Diff(one.Manifest, all.Manifest); diff != "" {
		t.Errorf("the builds differ:\n%s", diff)
	}
	if few["evaluate"] != 1 || many["evaluate"] != 10 || few["add censuses"] != 0 || many["add censuses"] == 0 {
		t.Errorf("with one slot the tasks are %v, and with many %v", few, many)
	}
}

func TestAWordListLimitsTheModelOfTokensOnly(t *testing.T) {
	dir := t.TempDir()
	config := configFor(t, write(t, dir, "in.txt", "قلم بيت\n"), "TB")
	config.Vocabulary = write(t, dir, "words.txt", "قلم\n")
	result := run(t, config)
	if arpa := read(t, result, builds.ARPA, "TB"); !strings.Contains(arpa, "قلم") || strings.Contains(arpa, "بيت") {
		t.Errorf("the model is:\n%s", arpa)
	}
	if !strings.Contains(read(t, result, builds.Binary, "UT"), "بيت") {
		t.Error("the detokenizer's model lacks a word")
	}
}

func TestACompactModelStandsInForTheBinaryOne(t *testing.T) {
	config := configFor(t, write(t, t.TempDir(), "in.txt", sampleLines(t)...), "TB")
	config.Formats = []string{"compact"}
	result := run(t, config)
	if _, found := result.Find(builds.Binary, "TB"); found || result.Formats["compact"] == 0 {
		t.Errorf("the manifest has %v in the formats %v", result.Files, result.Formats)
	}
	model := must(wasl.OpenLanguageModel(t.Context(), result.MappedModels("TB")[0]))
	defer model.Close()
	if score := must(model.Score("و+ في زرافة")); score.Tokens != 4 || score.OOVs != 1 {
		t.Errorf("got %+v", score)
	}
}

func TestBadSlotsAndTracesAreRefused(t *testing.T) {
	input := write(t, t.TempDir(), "in.txt", "قلم\n")
	slots, trace := configFor(t, input, "TB"), configFor(t, input, "TB")
	slots.Slots, trace.Trace = -1, filepath.Join(input, "trace.json")
	for want, config := range map[string]build.Config{"-1 slots": slots, "cannot write the trace": trace} {
		_, err := build.Run(t.Context(), config)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}
