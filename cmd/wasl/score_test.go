package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
)

// inFolderWith moves the test to a new folder that holds the files.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		saveInput(t, name, text)
	}
}

func (i invocation) results() (results []metrics.Result) {
	i.t.Helper()
	if err := json.Unmarshal([]byte(i.ok().stdout), &results); err != nil {
		i.t.Fatalf("%v in\n%s", err, i.stdout)
	}
	return results
}

func scoringFiles(t *testing.T) {
	inFolderWith(t, map[string]string{
		"ref":       "ذهب أحمد إلى مكتبتهم\n\nوقرأ كتابا جديدا هناك\n",
		"careless":  "ذهب احمد الى مكتبتهم\n\nوقرأ كتابا جديدا هناك\n",
		"segmented": "ذهب أحمد إلى مكتبة +هم\n\nو+ قرأ كتابا جديدا هناك\n",
		"short":     "ذهب\n",
	})
}

func TestScorePrintsATable(t *testing.T) {
	scoringFiles(t)
	const want = `system    metric  score
careless  ter     25.00

ter:  nrefs:1|case:lc|tok:tercom|norm:no|punct:yes|asian:no
`
	got := invoke(t, "", "score", "--ref", "ref", "--metrics", "ter", "careless").ok()
	if got.stdout != want || got.stderr != "" {
		t.Errorf("got\n%s%s", got.stdout, got.stderr)
	}
}

func TestScoreComparesSystems(t *testing.T) {
	scoringFiles(t)
	results := invoke(t, "", "score", "--json", "--ref", "ref", "ref", "careless").results()
	if len(results) != 6 || results[0].Score != 100 || results[0].Interval == nil || results[5].Difference.Score != 25 {
		t.Errorf("results = %+v", results)
	}
	for _, flags := range [][]string{{"--norm", "red"}, {"--ref", "careless"}} {
		got := invoke(t, "", append([]string{"score", "--json", "--ref", "ref", "careless"}, flags...)...).results()[0]
		if got.Score != 100 {
			t.Errorf("%v: %+v", flags, got)
		}
	}
}

func TestScoreBadInput(t *testing.T) {
	scoringFiles(t)
	invoke(t, "", "score", "--ref", "ref", "segmented").fails(exitOK, "segmented is still segmented in 2 of 3 lines",
		"wasl detok")
	invoke(t, "", "score", "--ref", "ref", "short").fails(exitInvalid, "short has 1 segments", "ref has 3")
	invoke(t, "", "score", "--ref", "ref", "--ref", "short", "ref").fails(exitInvalid, "short has 1 segments")
	invoke(t, "", "score", "--ref", "ref", "--metrics", "rouge", "ref").fails(exitInvalid, "rouge", "meteor")
	invoke(t, "", "score", "--ref", "ref", "--bootstrap", "-1", "ref").fails(exitInvalid, "--bootstrap")
	got := invoke(t, "", "score", "--ref", "short", "--metrics", "bleu,chrf,ter,meteor", "short", "short").ok()
	if strings.Contains(got.stdout, "NaN") {
		t.Error(got.stdout)
	}
}

func TestScoreEachSentence(t *testing.T) {
	inFolderWith(t, map[string]string{"ref": "the cat sat down\nhello there\n", "out": "the cat sat down\nhello\n"})
	// The second line has one word of two: BLEU is its brevity penalty, 1/e.
	const want = "system\tsegment\tbleu\tter\nout\t1\t100.00\t0.00\nout\t2\t36.79\t50.00\nref\t1\t100.00\t0.00\nref\t2\t100.00\t0.00\n"
	got := invoke(t, "", "score", "--ref", "ref", "--sentence-level", "--metrics", "bleu,ter", "out", "ref").ok()
	if got.stdout != want || !strings.Contains(got.stderr, "eff:yes") {
		t.Errorf("got\n%s%s", got.stdout, got.stderr)
	}
	got = invoke(t, "", "score", "--ref", "ref", "--sentence-level", "--metrics", "ter", "--json", "out").ok()
	if !strings.Contains(got.stdout, `"scores":[0,50]`) {
		t.Errorf("got %s", got.stdout)
	}
}

func TestScoreTakesSacreBLEUsLayouts(t *testing.T) {
	const both = "a small cat\tone little cat\nthe dog ran\ta dog was running\n"
	inFolderWith(t, map[string]string{
		"refs": both, "refs.tsv": both, "ref.1": "a small cat\nthe dog ran\n",
		"ref.2": "one little cat\na dog was running\n",
		"out":   "one little cat\nthe dog ran\n", "scored": "one little cat\t0.5\nthe dog ran\t0.5\n",
	})
	score := func(args ...string) invocation {
		return invoke(t, "", append([]string{"score", "--json", "--metrics", "ter"}, args...)...)
	}
	for _, flags := range [][]string{
		{"--ref", "refs"}, {"--ref", "refs.tsv"}, {"--ref", "refs.tsv", "--num-refs", "2"},
	} {
		got := score(append(flags, "out")...).results()[0]
		if got.Score != 0 || !strings.HasPrefix(got.Signature, "nrefs:2") {
			t.Errorf("%v: %+v", flags, got)
		}
	}
	got := score("--ref", "refs", "--num-refs", "1", "out").results()[0]
	if !strings.HasPrefix(got.Signature, "nrefs:1") {
		t.Errorf("whole lines: %+v", got)
	}
	score("--ref", "refs", "--num-refs", "3", "out").fails(exitInvalid, "refs:1: the line has 2")
	score("--ref", "ref.1", "ref.2", "out").fails(exitOK, "ref.2 is named like a reference")
	score("--ref", "ref.1", "scored").fails(exitOK, "scored: most lines have tabs")
}
