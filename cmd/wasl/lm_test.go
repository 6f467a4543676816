package main

import (
	"path/filepath"
	"strings"
	"testing"
)

const smallARPA = "../../testdata/small.arpa"

func TestLMScorePrintsALineForEachLineAndThenTotals(t *testing.T) {
	const text = "و+ قرأ كتاب +ها\n\nقرأ رسالة\n"
	const totals = "Log10 score:\t-8.000000\nOOVs:\t1\nTokens:\t9\n" +
		"Perplexity including OOVs:\t7.742637\nPerplexity excluding OOVs:\t5.232991\n"
	model := filepath.Join(t.TempDir(), "model.lm")
	invoke(t, "", "lm", "convert", "--model", smallARPA, "--binary", model).ok()
	got := invoke(t, text, "lm", "score", "--model", model).ok()
	if want := "-2.000000\t5\t0\n-1.500000\t1\t0\n-4.500000\t3\t1\n"; got.stdout != want || got.stderr != totals {
		t.Errorf("stdout:\n%sstderr:\n%s", got.stdout, got.stderr)
	}
	if got := invoke(t, text, "lm", "score", "--model", smallARPA, "--summary").ok(); got.stdout != totals {
		t.Errorf("with --summary:\n%s", got.stdout)
	}
	got = invoke(t, "قرأ\n", "lm", "score", "--model", smallARPA, "--tokens").ok()
	if want := "-2.500000\t2\t0\tقرأ -1.250000\t</s> -1.250000\n"; got.stdout != want {
		t.Errorf("with --tokens: %q", got.stdout)
	}
}

func TestLMScoreLeavesOutTheMarksThatItIsToldTo(t *testing.T) {
	for flag, want := range map[string]string{
		"--no-bos": "-2.000000\t2\t0\tقرأ -0.750000\t</s> -1.250000\n",
		"--no-eos": "-1.250000\t1\t0\tقرأ -1.250000\n",
	} {
		if got := invoke(t, "قرأ\n", "lm", "score", "--model", smallARPA, "--tokens", flag).ok(); got.stdout != want {
			t.Errorf("with %s: %q", flag, got.stdout)
		}
	}
}

func TestLMVocabularyListsTheWords(t *testing.T) {
	if got := invoke(t, "", "lm", "vocabulary", "--model", smallARPA).ok().stdout; got != "+ها\nقرأ\nكتاب\nو+\n" {
		t.Errorf("got %q", got)
	}
}

func TestLMConvertWritesACompactModelHoweverItIsAsked(t *testing.T) {
	for _, flags := range []string{
		"--compact FILE", "--compact=FILE", "--binary FILE --compact", "--compact --binary FILE",
	} {
		path := filepath.Join(t.TempDir(), "small.lm")
		args := strings.Fields(strings.Replace(flags, "FILE", path, 1))
		invoke(t, "", append([]string{"lm", "convert", "--model", smallARPA}, args...)...).ok()
		got := invoke(t, "و+ قرأ كتاب +ها\n", "lm", "score", "--model", path).ok()
		if got.stdout != "-2.000000\t5\t0\n" {
			t.Errorf("%s: %q", flags, got.stdout)
		}
		invoke(t, "", "lm", "convert", "--model", path, "--arpa", path+".arpa").fails(exitOK, "is compact")
	}
}

func TestLMPruneKeepsTheSizeThatItIsGiven(t *testing.T) {
	model, pruned := modelOf(t, segmentedSample(t)), filepath.Join(t.TempDir(), "pruned.arpa")
	got := invoke(t, "", "lm", "prune", "--model", model, "--size", "2.5k", "--arpa", pruned).ok()
	if !strings.HasSuffix(got.stdout, " 2,500\n") {
		t.Errorf("got:\n%s", got.stdout)
	}
	// Reading ARPA checks that every context sums to 1.
	if got := invoke(t, "", "lm", "vocabulary", "--model", pruned).ok(); got.stderr != "" {
		t.Error(got.stderr)
	}
	invoke(t, "", "lm", "prune", "--model", model, "--size", "10", "--arpa", pruned).fails(exitInvalid, "unigrams")
	invoke(t, "", "lm", "prune", "--model", model, "--size", "50MB", "--arpa", pruned).fails(exitInvalid,
		"not of bytes")
	invoke(t, "", "lm", "prune", "--model", model, "--threshold", "-1", "--arpa", pruned).fails(exitInvalid,
		"between 0")
}

func TestLMRefusesWhatNoRetryWillMend(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	invoke(t, "", "lm", "score", "--model", absent).fails(exitInvalid, absent)
	invoke(t, "", "lm", "score", "--ngrams", absent).fails(exitInvalid, absent)
	invoke(t, "", "lm", "convert", "--model", smallARPA, "--arpa", absent, "--binary", absent).fails(exitInvalid,
		"both name")
}

func TestLMConvertRecordsTheSchemeThatInterpolateChecks(t *testing.T) {
	tb, d3 := filepath.Join(t.TempDir(), "tb.lm"), filepath.Join(t.TempDir(), "d3.lm")
	invoke(t, "", "lm", "convert", "--model", smallARPA, "--binary", tb, "--scheme", "tb", "--norm", "raw").ok()
	invoke(t, "", "lm", "convert", "--model", tb, "--binary", d3, "--scheme", "D3", "--norm", "raw").ok()
	invoke(t, "a\n", "lm", "interpolate", "--model", tb, "--model", d3, "--held-out", "-").fails(exitInvalid,
		"scheme TB", "scheme D3")
}

func TestLMInterpolateTunesAndMerges(t *testing.T) {
	dir := t.TempDir()
	unigrams := func(name, logProbs string) string {
		a, b, _ := strings.Cut(logProbs, " ")
		text := "\\data\\\nngram 1=4\n\\1-grams:\n-99 <s>\n-0.30103 </s>\n" + a + " a\n" + b + " b\n\\end\\\n"
		saveInput(t, filepath.Join(dir, name), text)
		return filepath.Join(dir, name)
	}
	onlyA, onlyB, mixed := unigrams("a.arpa", "-0.30103 -99"), unigrams("b.arpa", "-99 -0.30103"), filepath.Join(dir,
		"mixed.arpa.gz")
	heldOut := filepath.Join(dir, "dev.txt")
	saveInput(t, heldOut, "a a a b\n")
	got := invoke(t, "", "lm", "interpolate", "--model", onlyA, "--model", onlyB, "--held-out", heldOut, "--arpa",
		mixed).ok()
	if !strings.Contains(got.stdout, "a.arpa  0.750000") {
		t.Errorf("the first weight is not 0.75:\n%s", got.stdout)
	}
	// log10(0.25 × 0.5 × 0.5)
	if got := invoke(t, "b\n", "lm", "score", "--model", mixed).ok(); !strings.HasPrefix(got.stdout, "-1.20412") {
		t.Errorf("the merged model gives %s", got.stdout)
	}
	invoke(t, "", "lm", "interpolate", "--model", onlyA, "--model", onlyB, "--weights", "1", "--arpa",
		mixed).fails(exitInvalid, "1 weights for 2")
}
