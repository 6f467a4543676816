package evaluate

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

// evaluated runs the stage on a build that has one table and no model, and returns its files by path.
func evaluated(t *testing.T, heldOut string) map[string][]byte {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	tb, err := scheme.Lookup("TB")
	must(err)
	summary, err := json.Marshal(ingest.Summary{HeldOut: 2, Counts: ingest.Counts{
		Read: 5000, Kept: 3766, Dropped: map[string]int64{"duplicate": 1234},
		Repaired: map[string]int64{"presentation forms": 77},
	}})
	must(err)
	p := Params{Build: &builds.Build{Dir: t.TempDir(), Manifest: builds.Manifest{
		Norm: arabic.Raw, Ingest: summary, Warnings: []string{"a literal <s> was found"},
		Schemes: []builds.Scheme{{Row: tb, Tokens: 8, Types: 2}},
		Files:   []builds.File{{Path: "table", Kind: builds.Table, Scheme: "TB"}},
	}}}
	_, err = store.Write(t.Context(), filepath.Join(p.Build.Dir, "table"), func(w io.Writer) error {
		return detoktable.Write(w, detoktable.Meta{Scheme: tb, Norm: arabic.Raw}, []detok.Entry{
			{Segmented: "أبناء +ها", Surface: "أبناؤها", Count: 3},
			{Segmented: "أبناء +ها", Surface: "أبنائها", Count: 1},
		})
	})
	must(err)
	if heldOut != "" {
		file := builds.File{Path: "heldout.txt", Kind: builds.HeldOut}
		p.Build.Files = append(p.Build.Files, file)
		must(os.WriteFile(p.Build.Path(file), []byte(heldOut), 0o600))
	}

	files, err := Run(t.Context(), p)
	must(err)
	contents := map[string][]byte{}
	for _, file := range files {
		contents[file.Path], err = os.ReadFile(p.Build.Path(file))
		must(err)
	}
	return contents
}

func TestPageAndTablesTellTheSame(t *testing.T) {
	files := evaluated(t, "ذهبت مع أبنائها\n\nحضر أبناؤها\nمكتبتهم\n")
	page := string(files["report.html"])
	for _, want := range []string{
		"3 held-out lines of 6 words", ">33.33<", `<bdi dir="rtl" lang="ar">أبنائها</bdi>`, ">0.75<",
		">duplicate<", ">1,234<", ">presentation forms<", ">77<", "a literal &lt;s&gt; was found",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}

	var scores []schemes.Score
	data := files["evaluation/detokenization.parquet"]
	err := parquetfile.Read("scores", bytes.NewReader(data), int64(len(data)), formatOf("detokenization"), nil,
		func(rows []schemes.Score) error {
			scores = append(scores, rows...)
			return nil
		})
	want := schemes.Score{
		Scheme: "TB", Condition: schemes.Raw, Method: "T+R",
		Sentences: 3, WrongSentences: 1, SentenceError: 100.0 / 3, Words: 6, WrongWords: 1, WordError: 100.0 / 6,
	}
	if err != nil || !slices.Contains(scores, want) {
		t.Errorf("no %+v in %+v (error: %v)", want, scores, err)
	}
}

func TestWithoutHeldOutText(t *testing.T) {
	page := string(evaluated(t, "")["report.html"])
	if !strings.Contains(page, "No text was held out") || strings.Contains(page, "Sentence error") ||
		!strings.Contains(page, "Ambiguous forms") {
		t.Errorf("the page should describe the training text and no more:\n%s", page)
	}
}
