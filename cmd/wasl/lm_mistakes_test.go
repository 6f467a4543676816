package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// modelOf estimates a trigram model of a text, and returns its path.
func modelOf(t *testing.T, text string) string {
	dir := t.TempDir()
	saveInput(t, filepath.Join(dir, "text"), text)
	invoke(t, "", "lm", "build", "--input", filepath.Join(dir, "text"), "--order", "3", "--binary",
		filepath.Join(dir, "lm")).ok()
	return filepath.Join(dir, "lm")
}

func segmentedSample(t *testing.T, flags ...string) string {
	return invoke(t, "", append([]string{"segment", sampleCorpus}, flags...)...).ok().stdout
}

func TestLMScoreNamesWhatMakesItsFiguresMeaningless(t *testing.T) {
	tb, d3, words := segmentedSample(t), segmentedSample(t, "--scheme", "D3"), segmentedSample(t, "--scheme", "UT")
	reduced := segmentedSample(t, "--norm", "red")
	tbModel := modelOf(t, tb)
	for _, c := range []struct{ model, text, want string }{
		{tbModel, tb, ""},
		{tbModel, words, "not segmented"},
		{tbModel, "وكان", "not segmented"},
		{tbModel, d3, `has no "ال+"`},
		{tbModel, segmentedSample(t, "--markers", "camel"), "segmented otherwise"},
		{tbModel, segmentedSample(t, "--scheme", "D2"), "segmented less"},
		{modelOf(t, d3), tb, `splits "ال+" off`},
		{modelOf(t, words), tb, "segmented otherwise"},
		{tbModel, reduced, "has no hamza"},
		{modelOf(t, reduced), tb, "have a hamza"},
		{tbModel, strings.ReplaceAll(tb, "في ", "فِي "), "diacritics"},
		{tbModel, strings.ReplaceAll(tb, " .", "."), "punctuation attached"},
		{tbModel, "<s> في </s>", "their own <s>"},
		{tbModel, "في </s> <s> من", "scored as words"},
		{tbModel, "<s>في من</s>", "scored as words"},
		{tbModel, "في \u200b من", "<U+200B>"},
		{tbModel, "في\u00a0من", "<U+00A0>"},
		{tbModel, strings.ReplaceAll(tb, "\n", "\n\n"), "lines are empty"},
		{tbModel, strings.ReplaceAll(tb, " ", "\n"), "one token"},
		{tbModel, "u1 في من\nu2 في من\nu3 في من", "an id"},
		{tbModel, "", "no text"},
	} {
		got := invoke(t, c.text, "lm", "score", "--summary", "--model", c.model).ok().stderr
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%.40q: want %q in:\n%s", c.text, c.want, got)
		}
	}
}

func TestLMScoreSaysWhenUnknownTokensHaveNoProbability(t *testing.T) {
	closed := filepath.Join(t.TempDir(), "closed.arpa")
	saveInput(t, closed, "\\data\\\nngram 1=3\n\\1-grams:\n-99 <s>\n-0.30103 </s>\n-0.30103 a\n\\end\\\n")
	invoke(t, "a a b\n", "lm", "score", "--model", closed).fails(exitOK, "only the perplexity excluding OOVs")
}

func TestLMInterpolateAndConvertNameTheirMistakes(t *testing.T) {
	tb, out := segmentedSample(t), filepath.Join(t.TempDir(), "out")
	tbModel, wordModel := modelOf(t, tb), modelOf(t, segmentedSample(t, "--scheme", "UT"))
	both := []string{"lm", "interpolate", "--model", tbModel, "--model", wordModel}
	invoke(t, "", append(both, "--weights", "7,3", "--binary", out)...).fails(exitOK, "segmented differently",
		"sum to 10")
	invoke(t, "", append(both, "--weights", "0.7", "0.3", "--binary", out)...).fails(exitInvalid, "commas")
	invoke(t, "", append(both, "--held-out", sampleCorpus)...).fails(exitOK, "not segmented")
	saveInput(t, out, tb)
	invoke(t, "", append(both, "--held-out", out)...).fails(exitOK, "probably estimated from it")
	saveInput(t, out, "\n \n")
	invoke(t, "", append(both, "--held-out", out)...).fails(exitInvalid, "no text")

	convert := []string{"lm", "convert", "--model", tbModel}
	invoke(t, "", append(convert, "--binary", out, "--scheme", "D3", "--norm", "raw")...).fails(exitOK,
		"lacks the token")
	invoke(t, "", append(convert, "--binary", out, "--scheme", "UT", "--norm", "raw")...).fails(exitOK, "never writes")
	invoke(t, "", append(convert, "--arpa", "-")...).fails(exitInvalid, "name a file")
}
