package build_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// arpaOf returns the text of the model that a config describes.
func arpaOf(t *testing.T, config build.LMConfig) string {
	t.Helper()
	dir := t.TempDir()
	config.ARPA = filepath.Join(dir, "model.arpa")
	if _, err := build.RunLM(t.Context(), config); err != nil {
		t.Fatal(err)
	}
	if left := must(os.ReadDir(dir)); len(left) != 1 {
		t.Errorf("the run left %v", left)
	}
	return string(must(os.ReadFile(config.ARPA)))
}

func saveCounts(t *testing.T, input string, order int) string {
	t.Helper()
	must(build.RunLM(t.Context(), build.LMConfig{Inputs: []string{input}, Order: order, SaveCounts: input + ".counts"}))
	return input + ".counts"
}

func TestSavedCountsGiveTheModelOfTheirText(t *testing.T) {
	dir, lines := t.TempDir(), sampleLines(t)
	texts := []string{write(t, dir, "a", lines[:100]...), write(t, dir, "b", lines[100:]...)}
	counts := []string{saveCounts(t, texts[0], 5), saveCounts(t, texts[1], 5)}
	for _, config := range []build.LMConfig{{}, {Order: 1}, {Order: 3, Pruning: build.Pruning{Prune: []uint64{0, 1}}}} {
		fromText, fromCounts, fromBoth := config, config, config
		fromText.Inputs, fromCounts.Counts = texts, append(counts, counts[0])
		fromBoth.Inputs, fromBoth.Counts = texts[:1], counts[1:]
		if want := arpaOf(t, fromText); arpaOf(t, fromCounts) != want || arpaOf(t, fromBoth) != want {
			t.Errorf("order %d: the model of the counts differs", config.Order)
		}
	}
}

func TestBadCountsAreRefused(t *testing.T) {
	dir := t.TempDir()
	good, other := saveCounts(t, write(t, dir, "a", "قلم بيت\n"), 3), saveCounts(t, write(t, dir, "b", "قلم\n"), 4)
	data := string(must(os.ReadFile(good)))
	for want, config := range map[string]build.LMConfig{
		"incomplete":            {Counts: []string{write(t, dir, "cut", data[:len(data)-1])}},
		"damaged":               {Counts: []string{write(t, dir, "flipped", "\xff", data[1:])}},
		"cannot be merged":      {Counts: []string{good, other}},
		"count the text again":  {Counts: []string{good}, Order: 4},
		"would be overwritten":  {Inputs: []string{filepath.Join(dir, "a")}, Binary: filepath.Join(dir, "a")},
		"give the table a new ": {Counts: []string{good}, Table: dir},
	} {
		config.ARPA = filepath.Join(t.TempDir(), "model.arpa")
		_, err := build.RunLM(t.Context(), config)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestVocabularyLimits(t *testing.T) {
	dir := t.TempDir()
	input := []string{write(t, dir, "text", "قلم بيت قلم\n", "باب بيت قلم\n")}
	listed := arpaOf(t, build.LMConfig{
		Inputs: input, Order: 2, Pruning: build.Pruning{Vocabulary: write(t, dir, "words", "قلم\n", "بيت جبل\n")},
	})
	frequent := arpaOf(t, build.LMConfig{Inputs: input, Order: 2, Pruning: build.Pruning{VocabularySize: 2}})
	if listed != frequent || !strings.HasPrefix(listed, "\\data\\\nngram 1=5\nngram 2=4\n") ||
		strings.Contains(listed, "باب") {
		t.Errorf("got\n%s\nand\n%s", listed, frequent)
	}
}

func TestReservedWordsNeverReachTheModel(t *testing.T) {
	dir := t.TempDir()
	marked := build.LMConfig{Inputs: []string{write(t, dir, "marked", "<s> قلم <unk> بيت </s>\n")}}
	if arpaOf(t, marked) != arpaOf(t, build.LMConfig{Inputs: []string{write(t, dir, "plain", "قلم بيت\n")}}) {
		t.Error("the reserved words change the model")
	}
	marked.Binary = filepath.Join(dir, "model.bin")
	if warnings := must(build.RunLM(t.Context(), marked)).Warnings; !strings.Contains(warnings[0], "3 literal <s>") {
		t.Errorf("got the warnings %q", warnings)
	}
}
