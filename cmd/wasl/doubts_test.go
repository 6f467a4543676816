package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The tests here make the ordinary mistakes that leave a command's figures meaningless.

func TestTuningOnTheWrongSet(t *testing.T) {
	model := trainOnSample(t, "train.en", "train.ar", "--index-only")
	tune := func(source, reference string) invocation {
		return invoke(t, "", "mt", "tune", "--model", model, "--rounds", "1", "--nbest", "2", "--restarts", "1",
			"--source", samplePairs(t, source), "--ref", samplePairs(t, reference))
	}
	tune("dev.ar", "dev.en").fails(exitInvalid, "changed places")
	tune("train.en", "train.ar").fails(exitOK, "220 of the 220 tuning sentences are in the training corpus")
}

func TestComparingOnTrainingText(t *testing.T) {
	dir := t.TempDir()
	config, build, model := filepath.Join(dir, "c.yaml"), filepath.Join(dir, "out"), filepath.Join(dir, "joint.parquet")
	saveInput(t, config, "{schemes: [TB], order: 2, held_out: {share: 0.5}}")
	invoke(t, "", "build", config, "--input", sampleCorpus, "--output", build).ok()
	invoke(t, "", "joint", "train", "--input", sampleCorpus, "--output", model, "--epochs", "1").ok()
	invoke(t, "", "joint", "compare", "--build", build, "--model", model).fails(exitOK, `"joint" knows every token`)
	invoke(t, "<s> ذهب الطالب </s>\n", "joint", "score", "--model", model).fails(exitOK, "marks <s>")
}

func TestTrainingOnATreebankAndItsCopy(t *testing.T) {
	text, err := os.ReadFile(sampleCorpus)
	if err != nil {
		t.Fatal(err)
	}
	analysis := invoke(t, strings.Join(strings.Split(string(text), "\n")[:30], "\n"), "segment", "--format",
		"conllu").ok().stdout
	inFolderWith(t, map[string]string{"a.conllu": analysis, "b.conllu": analysis})
	invoke(t, "", "train", "--treebank", "*.conllu", "--output", "model").fails(exitOK, "a.conllu: 100% of its tokens",
		"rough figure")
}

func TestRescoringWithTheWrongFiles(t *testing.T) {
	inFolderWith(t, map[string]string{
		"lists": "0 ||| ذهب الولد ||| LM0= -1 ||| -1\n", "english": "the boy went\n",
	})
	invoke(t, "", "lm", "build", "--input", "english", "--order", "2", "--arpa", "english.arpa").ok()
	invoke(t, "", "rescore", "--ref", "english", "lists").fails(exitOK,
		"lists: it is not in the script of the reference")
	invoke(t, "", "rescore", "--model", "english.arpa", "--nbest-output", "new", "lists").fails(exitOK,
		"does not know 100%")
}

func TestLearningATableUnderTheWrongScheme(t *testing.T) {
	inFolderWith(t, map[string]string{"tokens": "و+ ال+ امر انتهي\n", "text": "والأمر انتهى\n"})
	learn := []string{"table", "learn", "--segmented", "tokens", "--original", "text", "--output", "table"}
	invoke(t, "", learn...).fails(exitOK, "--scheme D3", "--norm red")
	got := invoke(t, "", append(learn, "--scheme", "D3", "--norm", "red")...).ok()
	if strings.Contains(got.stderr, "warning") {
		t.Error(got.stderr)
	}
}

func TestEstimatingFromLinesWithIDs(t *testing.T) {
	inFolderWith(t, map[string]string{"text": "a-01 ذهب الولد\na-02 عاد\u00a0الولد\n"})
	build := []string{"lm", "build", "--input", "text", "--order", "2", "--arpa", "model.arpa"}
	invoke(t, "", build...).fails(exitOK, "--skip-ids", "U+00A0")
	invoke(t, "", append(build, "--skip-ids")...).ok()
	if model, err := os.ReadFile("model.arpa"); err != nil || strings.Contains(string(model), "a-0") {
		t.Errorf("the ids are in the model, or %v", err)
	}
}
