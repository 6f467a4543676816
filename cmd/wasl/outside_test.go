package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

// buildOutside compiles testdata/outside in a module of its own, which requires this checkout.
func buildOutside(t *testing.T) (program string) {
	t.Helper()
	const module = "github.com/wasl-nlp/wasl"
	root, dir := testenv.Root(t), t.TempDir()
	read := func(path ...string) string {
		data, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	// It starts from our own requirements, so that nothing needs to be downloaded.
	requirements := strings.Replace(read(root, "go.mod"), "module "+module, "module example.com/outside", 1)
	for name, content := range map[string]string{
		"go.mod": requirements + "require " + module + " v0.0.0\nreplace " + module + " => " + strconv.Quote(root) +
			"\n",
		"go.sum":  read(root, "go.sum"),
		"main.go": read("testdata", "outside", "main.go"),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "build", "-o", "outside", ".")
	build.Dir, build.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(dir, "outside")
}

func TestAnOutsideModuleEstimatesTheModelOfTheCommands(t *testing.T) {
	program, input := buildOutside(t), filepath.Join(testenv.Root(t), "samples", "corpus.txt")
	tokens := invoke(t, "", "segment", "--scheme", "TB", input).ok().stdout
	tokensFile := filepath.Join(t.TempDir(), "tokens.txt")
	if err := os.WriteFile(tokensFile, []byte(tokens), 0o600); err != nil {
		t.Fatal(err)
	}
	want := invoke(t, "", "lm", "build", "--input", tokensFile, "--order", "3", "--arpa", "-").ok().stdout
	for _, runner := range []string{"direct", "prism"} {
		model, scratch := filepath.Join(t.TempDir(), "model.arpa"), t.TempDir()
		output, err := exec.CommandContext(t.Context(), program, runner, input, model, scratch).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", runner, err, output)
		}
		if got, err := os.ReadFile(model); string(got) != want || !strings.HasPrefix(want, `\data\`) {
			t.Errorf("%s: the model has %d bytes, and that of the commands %d (%v)", runner, len(got), len(want), err)
		}
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("%s: left %v in the scratch folder", runner, left)
		}
	}
}
