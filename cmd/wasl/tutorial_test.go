package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

// A transcriptStep is a command of a page, and the output that the page shows for it.
type transcriptStep struct{ command, output string }

// readTranscript returns the steps of a page's console blocks. A command starts with "$ " and goes on after "> ".
func readTranscript(page string) (steps []transcriptStep) {
	for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(block[1]) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				steps = append(steps, transcriptStep{command: command})
			} else if more, ok := strings.CutPrefix(line, "> "); ok {
				steps[len(steps)-1].command += more
			} else {
				steps[len(steps)-1].output += line
			}
		}
	}
	return steps
}

// matches reports whether the output is the page's, in which "..." stands for anything.
func (s transcriptStep) matches(output []byte) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(s.output), regexp.QuoteMeta("..."), ".*")
	return regexp.MustCompile("(?s)^" + pattern + "$").Match(output)
}

func TestTutorial(t *testing.T) {
	const functions = `wasl() { "$WASL" "$@"; }; python3() { command "$PYTHON" "$@"; }; `
	bash, root, dir := testenv.Program(t, "bash"), testenv.Root(t), t.TempDir()
	page, err := os.ReadFile(filepath.Join(root, "docs", "tutorial.md"))
	steps := readTranscript(string(page))
	if len(steps) == 0 {
		t.Fatalf("the tutorial has no commands (%v)", err)
	}
	if err := os.Symlink(filepath.Join(root, "samples"), filepath.Join(dir, "samples")); err != nil {
		t.Fatal(err)
	}
	wasl, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range steps {
		t.Run(strings.Fields(step.command)[0], func(t *testing.T) {
			shell := exec.CommandContext(t.Context(), bash, "-o", "pipefail", "-c", functions+step.command)
			shell.Dir, shell.Stderr = dir, t.Output()
			shell.Env = append(os.Environ(), asProgramVariable+"=1", "WASL="+wasl)
			if strings.Contains(step.command, "duckdb") {
				shell.Env = append(shell.Env, "PYTHON="+testenv.Python(t, "duckdb"))
			}
			if output, err := shell.Output(); err != nil || !step.matches(output) {
				t.Errorf("$ %sprinted:\n%s(%v), and the tutorial shows:\n%s", step.command, output, err, step.output)
			}
		})
	}
}
