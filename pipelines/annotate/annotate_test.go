package annotate

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func optionsFor(t *testing.T, inputs ...string) Options {
	model := filepath.Join(testenv.Root(t), "testdata", "small.arpa")
	return Options{Inputs: inputs, Model: model, Scheme: "TB", Output: t.TempDir()}
}

// saveDocuments writes JSON Lines of about 150 bytes a record.
func saveDocuments(t *testing.T, path string, records int, last string) string {
	words := strings.Fields("وقرأ كتابها كتاب قرأ رسالة وكتاب")
	var text bytes.Buffer
	for id := range records {
		fmt.Fprintf(&text, `{"id": %d, "pad": %100q, "text": "%s %s %s"}`+"\n", id, "", words[id%6], words[id/6%6],
			words[id/36%6])
	}
	must(store.WriteFile(t.Context(), path, append(text.Bytes(), last...)))
	return path
}

func checkSameFiles(t *testing.T, got, want Result) {
	t.Helper()
	for i, file := range want.Files {
		file.Input = got.Files[i].Input
		if got.Files[i] != file || file.Records == 0 {
			t.Errorf("got %+v, want %+v", got.Files[i], file)
		}
	}
	if fmt.Sprint(got.Percentiles) != fmt.Sprint(want.Percentiles) {
		t.Errorf("the percentiles are %v, want %v", got.Percentiles, want.Percentiles)
	}
}

func TestTheOutputIsTheSameHoweverTheWorkIsDone(t *testing.T) {
	const records = 20000
	gcsemulator.Start(t)
	options := func(dir string) Options {
		saveDocuments(t, store.Join(dir, "in", "a.jsonl"), records, "")
		saveDocuments(t, store.Join(dir, "in", "b.jsonl"), 500, "")
		o := optionsFor(t, store.Join(dir, "in", "*.jsonl"))
		o.Output, o.Rejected, o.BestShare = store.Join(dir, "out"), store.Join(dir, "rest"), new(0.4)
		return o
	}
	whole := options(t.TempDir())
	text := must(os.ReadFile(strings.Replace(whole.Inputs[0], "*", "a", 1)))
	// A file in UTF-16 cannot be cut.
	utf16 := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text))
	must(store.WriteFile(t.Context(), strings.Replace(whole.Inputs[0], "*", "a", 1), utf16))
	want := must(Run(t.Context(), whole))
	if want.Kept != 8200 || want.Counters["pieces scored"] != 2 {
		t.Fatalf("%d records were kept, of %d pieces", want.Kept, want.Counters["pieces scored"])
	}

	inPieces := options(gcsemulator.Bucket)
	inPieces.Slots = 8
	got := must(Run(t.Context(), inPieces))
	checkSameFiles(t, got, want)
	stored := must(store.Checksum(t.Context(), store.Join(inPieces.Rejected, "part-00001.jsonl")))
	if got.Counters["pieces scored"] <= 2 || stored.CRC32C != want.Files[3].CRC32C {
		t.Errorf("%d pieces, and a part with %+v", got.Counters["pieces scored"], stored)
	}

	onPrism := options(t.TempDir())
	onPrism.Runner.Name = runner.Prism
	checkSameFiles(t, must(Run(t.Context(), onPrism)), want)
}

func TestAnErrorNamesItsLineInTheWholeFile(t *testing.T) {
	input := saveDocuments(t, filepath.Join(t.TempDir(), "in.jsonl"), 20000, `{"text": "قرأ", "oov_rate": 0}`)
	if _, err := Run(t.Context(), optionsFor(t, input)); !strings.Contains(fmt.Sprint(err), "in.jsonl:20001: ") {
		t.Errorf("got %v", err)
	}
}

func TestARunResumesAfterAFailure(t *testing.T) {
	o := optionsFor(t, saveDocuments(t, filepath.Join(t.TempDir(), "in.jsonl"), 100, ""))
	var m models
	defer m.close()
	must(0, m.find(t.Context(), o))
	// A file where the step that writes needs a folder makes it fail, after the scoring.
	obstacle := store.Join(must(newPlan(t.Context(), o, m.Scoring)).job.Scratch, "write-0")
	must(store.WriteFile(t.Context(), obstacle, nil))
	_, err := Run(t.Context(), o)
	if visible, _ := filepath.Glob(filepath.Join(o.Output, "[^.]*")); err == nil || len(visible) > 0 {
		t.Fatalf("the run gave %v, and left %v", err, visible)
	}
	must(0, os.Remove(obstacle))
	if got := must(Run(t.Context(), o)); got.Kept != 100 || got.Counters["pieces scored"] != 0 {
		t.Errorf("%d records were kept, and %d pieces scored again", got.Kept, got.Counters["pieces scored"])
	}
}

func TestParquetKeepsItsTypesAndAnswersFilters(t *testing.T) {
	python, dir := testenv.Python(t, "pyarrow", "duckdb", "datafusion"), t.TempDir()
	script := func(step string) {
		output, err := exec.CommandContext(t.Context(), python, filepath.Join("testdata", "parquet.py"), step,
			dir).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", step, err, output)
		}
	}
	script("write")
	o := optionsFor(t, filepath.Join(dir, "in"))
	o.Output, o.Segmented = filepath.Join(dir, "all"), true
	must(Run(t.Context(), o))
	o.Output, o.Rejected, o.BestShare = filepath.Join(dir, "kept"), filepath.Join(dir, "rejected"), new(0.5)
	must(Run(t.Context(), o))
	script("check")
	_, err := Run(t.Context(), optionsFor(t, filepath.Join(dir, "all")))
	if !strings.Contains(fmt.Sprint(err), "--prefix") {
		t.Errorf("annotating the output again gives %v", err)
	}
}
