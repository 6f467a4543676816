package main

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/charmap"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

func saveInput(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestInitWritesAConfigThatBuilds(t *testing.T) {
	sample := filepath.Join(testenv.Root(t), "samples", "corpus.txt")
	t.Chdir(t.TempDir())
	invoke(t, "", "init", "--input", sample, "--output", "ناتج: #1").ok()
	invoke(t, "", "build", "wasl.yaml", "--schemes", "TB", "--order", "2").ok()
	invoke(t, "", "verify", "ناتج: #1").ok()
	invoke(t, "", "init").fails(exitInvalid, "--force")
}

func TestInitNamesOnlySettingsThatExist(t *testing.T) {
	path := filepath.Join(t.TempDir(), "all.yaml")
	saveInput(t, path, regexp.MustCompile(`(?m)^#(\w|  )`).ReplaceAllString(invoke(t, "", "init", "-").ok().stdout, "$1"))
	config, err := build.LoadConfig(t.Context(), path)
	if err != nil || config.Check() != nil || len(config.Parallel) != 2 || config.Runner.Name != "direct" {
		t.Errorf("got %+v, %v", config, err)
	}
}

func TestAParallelBuildIsLineAligned(t *testing.T) {
	t.Chdir(t.TempDir())
	arabic, err := charmap.Windows1256.NewEncoder().String("وكتبها بالقلم [هنا].\r\nنعم\r\nذهب إلى المدرسة\r\n")
	if err != nil {
		t.Fatal(err)
	}
	saveInput(t, "ar", arabic)
	saveInput(t, "en", "He wrote it [here].\nYes, of course it is.\nHe's at school\n")
	built := invoke(t, "", "build", "--arabic", "ar", "--english", "en", "--output", "out", "--schemes", "UT,D3", "--order", "2", "--escape-moses").ok()
	if !strings.Contains(built.stderr, "ar: read as windows-1256") || !strings.Contains(built.stderr, "1 length_ratio") {
		t.Errorf("the warnings are:\n%s", built.stderr)
	}
	for name, want := range map[string]string{
		"english.txt":      "he wrote it &#91; here &#93; .\nhe &apos;s at school\n",
		"UT/segmented.txt": "وكتبها بالقلم &#91; هنا &#93; .\nذهب إلى المدرسة\n",
		"D3/segmented.txt": "و+ كتب +ها ب+ ال+ قلم &#91; هنا &#93; .\nذهب إلى ال+ مدرسة\n",
	} {
		if got, err := os.ReadFile(filepath.Join("out", "current", name)); string(got) != want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
}

func TestAFilterKeepsOrderAndAnswersUpToABadLine(t *testing.T) {
	var lines strings.Builder
	lines.WriteString("نص آخر\n")
	for i := range 100_000 {
		lines.WriteString(strconv.Itoa(i) + "\n")
	}
	got := invoke(t, lines.String()+"\xFF\n", "segment")
	got.fails(exitInvalid, "standard input:100002", "--skip-bad-lines")
	if got.stdout != lines.String() {
		t.Error("the output differs from the input")
	}
	if got := invoke(t, "نص آخر\n\xFF\nنص\n", "segment", "--skip-bad-lines").ok(); got.stdout != "نص آخر\n\nنص\n" {
		t.Errorf("got %q", got.stdout)
	}
}

func TestAFilterAnswersBeforeItsInputEnds(t *testing.T) {
	stdin, typed := io.Pipe()
	shown, stdout := io.Pipe()
	done := make(chan int)
	go func() { done <- run(t.Context(), []string{"segment"}, stdin, stdout, io.Discard) }()
	answers := bufio.NewScanner(shown)
	for line, want := range map[string]string{"وكتب\n": "و+ كتب", "\n": "", "Go\n": "Go"} {
		if _, err := io.WriteString(typed, line); err != nil || !answers.Scan() || answers.Text() != want {
			t.Errorf("%q: got %q, %v", line, answers.Text(), err)
		}
	}
	typed.Close()
	if <-done != exitOK {
		t.Error("the filter failed")
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Runnable() && !strings.Contains(cmd.Example, "wasl") {
			t.Errorf("%s has no examples", cmd.CommandPath())
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(newRootCommand())
}

func TestVersionAndCompletion(t *testing.T) {
	for want, args := range map[string][]string{
		"wasl version ":   {"--version"},
		"bash completion": {"completion", "bash"},
		"mac-arabic\n":    {"__complete", "segment", "--encoding", ""},
	} {
		if got := invoke(t, "", args...).ok().stdout; !strings.Contains(got, want) {
			t.Errorf("%v: no %q in %.200q", args, want, got)
		}
	}
}
