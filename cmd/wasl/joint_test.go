package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestJointModelScoresTextAndItsTreesAlike(t *testing.T) {
	const text = "وذهب الطالب إلى مدرسته\n\n"
	model := filepath.Join(t.TempDir(), "joint.parquet")
	invoke(t, "", "joint", "train", "--input", sampleCorpus, "--output", model, "--keep-whole", "0", "--epochs",
		"1").ok()
	trees := invoke(t, text, "joint", "parse", "--model", model).ok().stdout
	fromText := invoke(t, text, "joint", "score", "--model", model, "--tokens").ok()
	fromTrees := invoke(t, trees, "joint", "score", "--model", model, "--tokens", "--trees").ok()
	if fromText.stdout != fromTrees.stdout || strings.Count(fromText.stdout, "\n") != 2 ||
		!strings.Contains(fromTrees.stderr, "Perplexity") {
		t.Errorf("text:\n%strees:\n%s%s", fromText.stdout, fromTrees.stdout, fromTrees.stderr)
	}
	invoke(t, trees+"[!S! x\n", "joint", "score", "--model", model, "--trees").fails(exitInvalid,
		"standard input:3: token 2")
	invoke(t, trees+"[!S! x\n", "joint", "score", "--model", model, "--trees", "-").fails(exitInvalid,
		"standard input:3: token 2")
	invoke(t, text, "lm", "score", "--model", model).fails(exitInvalid, "wasl joint score")
}

func TestParentFormHasNoPerplexity(t *testing.T) {
	model := filepath.Join(t.TempDir(), "joint.parquet")
	invoke(t, "", "joint", "train", "--input", sampleCorpus, "--output", model, "--form", "parent", "--epochs",
		"1").ok()
	if got := invoke(t, "ذهب الطالب\n", "joint", "score", "--model", model,
		"--summary").ok().stdout; strings.Contains(got, "Perplexity") ||
		!strings.Contains(got, "Log10 score:\t-") {
		t.Errorf("the summary is:\n%s", got)
	}
}

func TestJointTrainSparesItsInput(t *testing.T) {
	input := filepath.Join(t.TempDir(), "text.txt")
	saveInput(t, input, "ذهب الطالب\n")
	invoke(t, "", "joint", "train", "--input", input, "--output", input).fails(exitInvalid, "would be overwritten")
}
