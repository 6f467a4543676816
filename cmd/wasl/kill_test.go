package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
)

var kills = flag.Int("kills", 3, "how many builds to kill")

// A night is an input, and what a clean build of it gives and takes.
type night struct {
	input    string
	files    map[string]store.Digest
	duration time.Duration
}

// threeNights share no input and, with one old build kept, no build.
func threeNights(t *testing.T) (nights []night) {
	t.Helper()
	text, err := os.ReadFile(*checkedCorpus)
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(bytes.Lines(text))
	for third := range slices.Chunk(lines, (len(lines)+2)/3) {
		input, out := filepath.Join(t.TempDir(), "corpus.txt"), t.TempDir()
		if err := os.WriteFile(input, bytes.Join(third, nil), 0o600); err != nil {
			t.Fatal(err)
		}
		start := time.Now()
		if output, err := program(t, buildArguments(input, out)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		nights = append(nights, night{input: input, duration: time.Since(start), files: storedFiles(t, out)})
	}
	return nights
}

func TestAKilledBuildResumesAndNeverHurtsReaders(t *testing.T) {
	nights, out, random := threeNights(t), t.TempDir(), rand.New(rand.NewPCG(1, 2))
	invoke(t, "", buildArguments(nights[0].input, out)...).ok()
	for round, killed := 1, 0; killed < *kills; round++ {
		tonight := nights[round%len(nights)]
		reading, stopReading := context.WithCancel(t.Context())
		reader := make(chan error, 1)
		go func() { reader <- keepReading(reading, out) }()

		moment := time.Duration(random.Int64N(int64(tonight.duration)))
		if killAfter(t, moment, buildArguments(tonight.input, out)) {
			killed++
			t.Logf("killed at %v of %v", moment, tonight.duration)
		}
		invoke(t, "", buildArguments(tonight.input, out)...).ok()

		stopReading()
		if err := <-reader; err != nil {
			t.Errorf("round %d: a reader met %v", round, err)
		}
		if diff := cmp.Diff(tonight.files, storedFiles(t, out)); diff != "" {
			t.Fatalf("round %d: the files differ from a clean build's:\n%s", round, diff)
		}
	}
}

// killAfter reports whether the command was still running when its time came.
func killAfter(t *testing.T, delay time.Duration, args []string) bool {
	t.Helper()
	cmd := program(t, args...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	timer := time.AfterFunc(delay, func() { _ = cmd.Process.Kill() })
	err := cmd.Wait()
	if timer.Stop() && err != nil {
		t.Fatalf("the build failed by itself: %v", err)
	}
	return err != nil
}

// keepReading verifies the current build, by the manifest and by the link, until ctx ends.
func keepReading(ctx context.Context, out string) error {
	for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		for _, dir := range []string{out, filepath.Join(out, "current")} {
			build, err := builds.Open(context.WithoutCancel(ctx), dir)
			if err != nil {
				return err
			}
			if problems, err := build.Verify(context.WithoutCancel(ctx)); err != nil || len(problems) > 0 {
				return errors.Join(err, fmt.Errorf("%s with the problems %v", dir, problems))
			}
		}
	}
	return nil
}
