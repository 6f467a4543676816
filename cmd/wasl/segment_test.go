package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestSegment(t *testing.T) {
	for _, c := range []struct {
		args        []string
		input, want string
	}{
		{nil, "وكتابها.\n\nبالقلم", "و+ كتاب +ها .\n\nب+ القلم\n"},
		{[]string{"--norm", "enr"}, "الى\u08ef الأَر\u06e1ض \u06da <unk> 3،5\n", "إلى الأرض <unk> 3،5\n"},
		{[]string{"--markers", "camel"}, "وكتابها\n", "و+_كتاب_+ها\n"},
		{[]string{"--scheme", "s4", "--norm", "enr"}, "الى اخوانها\n", "إلى إخوان +P:3FS\n"},
		{[]string{"--scheme", "{wa: true, article: true}", "--norm", "red"}, "وبالأمر\n", "و+ بال+ امر\n"},
		{[]string{"--encoding", "buckwalter", "--buckwalter"}, "wktAbhA @@LAT@@Go\n", "w+ ktAb +hA @@LAT@@Go\n"},
		{[]string{"--format", "jsonl,conllu"}, `{"text": "كتابها"}` + "\n", "# sent_id = 1\n# text = كتابها\n" +
			"1-2\tكتابها\t_\t_\t_\t_\t_\t_\t_\t_\n" +
			"1\tكتاب\tكتاب\tNOUN\t_\tGender=Masc|Number=Sing\t_\t_\t_\tStem=كتاب|Enclitic=ها\n" +
			"2\tها\tها\tPRON\t_\tGender=Fem|Number=Sing|Person=3|Poss=Yes\t_\t_\t_\t_\n\n"},
	} {
		if got := invoke(t, c.input, append([]string{"segment"}, c.args...)...).ok().stdout; got != c.want {
			t.Errorf("%v: got %q, want %q", c.args, got, c.want)
		}
	}
}

func TestCoNLLUKeepsTheTextAsWritten(t *testing.T) {
	const text = "وَقالَ: «الى مدرستـهم»، #وسم _ a|b=c!\n\nلا ريب \u06db فيه (3،5%)\n"
	analysis := invoke(t, text, "segment", "--format", "conllu", "--norm", "red").ok().stdout
	if strings.Contains(analysis, "\n\n\n") {
		t.Errorf("an empty sentence in:\n%s", analysis)
	}
	got, want := invoke(t, analysis, "segment").ok().stdout, invoke(t, strings.Replace(text, "\n\n", "\n", 1),
		"segment").stdout
	if got != want {
		t.Errorf("read back as %q, want %q", got, want)
	}
	const script = `
import sys, conllu
for sentence in conllu.parse(sys.stdin.read()):
    text, covered = "", 0
    for token in sentence:
        first, last = (token["id"][0], token["id"][2]) if isinstance(token["id"], tuple) else (token["id"],) * 2
        if first > covered:
            text += token["form"] + ("" if (token["misc"] or {}).get("SpaceAfter") == "No" else " ")
            covered = last
    assert text.strip() == sentence.metadata["text"], text
    print(sentence.metadata["sent_id"], text.strip())
`
	python := exec.CommandContext(t.Context(), testenv.Python(t, "conllu"), "-X", "utf8", "-c", script)
	python.Stdin = strings.NewReader(analysis)
	output, err := python.CombinedOutput()
	if want := "1 " + strings.Replace(text, "\n\n", "\n3 ", 1); err != nil || string(output) != want {
		t.Errorf("the conllu package gives %s and %v, want %s", output, err, want)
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
	report := invoke(t, "", "train", "--treebank", bank, "--output", model).ok().stdout
	if !strings.Contains(report, bank) || !strings.Contains(report, "%") {
		t.Errorf("no held-out accuracy in:\n%s", report)
	}
	got, want := invoke(t, "وبمدرستهم\n", "segment", "--model", model).ok().stdout, "و+ ب+ مدرسة +هم\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}

	failed := filepath.Join(dir, "failed.model")
	invoke(t, "", "train", "--treebank", "../../samples/corpus.txt", "--output", failed).fails(exitInvalid,
		"corpus.txt:1:", "CoNLL-U has 10")
	invoke(t, "", "train", "--treebank", bank, "--lexicon", dir, "--output", failed).fails(exitInvalid, "dictPrefixes")
	invoke(t, "", "train", "--treebank", bank, "--corpus", "../../go.sum", "--output", failed).fails(exitInvalid,
		"no Arabic word")
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("the failed runs left files: %v", entries)
	}
}
