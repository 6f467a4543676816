package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSegment(t *testing.T) {
	for _, c := range []struct {
		args        []string
		input, want string
	}{
		{nil, "وكتابها.\n\nبالقلم", "و+ كتاب +ها .\n\nب+ القلم\n"},
		{[]string{"--markers", "camel"}, "وكتابها\n", "و+_كتاب_+ها\n"},
		{[]string{"--scheme", "s4", "--norm", "enr"}, "الى اخوانها\n", "إلى إخوان +P:3FS\n"},
		{[]string{"--scheme", "{wa: true, article: true}", "--norm", "red"}, "وبالأمر\n", "و+ بال+ امر\n"},
		{[]string{"--encoding", "buckwalter", "--buckwalter"}, "wktAbhA @@LAT@@Go\n", "w+ ktAb +hA @@LAT@@Go\n"},
		{[]string{"--format", "jsonl,conllu"}, `{"text": "كتابها"}` + "\n", "# text = كتابها\n" +
			"1-2\tكتابها\t_\t_\t_\t_\t_\t_\t_\t_\n" +
			"1\tكتاب\tكتاب\tNOUN\t_\tGender=Masc|Number=Sing\t_\t_\t_\tStem=كتاب|Enclitic=ها\n" +
			"2\tها\tها\tPRON\t_\tGender=Fem|Number=Sing|Person=3|Poss=Yes\t_\t_\t_\t_\n\n"},
	} {
		if got := invoke(t, c.input, append([]string{"segment"}, c.args...)...).ok().stdout; got != c.want {
			t.Errorf("%v: got %q, want %q", c.args, got, c.want)
		}
	}
}

func TestSegmentRefusals(t *testing.T) {
	for want, args := range map[string][]string{
		`unknown scheme "D9"`:      {"--scheme", "D9"},
		"field al not found":       {"--scheme", "{al: true}"},
		"--build":                  {"--scheme", "IRAQI"},
		`unknown norm "x"`:         {"--norm", "x"},
		"leave out --scheme":       {"--format", "conllu", "--scheme", "D3"},
		"leave out --markers":      {"--scheme", "SFLM", "--markers", "camel"},
		"is not an analyser model": {"--model", "segment.go"},
	} {
		invoke(t, "كتاب\n", append([]string{"segment"}, args...)...).fails(exitInvalid, want)
	}
}

func TestTrainOnSegmentsOwnAnalysis(t *testing.T) {
	dir := t.TempDir()
	bank, model := filepath.Join(dir, "bank.conllu"), filepath.Join(dir, "new", "mine.model")
	analysis := invoke(t, "", "segment", "--format", "conllu", "../../samples/corpus.txt").ok().stdout
	if err := os.WriteFile(bank, []byte(analysis), 0o600); err != nil {
		t.Fatal(err)
	}
	if report := invoke(t, "", "train", "--treebank", bank, "--output", model).ok().stdout; !strings.Contains(report, bank) || !strings.Contains(report, "%") {
		t.Errorf("no held-out accuracy in:\n%s", report)
	}
	if got, want := invoke(t, "وبمدرستهم\n", "segment", "--model", model).ok().stdout, "و+ ب+ مدرسة +هم\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}

	failed := filepath.Join(dir, "failed.model")
	invoke(t, "", "train", "--treebank", "../../samples/corpus.txt", "--output", failed).fails(exitInvalid, "corpus.txt:1:", "CoNLL-U has 10")
	invoke(t, "", "train", "--treebank", bank, "--lexicon", dir, "--output", failed).fails(exitInvalid, "dictPrefixes")
	invoke(t, "", "train", "--treebank", bank, "--corpus", "../../go.sum", "--output", failed).fails(exitInvalid, "no Arabic word")
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("the failed runs left files: %v", entries)
	}
}
