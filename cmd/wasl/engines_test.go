package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestQueryEnginesFilterEveryTableAlike(t *testing.T) {
	python := testenv.Python(t, "duckdb", "datafusion", "pyarrow")
	dir := t.TempDir()
	text, err := os.ReadFile(sampleCorpus)
	if err != nil {
		t.Fatal(err)
	}
	input, config := filepath.Join(dir, "twice.txt"), filepath.Join(dir, "build.yaml")
	saveInput(t, input, string(text)+string(text))
	saveInput(t, config, "{schemes: [D3], order: 3, deduplicate: true, held_out: {share: 0.2}}")
	invoke(t, "", "build", config, "--input", input, "--output", filepath.Join(dir, "build")).ok()
	invoke(t, "", "joint", "train", "--input", sampleCorpus, "--output", filepath.Join(dir, "joint.parquet"),
		"--epochs", "1").ok()

	var files []string
	for _, folder := range []string{dir, trainOnSample(t, "train.en", "train.ar")} {
		found, err := doublestar.FilepathGlob(filepath.Join(folder, "**", "*.parquet"), doublestar.WithNoFollow())
		if err != nil || len(found) == 0 {
			t.Fatalf("no tables in %s: %v", folder, err)
		}
		files = append(files, found...)
	}
	if !slices.ContainsFunc(files, func(file string) bool { return filepath.Base(file) == "part-00000.parquet" }) {
		t.Fatalf("no n-gram table among %q", files)
	}
	args := append([]string{filepath.Join("testdata", "engines.py"), "duckdb,datafusion,pyarrow"}, files...)
	if output, err := exec.CommandContext(t.Context(), python, args...).CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, output)
	}
}
