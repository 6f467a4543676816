// Package testenv finds what some tests need from outside the project, and
// skips them, saying why, where it is absent.
package testenv

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Root returns the folder that holds the project's go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}

// Stored returns the path of one of the small files that the first release wrote. A test must not change it.
func Stored(t testing.TB, name string) string {
	t.Helper()
	return filepath.Join(Root(t), "cmd", "wasl", "testdata", "stored", "3157f99", name)
}

// Data returns the path of a file of real data, below $WASL_DATA.
func Data(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(cmp.Or(os.Getenv("WASL_DATA"), filepath.Join(Root(t), "..", "shared", "data")), name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("needs %s: set WASL_DATA to the folder of real data", name)
	}
	return path
}

// Program returns the path of a program on PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("needs %s on PATH", name)
	}
	return path
}

// Python returns an interpreter that has the modules: $WASL_PYTHON, or python3.
// If WASL_PYTHON is set, a missing module is a failure, so that CI skips nothing by accident.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	chosen := os.Getenv("WASL_PYTHON")
	python := cmp.Or(chosen, "python3")
	imports := "import " + strings.Join(modules, ", ")
	output, err := exec.CommandContext(t.Context(), python, "-c", imports).CombinedOutput()
	switch {
	case err != nil && chosen != "":
		t.Fatalf("%s lacks one of %v: %v\n%s", chosen, modules, err, output)
	case err != nil:
		t.Skipf("needs the Python modules %v: set WASL_PYTHON to an interpreter that has them", modules)
	}
	return python
}
