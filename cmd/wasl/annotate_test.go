package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// An annotation is a folder with a model of the sample's TB tokens, in which wasl annotate runs.
type annotation struct {
	t          *testing.T
	dir, model string
}

func newAnnotation(t *testing.T) annotation {
	a := annotation{t, t.TempDir(), modelOf(t, segmentedSample(t))}
	invoke(t, "", "lm", "convert", "--model", a.model, "--binary", a.model, "--scheme", "TB", "--norm", "raw").ok()
	return a
}

// run annotates one file into the folder out.
func (a annotation) run(name, content string, flags ...string) invocation {
	saveInput(a.t, a.path(name), content)
	args := []string{"annotate", "--input", a.path(name), "--model", a.model, "--output", a.path("out")}
	return invoke(a.t, "", append(args, flags...)...)
}

func (a annotation) path(name string) string { return filepath.Join(a.dir, name) }

func (a annotation) read(name string) string {
	a.t.Helper()
	data, err := os.ReadFile(a.path(name))
	if err != nil {
		a.t.Fatal(err)
	}
	return string(data)
}

// score returns what wasl segment and wasl lm score make of a text.
func (a annotation) score(model, text string) (logProb, oovs, tokens float64) {
	segmented := invoke(a.t, text, "segment").ok().stdout
	summary := invoke(a.t, segmented, "lm", "score", "--summary", "--model", model).ok().stdout
	if _, err := fmt.Sscanf(summary, "Log10 score:\t%f\nOOVs:\t%f\nTokens:\t%f", &logProb, &oovs, &tokens); err != nil {
		a.t.Fatal(err)
	}
	return logProb, oovs, tokens
}

type scoredRecord struct {
	ID                 int
	Perplexity, Tokens float64
	OOVRate            float64 `json:"oov_rate"`
	Difference         float64 `json:"cross_entropy_difference"`
	Segmented          string
}

func (a annotation) records(name string) (records []scoredRecord) {
	for line := range strings.Lines(a.read(name)) {
		var record scoredRecord
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			a.t.Fatalf("%s: %v", line, err)
		}
		records = append(records, record)
	}
	return records
}

func TestAnnotateScoresAsSegmentAndScoreDoAndChangesNothingElse(t *testing.T) {
	a := newAnnotation(t)
	lines := []string{
		`{"id": 1, "text": "وكتب الطالب الدرس\n\nفي مدرستهم zzz", ` +
			`"big": 12345678901234567891, "m": {"tokens": [1.50, null]}}`,
		`{"id":2,"text":null}`, `{"id":3}`, `{"id":4,"text":" "}`,
	}
	a.run("in.jsonl", strings.Join(lines, "\r\n"), "--segmented").ok()
	for i, got := range strings.Split(strings.TrimSpace(a.read("out/part-00000.jsonl")), "\n") {
		added, ok := strings.CutPrefix(got, strings.TrimSuffix(lines[i], "}"))
		nulls := `, "perplexity": null, "tokens": null, "oov_rate": null, "segmented": null}`
		if !ok || i > 0 && added != nulls {
			t.Errorf("record %d became %s", i+1, got)
		}
	}
	const text = "وكتب الطالب الدرس\nفي مدرستهم zzz\n"
	logProb, oovs, tokens := a.score(a.model, text)
	got := a.records("out/part-00000.jsonl")[0]
	if math.Abs(got.Perplexity/math.Pow(10, -logProb/tokens)-1) > 1e-6 || got.Tokens != tokens ||
		math.Abs(got.OOVRate-oovs/tokens) > 1e-6 || got.Segmented+"\n" != invoke(t, text, "segment").ok().stdout {
		t.Errorf("got %+v, want log10 %v over %v tokens with %v unknown", got, logProb, tokens, oovs)
	}
}

func TestAnnotateKeepsTablesAndText(t *testing.T) {
	a := newAnnotation(t)
	a.run("in.csv", "id;text;note\n007;\"في البيت\nمن المدرسة\";\"a;\"\"b\"\"\"\n2;;x\n;;\n").ok()
	reader := csv.NewReader(strings.NewReader(a.read("out/part-00000.csv")))
	reader.Comma = ';'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) != 4 || strings.Join(rows[0], " ") != "id text note perplexity tokens oov_rate" ||
		!slices.Equal(rows[1][:3], []string{"007", "في البيت\nمن المدرسة", `a;"b"`}) || rows[1][4] != "6" ||
		!slices.Equal(rows[2], []string{"2", "", "x", "", "", ""}) {
		t.Errorf("got %q, %v", rows, err)
	}

	a.run("in.txt", "فِي البيت\n\nمن\n").ok()
	lines := strings.Split(a.read("out/part-00000.txt"), "\n")
	if len(lines) != 4 || !strings.HasPrefix(lines[0], "فِي البيت\t") || lines[1] != "\t\t\t" {
		t.Errorf("got %q", lines)
	}
	if exists(a.path("out/part-00000.csv")) {
		t.Error("the part of the earlier run is still there")
	}
}

func TestAnnotateSelectsAndAccountsForEveryRecord(t *testing.T) {
	a := newAnnotation(t)
	sample, err := os.ReadFile(sampleCorpus)
	if err != nil {
		t.Fatal(err)
	}
	texts := strings.Split(strings.TrimSpace(string(sample)), "\n")[:50]
	input := `{"id": -1, "text": ""}` + "\n"
	for id := range 100 { // each text twice, so that the share ends among equals
		input += fmt.Sprintf("{\"id\": %d, \"text\": %q}\n", id, texts[id%50])
	}
	general := modelOf(t, invoke(t, strings.Join(texts[:25], "\n"), "segment").ok().stdout)
	a.run("in.jsonl", input, "--general-model", general).ok()
	all := a.records("out/part-00000.jsonl")[1:]
	inDomain, _, tokens := a.score(a.model, texts[0])
	outOfDomain, _, _ := a.score(general, texts[0])
	if want := (outOfDomain - inDomain) / tokens / math.Log10(2); math.Abs(all[0].Difference-want) > 1e-5 {
		t.Errorf("the difference is %v, want %v", all[0].Difference, want)
	}

	best := func(count int, score func(scoredRecord) float64) func(scoredRecord) bool {
		ranked := slices.Clone(all)
		slices.SortStableFunc(ranked, func(a, b scoredRecord) int { return cmp.Compare(score(a), score(b)) })
		return func(r scoredRecord) bool { return slices.Contains(ranked[:count], r) }
	}
	for flags, keeps := range map[string]func(scoredRecord) bool{
		fmt.Sprint("--max-perplexity ", all[7].Perplexity): func(r scoredRecord) bool {
			return r.Perplexity <= all[7].Perplexity
		},
		"--best-share 0.31":                             best(31, func(r scoredRecord) float64 { return r.Perplexity }),
		"--best-share 7% --general-model " + general:    best(7, func(r scoredRecord) float64 { return r.Difference }),
		"--max-difference 0 --general-model " + general: func(r scoredRecord) bool { return r.Difference <= 0 },
	} {
		printed := a.run("in.jsonl", input, append(strings.Fields(flags), "--rejected", a.path("rest"))...).ok().stdout
		want := map[bool][]int{false: {-1}}
		for _, r := range all {
			want[keeps(r)] = append(want[keeps(r)], r.ID)
		}
		for kept, name := range map[bool]string{true: "out/part-00000.jsonl", false: "rest/part-00000.jsonl"} {
			var got []int
			for _, r := range a.records(name) {
				got = append(got, r.ID)
			}
			if len(got) == 0 || !slices.Equal(got, want[kept]) {
				t.Errorf("%s: %s has %v, want %v", flags, name, got, want[kept])
			}
		}
		counts := fmt.Sprintf("%d kept, %d rejected", len(want[true]), len(want[false]))
		if !strings.Contains(printed, counts) {
			t.Errorf("%s: no %q in:\n%s", flags, counts, printed)
		}
	}
}

func TestAnnotateRefusesAndLeavesNothingThatLooksFinished(t *testing.T) {
	a := newAnnotation(t)
	const good = `{"text": "في البيت"}` + "\n"
	a.run("in.jsonl", good+`{"text": "من", "tokens": 3}`).fails(exitInvalid, "in.jsonl:2", `"tokens"`, "--prefix")
	a.run("in.csv", "text,Perplexity\nفي البيت,1\n").fails(exitInvalid, `"perplexity"`, "--prefix")
	a.run("in.jsonl", good+"{\"text\": \n"+good).fails(exitInvalid, "in.jsonl:2", "--skip-bad-lines")
	a.run("in.jsonl", good, "--field", "body").fails(exitInvalid, "body")
	a.run("in.srt", "1\n00:00:01,000 --> 00:00:02,000\nفي البيت\n").fails(exitInvalid, "convert it")
	a.run("in.jsonl", good, "--scheme", "D3").fails(exitInvalid, "scheme TB", "scheme D3")
	a.run("in.jsonl", good, "--norm", "red").fails(exitInvalid, "norm raw", "norm red")
	a.run("in.jsonl", good, "--general-model", modelOf(t, segmentedSample(t, "--scheme", "D3"))).fails(exitInvalid,
		"ال+")
	a.run("in.jsonl", good, "--best-share", "30").fails(exitInvalid, "0.3")
	a.run("in.jsonl", good, "--max-difference", "0").fails(exitInvalid, "--general-model")
	if left, _ := filepath.Glob(a.path("out/[^.]*")); len(left) > 0 {
		t.Errorf("failed runs left %v", left)
	}

	a.run("in.jsonl", good+`{"text": "من", "tokens": 3}`, "--prefix", "lm_").ok()
	a.run("out/part-00000.jsonl", good).fails(exitInvalid, "would be replaced")
	a.run("in.jsonl", good+"{\"text\": \n", "--skip-bad-lines", "--rejected", a.path("rest")).ok()
	if got := a.read("rest/part-00000.jsonl"); got != "{\"text\": \n" {
		t.Errorf("the rejected records are %q", got)
	}
	saveInput(t, a.path("part-1.csv"), "")
	a.run("in.jsonl", good, "--rejected", a.dir).fails(exitInvalid, "did not write")
}

func TestAnnotateTakesTheModelAndSpellingOfABuild(t *testing.T) {
	a := annotation{t: t, dir: t.TempDir()}
	invoke(t, "", "build", "--input", sampleCorpus, "--output", a.path("build"), "--schemes", "D3", "--norm", "red",
		"--order", "2").ok()
	saveInput(t, a.path("in.jsonl"), `{"text": "إلى المدرسة"}`)
	args := []string{"annotate", "--input", a.path("in.jsonl"), "--build", a.path("build"), "--output", a.path("out")}
	invoke(t, "", append(args, "--scheme", "TB")...).fails(exitInvalid, "only of D3")
	invoke(t, "", append(args, "--segmented")...).ok()
	if got := a.records("out/part-00000.jsonl")[0].Segmented; got != "الي ال+ مدرسة" {
		t.Errorf("the text became %q", got)
	}
	if again := invoke(t, "", append(args, "--segmented")...).ok(); !strings.Contains(again.stdout, "up to date") {
		t.Errorf("a second run says:\n%s", again.stdout)
	}
}
