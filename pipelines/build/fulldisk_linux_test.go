package build_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// alone reports whether this process runs only the calling test. If not, it
// runs the test in such a process: a limit on files would also hit go test's own log.
func alone(t *testing.T) bool {
	only := "-test.run=^" + t.Name() + "$"
	if slices.Equal(os.Args[1:], []string{only}) {
		return true
	}
	if output, err := exec.CommandContext(t.Context(), os.Args[0], only).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
	return false
}

// withSmallDisk runs work while writes fail past a file's first bytes.
func withSmallDisk(bytes uint64, work func() error) error {
	var before syscall.Rlimit
	must(0, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before))
	must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: bytes, Max: before.Max}))
	defer func() { must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &before)) }()
	return work()
}

func TestBuildResumesAfterTheDiskFilled(t *testing.T) {
	if !alone(t) {
		return
	}
	input := write(t, t.TempDir(), "in.txt", sampleLines(t)...)
	config := configFor(t, input, "TB")
	// Only ARPA is larger than this analyser, which the build copies.
	config.Analyser.Model = must(filepath.Glob("../../cmd/wasl/testdata/stored/*/in/analyser.model"))[0]
	config.Order = 7
	err := withSmallDisk(600_000, func() error { _, err := build.Run(t.Context(), config); return err })
	if !errors.Is(err, syscall.EFBIG) || !strings.Contains(err.Error(), config.Output) {
		t.Fatalf("got %v, want the system's error and the path", err)
	}
	if _, err := builds.Open(t.Context(), config.Output); err == nil {
		t.Error("the failed build was published")
	}
	resumed := run(t, config)
	config.Output = t.TempDir()
	diff := cmp.Diff(run(t, config).Manifest, resumed.Manifest)
	if diff != "" || resumed.Counters["segments computed"] > 0 {
		t.Errorf("the rerun segmented again, or differs from a clean build: %v\n%s", resumed.Counters, diff)
	}
}

func TestModelLeavesNothingWhenTheDiskFills(t *testing.T) {
	if !alone(t) {
		return
	}
	dir := t.TempDir()
	config := build.LMConfig{
		Inputs: []string{write(t, t.TempDir(), "in.txt", sampleLines(t)[:150]...)},
		ARPA:   filepath.Join(dir, "model.arpa"),
	}
	err := withSmallDisk(100_000, func() error { _, err := build.RunLM(t.Context(), config); return err })
	if left := must(os.ReadDir(dir)); !errors.Is(err, syscall.EFBIG) || len(left) > 0 {
		t.Errorf("got %v, and %v is left", err, left)
	}
}
