package build_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.NewTextHandler(io.Discard, nil)))
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampleLines(t *testing.T) []string {
	return slices.Collect(strings.Lines(string(must(os.ReadFile(filepath.Join(testenv.Root(t), "samples",
		"corpus.txt"))))))
}

func write(t *testing.T, dir, name string, lines ...string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(store.WriteFile(t.Context(), path, []byte(strings.Join(lines, ""))))
	return path
}

func configFor(t *testing.T, input string, schemes ...string) build.Config {
	return build.Config{
		Inputs: []string{input}, Output: t.TempDir(),
		Settings: build.Settings{Schemes: build.Schemes(schemes...), Order: 3},
	}
}

func run(t *testing.T, config build.Config) build.Result {
	t.Helper()
	result, err := build.Run(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	if problems := must(result.Verify(t.Context())); len(problems) > 0 {
		t.Fatalf("the build differs from its manifest: %v", problems)
	}
	return result
}

func read(t *testing.T, result build.Result, kind builds.Kind, scheme string) string {
	t.Helper()
	path, ok := result.Find(kind, scheme)
	if !ok {
		t.Fatalf("the build has no %s for %q", kind, scheme)
	}
	return string(must(os.ReadFile(path)))
}

func TestTextIsLineForLineAndTheTableCountsIt(t *testing.T) {
	result := run(t,
		configFor(t, write(t, t.TempDir(), "in.txt", "وللجنة مكتبتهم.\n", "\n", "<s> مكتبتهم\n", "\n"), "UT", "D3"))
	got, want := read(t, result, builds.Text, "D3"), "و+ ل+ ال+ لجنة مكتبة +هم .\n\n<s> مكتبة +هم\n\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	path, _ := result.Find(builds.Table, "D3")
	_, entries, err := detoktable.Read(t.Context(), path)
	i := len(entries) - 2
	if err != nil || entries[i].Segmented != "مكتبة +هم" || entries[i].Surface != "مكتبتهم" || entries[i].Count != 2 {
		t.Errorf("got the table %v, %v", entries, err)
	}
	if s := result.Schemes[1]; s.Tokens != 10 || s.Types != 8 {
		t.Errorf("got %d tokens and %d types, want 10 and 8", s.Tokens, s.Types)
	}
	for _, want := range []string{"1 literal <s>", "D3/3gram: fallback discounts"} {
		if !strings.Contains(strings.Join(result.Warnings, "\n"), want) {
			t.Errorf("no warning of %q in %q", want, result.Warnings)
		}
	}
}

func TestPeersReadTheBuild(t *testing.T) {
	python := testenv.Python(t, "kenlm", "duckdb", "pyarrow")
	result := run(t, configFor(t, write(t, t.TempDir(), "in.txt", sampleLines(t)...), "D3"))
	output, err := exec.CommandContext(t.Context(), python, "testdata/peers.py", filepath.Join(result.Dir, "D3"),
		"3").CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestEverySchemeIsWrittenAsTheSegmenterWritesIt(t *testing.T) {
	lines := sampleLines(t)[:60]
	config := configFor(t, write(t, t.TempDir(), "in.txt", lines...), "S0", "S5", "BADR", "SFLM", "IRAQI")
	config.Norm, config.Analyser.Adapt, config.Iraqi.KeepWhole, config.Formats = "red", true, new(0), []string{}
	result := run(t, config)
	for _, s := range result.Schemes {
		segmenter, want := must(wasl.NewSegmenter(t.Context(),
			wasl.SegmenterOptions{Scheme: s.Row.Name, Build: config.Output})), ""
		for _, line := range lines {
			want += segmenter.Segment(strings.TrimSuffix(line, "\n")) + "\n"
		}
		diff := cmp.Diff(want, read(t, result, builds.Text, s.Row.Name))
		if diff != "" || !strings.ContainsAny(want, "+_") {
			t.Errorf("%s: %s", s.Row.Name, diff)
		}
	}
}

func TestHeldOutLinesKeepTheirPlaceButAreNotCounted(t *testing.T) {
	dir := t.TempDir()
	config := configFor(t, write(t, dir, "in.txt", "قلم\n", "زرافة\n", "بيت\n"), "UT")
	config.HeldOut.Files = []string{write(t, dir, "held.txt", "زرافة\n")}
	result := run(t, config)
	if !strings.Contains(read(t, result, builds.Text, "UT"), "زرافة") ||
		strings.Contains(read(t, result, builds.ARPA, "UT"), "زرافة") || result.Schemes[0].Tokens != 2 {
		t.Error("the held-out word is missing from the text, or was counted")
	}
}

func TestRebuildDoesOnlyWhatChanged(t *testing.T) {
	dir, parts := t.TempDir(), slices.Collect(slices.Chunk(sampleLines(t), 50))
	config := configFor(t, filepath.Join(dir, "*.txt"), "UT", "TB")
	config.Compression, config.HeldOut.Share = "gzip", 0.1
	write(t, dir, "a.txt", parts[0]...)
	write(t, dir, "c.txt", parts[1]...)
	run(t, config)
	if !run(t, config).Unchanged {
		t.Error("a rerun with no change did work")
	}
	for _, step := range []struct {
		name             string
		change           func()
		computed, reused int64
	}{
		{"added", func() { write(t, dir, "b.txt", parts[2]...) }, 1, 2},
		{"changed", func() { write(t, dir, "a.txt", parts[3]...) }, 1, 2},
		{"removed", func() { must(0, os.Remove(filepath.Join(dir, "c.txt"))) }, 0, 2},
		{"pruned", func() { config.Prune = []uint64{0, 1} }, 0, 2},
	} {
		step.change()
		rebuilt, afresh := run(t, config), config
		afresh.Output, afresh.NoCache, afresh.Memory = t.TempDir(), true, 16<<20
		if diff := cmp.Diff(run(t, afresh).Manifest, rebuilt.Manifest); diff != "" {
			t.Errorf("%s: the rebuild differs from a fresh build:\n%s", step.name, diff)
		}
		c := rebuilt.Counters
		got := []int64{c["segments computed"], c["segments reused"], c["counts computed"], c["counts reused"]}
		if want := []int64{step.computed, step.reused, 2 * step.computed, 2 * step.reused}; !slices.Equal(got, want) {
			t.Errorf("%s: segmented and counted %v, want %v", step.name, got, want)
		}
	}
}

func TestRefusalsComeBeforeAnyWork(t *testing.T) {
	input := write(t, t.TempDir(), "in.txt", "قلم\n")
	for want, spoil := range map[string]func(*build.Config){
		"nothing*":             func(c *build.Config) { c.Inputs = append(c.Inputs, input+"nothing*") },
		`unknown scheme "D9"`:  func(c *build.Config) { c.Schemes = build.Schemes("D9") },
		"listed twice":         func(c *build.Config) { c.Schemes = build.Schemes("TB", "tb") },
		"from 1 to 9":          func(c *build.Config) { c.Orders = map[string][]int{"TB": {10}} },
		"not among the scheme": func(c *build.Config) { c.Orders = map[string][]int{"S4": {7}} },
		"let them rise":        func(c *build.Config) { c.Prune = []uint64{1, 0} },
		"none, gzip or zstd":   func(c *build.Config) { c.Compression = "zip" },
		"too little":           func(c *build.Config) { c.Memory = 512 },
		"cannot write":         func(c *build.Config) { c.Output = filepath.Join(input, "out") },
	} {
		config := configFor(t, input, "TB")
		output := config.Output
		spoil(&config)
		_, err := build.Run(t.Context(), config)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
		if left := must(os.ReadDir(output)); len(left) > 0 {
			t.Errorf("%s: left %v", want, left)
		}
	}
}

func TestFailedRunPublishesNothingAndSparesOtherFiles(t *testing.T) {
	dir := t.TempDir()
	config := configFor(t, write(t, dir, "in.txt", "\n"), "TB")
	notes := write(t, config.Output, "notes.txt", "mine")
	if _, err := build.Run(t.Context(), config); err == nil || !strings.Contains(err.Error(), "no text") {
		t.Errorf("got %v", err)
	}
	if _, err := builds.Open(t.Context(), config.Output); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("opening the output gives %v", err)
	}
	write(t, dir, "in.txt", "قلم\n")
	run(t, config)
	if !bytes.Equal(must(os.ReadFile(notes)), []byte("mine")) {
		t.Error("a file of the user's was changed")
	}
}

func TestConfigs(t *testing.T) {
	for want, text := range map[string]string{
		`line 2: unknown key "ordre": the keys here are inputs, output,`: "output: out\nordre: 3\n",
		`line 1: unknown key "waw": the keys here are name, wa,`:         "schemes: [{name: MINE, waw: true}]",
		`line 1: unknown key "shares": the keys here are files, share,`:  "held_out: {shares: 1}",
		"line 1: this key takes a list":                                  "inputs: news.txt",
		"like 4GiB":                                                      "memory: lots",
	} {
		_, err := build.LoadConfig(t.Context(), write(t, t.TempDir(), "c.yaml", text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}

	input := write(t, t.TempDir(), "in.txt", "وبالقلم\n")
	for name, models := range map[string]int{"sample.yaml": 3, "nist-large.yaml": 11} {
		config := must(build.LoadConfig(t.Context(), filepath.Join(testenv.Root(t), "configs", name)))
		config.Inputs, config.Parallel, config.Output = []string{input}, nil, t.TempDir()
		if forecast := must(build.DryRun(t.Context(), config)); len(forecast.Outputs) != len(config.Schemes)+models {
			t.Errorf("%s would write %v", name, forecast.Outputs)
		}
	}

	config := must(build.LoadConfig(t.Context(),
		write(t, t.TempDir(), "c.yaml", "schemes: [{name: MINE, wa: true, prepositions: true}]")))
	config.Inputs, config.Output = []string{input}, t.TempDir()
	if got := read(t, run(t, config), builds.Text, "MINE"); got != "و+ ب+ القلم\n" {
		t.Errorf("a user's scheme gives %q", got)
	}
}
