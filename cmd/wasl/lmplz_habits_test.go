package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestHabitsFromLmplzWorkOrGetAHint(t *testing.T) {
	input := filepath.Join(t.TempDir(), "text")
	if err := os.WriteFile(input, []byte("a b c\na b d\na b c\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", ".")
	estimate := func(args ...string) invocation {
		return invoke(t, "", append([]string{"lm", "build", "--input", input, "--order", "3"}, args...)...)
	}
	spaced := estimate("--prune", "0", "1", "1", "--arpa", "-").ok()
	commas := estimate("--prune", "0,1,1", "--arpa", "-").ok()
	if spaced.stdout != commas.stdout || !strings.HasSuffix(spaced.stdout, "\\end\\\n") ||
		strings.Contains(spaced.stdout, "b d") {
		t.Errorf("with spaces the model is\n%s\nand with commas\n%s", spaced.stdout, commas.stdout)
	}
	if !strings.Contains(spaced.stderr, "3 sentences") {
		t.Errorf("the summary is not on standard error: %s", spaced.stderr)
	}
	estimate("-o", "3", "--arpa", "m").fails(exitInvalid, "use --order")
	estimate("--discount_fallback", "--arpa", "m").fails(exitInvalid, "falls back by itself")
	estimate("--binary", "-").fails(exitInvalid, "only --arpa")
	estimate("7", "--arpa", "m").fails(exitInvalid, `"7"`)
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
