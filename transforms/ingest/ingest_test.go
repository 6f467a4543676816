package ingest

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/google/go-cmp/cmp"
	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// An outcome is all that a run of the stage gave.
type outcome struct {
	Summary Summary
	Chunks  []Chunk
	dir     string
}

// The direct runner works in this process, so a step can hand its input to the test.
var (
	caught outcome
	catch  = stage.Map("catch",
		func(_ context.Context, _ stage.Job, _ none, in stage.With[Summary, Chunk]) (none, error) {
			caught = outcome{Summary: in.Item, Chunks: in.Side}
			return none{}, nil
		})
)

func try(tb testing.TB, job stage.Job, params Params) (outcome, error) {
	tb.Helper()
	job.Scratch, job.Groups = tb.TempDir(), 3
	plan, err := NewPlan(tb.Context(), params)
	if err != nil {
		return outcome{}, err
	}
	pipeline, s := beam.NewPipelineWithRoot()
	dir := tb.TempDir()
	chunks, summary := Read(s, job, plan, dir)
	catch.Apply(s, job, none{}, stage.Attach(s, summary, chunks))
	_, err = runner.Run(tb.Context(), runner.Options{}, pipeline)
	caught.dir = dir
	return caught, err
}

func run(tb testing.TB, params Params) outcome {
	tb.Helper()
	result, err := try(tb, stage.Job{}, params)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// inFolder makes files in a new working directory.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		write(t, name, content)
	}
}

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func (o outcome) text(t *testing.T) (text string) {
	t.Helper()
	for _, chunk := range o.Chunks {
		content := read(t, chunk.Path)
		if chunk.Lines != strings.Count(content, "\n") || chunk.Bytes != int64(len(content)) {
			t.Errorf("%+v does not describe %q", chunk, content)
		}
		text += content
	}
	return text
}

func (o outcome) heldOut(t *testing.T) (held []string) {
	t.Helper()
	for _, chunk := range o.Chunks {
		lines := strings.Split(read(t, chunk.Path), "\n")
		for _, i := range chunk.HeldOut {
			held = append(held, lines[i])
		}
	}
	return held
}

func (o outcome) dropped(t *testing.T) (places []string) {
	t.Helper()
	table := []byte(read(t, o.dir, DroppedFile))
	rows, err := parquet.Read[entry](bytes.NewReader(table), int64(len(table)))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		places = append(places, fmt.Sprintf("%s:%d %s", row.File, row.Line, row.Reason))
	}
	return places
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func numbered(from, to int) (text string) {
	for i := from; i <= to; i++ {
		text += fmt.Sprintf("هذا هو السطر رقم %d\n", i)
	}
	return text
}

func TestEachFileIsReadOnceAndInOrder(t *testing.T) {
	inFolder(t, map[string]string{
		"in/b.txt": "باء\n\nتاء", "in/a [1].txt": "ألف\n", "in/sub/جيم": "جيم\r\n", "in/.DS_Store": "\x00\x01",
		"in/out/text": "ناتج\n",
	})
	if err := os.Symlink("in/b.txt", "link"); err != nil {
		t.Fatal(err)
	}
	got := run(t, Params{Inputs: []string{"in/sub/*", "in/a [1].txt", "./in", "link"}, Exclude: "in/out"})
	equal(t, "text", got.text(t), "جيم\nألف\nباء\n\nتاء\n")
	equal(t, "counts", got.Summary.Counts, Counts{Read: 5, Kept: 5})
}

func TestBuildsBesideTheInputAreNotRead(t *testing.T) {
	inFolder(t, map[string]string{
		"in/a.txt": "ألف\n", "in/manifest.json": "{}", "in/builds/1/b.txt": "ناتج\n", "in/work/c.txt": "مؤقت\n",
	})
	for pattern, want := range map[string]string{"in": "ألف\n", "in/**/*.txt": "ألف\n", "in/builds/1/b.txt": "ناتج\n"} {
		equal(t, pattern, run(t, Params{Inputs: []string{pattern}, Exclude: "in"}).text(t), want)
	}
	if _, err := NewPlan(t.Context(), Params{Inputs: []string{"**/b.txt"}, Exclude: "in"}); err == nil {
		t.Error("a pattern that matches only the output was taken for an empty corpus")
	}
}

func TestNothingDependsOnSharding(t *testing.T) {
	text := numbered(1, 150) + "ﻻ  شيء\n\n" + "تالف \xFF\n" + numbered(140, 300) + "\xC3\n\n"
	for _, end := range []string{"\n", "\r\n", "\r"} {
		inFolder(t, map[string]string{"a": strings.ReplaceAll(text, "\n", end)})
		params := Params{Inputs: []string{"a"}, Settings: Settings{Deduplicate: true, HeldOut: HeldOut{Count: 20}}}
		whole := run(t, params)
		equal(t, "text", whole.text(t), numbered(1, 150)+"لا شيء\n\n"+numbered(151, 300)+"\n")
		equal(t, "counts", whole.Summary.Counts, Counts{
			Read: 316, Kept: 303,
			Dropped:  map[string]int64{"undecodable": 2, "duplicate": 11},
			Repaired: map[string]int64{"presentation_forms": 1, "spacing": 1},
		})
		equal(t, "dropped", whole.dropped(t)[:3], []string{"a:153 undecodable", "a:315 undecodable", "a:154 duplicate"})
		for _, params.ChunkBytes = range []int64{211, 3000} {
			sharded := run(t, params)
			if len(sharded.Chunks) < 3 {
				t.Fatalf("only %d chunks", len(sharded.Chunks))
			}
			equal(t, "text", sharded.text(t), whole.text(t))
			equal(t, "held-out lines", sharded.heldOut(t), whole.heldOut(t))
			equal(t, "summary, with the files' checksums", sharded.Summary, whole.Summary)
		}
	}
}

func TestOnlyChangedFilesAreReadAgain(t *testing.T) {
	inFolder(t, map[string]string{"in/a": numbered(1, 200), "in/c": numbered(201, 210)})
	job, params := stage.Job{Cache: t.TempDir()}, Params{
		Inputs: []string{"in"}, Settings: Settings{HeldOut: HeldOut{Share: 0.1}},
	}
	before, err := try(t, job, params)
	if err != nil {
		t.Fatal(err)
	}
	first, _ := os.Stat(before.Chunks[0].Path)
	write(t, "in/b", numbered(300, 310))
	write(t, "in/c", numbered(201, 220))
	after, err := try(t, job, params)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "text", after.text(t), numbered(1, 200)+numbered(300, 310)+numbered(201, 220))
	equal(t, "the old file's chunk", after.Chunks[0], before.Chunks[0])
	if second, _ := os.Stat(after.Chunks[0].Path); !os.SameFile(first, second) {
		t.Error("the unchanged file's chunk was written again")
	}
}

func TestHeldOut(t *testing.T) {
	inFolder(t, map[string]string{"a": numbered(1, 500) + "\n" + numbered(1, 500), "test": numbered(499, 502)})
	with := func(h HeldOut) outcome {
		return run(t, Params{Inputs: []string{"a"}, Settings: Settings{HeldOut: h}})
	}
	counted := with(HeldOut{Count: 30})
	held := counted.heldOut(t)
	equal(t, "held-out lines, with their copies", len(held), 60)
	equal(t, HeldOutFile, read(t, counted.dir, HeldOutFile), strings.Join(held[:30], "\n")+"\n")
	other := with(HeldOut{Count: 30, Seed: 1})
	if cmp.Equal(other.heldOut(t), held) || other.Chunks[0].Digest == counted.Chunks[0].Digest {
		t.Error("another seed gave the same lines or digest")
	}
	if n := with(HeldOut{Share: 0.2}).Summary.HeldOut; n < 150 || n > 250 {
		t.Errorf("a share of 0.2 held out %d of 1000 lines", n)
	}
	given := with(HeldOut{Files: []string{"test"}})
	equal(t, HeldOutFile, read(t, given.dir, HeldOutFile), numbered(499, 502))
	equal(t, "input lines that the file has too", given.Chunks[0].HeldOut, []int{498, 499, 999, 1000})
}

func TestParallelCorpora(t *testing.T) {
	pairs := [][2]string{
		{"لا أعرف [بعد].", "I don't know [yet]."},
		{"نعم", "Yes, yes, yes"},
		{strings.Repeat("كلمة ", 99), strings.Repeat("word ", 99)},
		{strings.Repeat("كلمة ", 99), strings.Repeat("word ", 100)},
		{"وحيد", ""},
		{"شكرا", "Thank you very much"},
		{"شكرا", "Thanks"},
		{"شكرا", "THANKS"},
	}
	files := map[string]string{"mono": "نص عربي\n", "tmx": "<tmx><body>"}
	for _, p := range pairs {
		files["ar"] += p[0] + "\n"
		files["en"] += p[1] + "\r\n"
		files["tsv"] += p[1] + "\t" + p[0] + "\n"
		files["tmx"] += fmt.Sprintf("<tu><tuv xml:lang='EN-US'><seg>%s</seg></tuv><tuv "+
			"xml:lang='ar-SA'><seg>%s</seg></tuv></tu>\n", p[1], p[0])
	}
	files["tmx"] += "</body></tmx>"
	inFolder(t, files)
	for name, parallel := range map[string]Parallel{
		"ar": {Arabic: "ar", English: "en"}, "tsv": {File: "tsv"}, "tmx": {File: "tmx"},
	} {
		got := run(t, Params{
			Inputs: []string{"mono"}, EscapeMoses: true, ChunkBytes: 100,
			Settings: Settings{Parallel: []Parallel{parallel}, Deduplicate: true},
		})
		equal(t, "Arabic", got.text(t), "لا أعرف [بعد].\n"+strings.Repeat("كلمة ", 98)+"كلمة\nشكرا\nشكرا\nنص عربي\n")
		equal(t, "English", read(t, got.dir, EnglishFile),
			"i don &apos;t know &#91; yet &#93; .\n"+strings.Repeat("word ",
				98)+"word\nthank you very much\nthanks\n\n")
		equal(t, "dropped", got.dropped(t),
			[]string{name + ":2 length_ratio", name + ":4 too_long", name + ":5 empty_side", name + ":8 duplicate"})
	}
	unlimited := run(t, Params{
		Settings: Settings{Parallel: []Parallel{{File: "tsv"}}, Pairs: Pairs{MaxTokens: new(0), MaxRatio: new(0.0)}},
	})
	equal(t, "dropped without limits", unlimited.dropped(t), []string{"tsv:5 empty_side"})
}

func TestATextMayHaveSeveralTranslations(t *testing.T) {
	inFolder(t, map[string]string{"ar": "شكرا\n", "en1": "thanks\n", "en2": "thank you\n"})
	parallel := []Parallel{
		{Arabic: "ar", English: "en1"}, {Arabic: "ar", English: "en2"}, {Arabic: "./ar", English: "en1"},
	}
	got := run(t, Params{Inputs: []string{"ar"}, Settings: Settings{Parallel: parallel}})
	equal(t, "Arabic", got.text(t), "شكرا\nشكرا\n")
	equal(t, "English", read(t, got.dir, EnglishFile), "thanks\nthank you\n")
}

func TestPairsAreMeasuredInAScheme(t *testing.T) {
	inFolder(t, map[string]string{"pairs.tsv": "وبالقلم كتبت\tI wrote it\nقلم جديد\tA new pen\n"})
	for scheme, want := range map[string][]string{"": nil, "TB": nil, "D3": {"pairs.tsv:1 too_long"}} {
		got := run(t, Params{
			Settings: Settings{
				Parallel: []Parallel{{File: "pairs.tsv"}}, Pairs: Pairs{MaxTokens: new(4), Scheme: scheme},
			},
		})
		equal(t, "dropped in "+scheme, got.dropped(t), want)
	}
}

func TestWarningsAreGrouped(t *testing.T) {
	const english = "this is not in Arabic at all\n"
	inFolder(t, map[string]string{"a": english, "b": english, "c": "", "d": numbered(1, 200) + "\xFF\n"})
	equal(t, "warnings", run(t, Params{Inputs: []string{"?"}}).Summary.Warnings, []string{
		"a and 1 more: the text is hardly Arabic; check the file, --field and --encoding",
		"c: the file holds no text",
		"1 of 203 lines were dropped (1 undecodable); dropped.parquet lists them. The first bad one is " +
			"d:201: the line is not in utf-8 like the rest; if the whole file has another encoding, " +
			"name it with --encoding",
	})
}

func TestRefusals(t *testing.T) {
	inFolder(t, map[string]string{
		"three": numbered(1, 3), "two": "one\ntwo\n", "blank": "\n\n", "cut.gz": "\x1F\x8B\x08\x00",
		"bad":  numbered(1, 200) + "\xFF\n",
		"long": numbered(1, 3000) + strings.Repeat("x", 70_000) + "\n",
	})
	inputs := func(s Settings, patterns ...string) Params {
		return Params{Inputs: patterns, Settings: s, ChunkBytes: 5000}
	}
	for want, params := range map[string]Params{
		"there is no input":                  {},
		"*.txt: no file matches":             inputs(Settings{}, "three", "*.txt"),
		"missing: no such file":              inputs(Settings{}, "missing"),
		"holds no text":                      inputs(Settings{}, "blank"),
		"cut.gz: the gzip data is truncated": inputs(Settings{}, "cut.gz"),
		"long:3001: a word is longer":        inputs(Settings{}, "long"),
		"The first is bad:201:":              inputs(Settings{MaxBadShare: new(0.0)}, "bad"),
		"only 3 different lines":             inputs(Settings{HeldOut: HeldOut{Count: 3}}, "three"),
		"give a number of lines":             inputs(Settings{HeldOut: HeldOut{Count: math.MaxInt}}, "three"),
		"save it to a file":                  inputs(Settings{HeldOut: HeldOut{Files: []string{"-"}}}, "three"),
		"only one of":                        inputs(Settings{HeldOut: HeldOut{Count: 3, Share: 0.1}}, "three"),
		"max_ratio is 0.25":                  inputs(Settings{Pairs: Pairs{MaxRatio: new(0.25)}}, "three"),
		"three has 3 lines but two has 2":    inputs(Settings{Parallel: []Parallel{{Arabic: "three", English: "two"}}}),
		"three matches 1 files but t* match": inputs(Settings{Parallel: []Parallel{{Arabic: "three", English: "t*"}}}),
		"needs either both":                  inputs(Settings{Parallel: []Parallel{{Arabic: "three"}}}),
		"plain text holds one language":      inputs(Settings{Parallel: []Parallel{{File: "three"}}}),
	} {
		if _, err := try(t, stage.Job{}, params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
