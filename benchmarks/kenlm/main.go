//go:build linux

// Kenlm times Wasl beside KenLM's lmplz, which it takes from PATH, on the same
// text and in the same run.
//
//	go run ./benchmarks/kenlm [flags] TEXT
//
// It reports medians of time, use of the cores, resident memory and scratch
// space, and the floor: reading the text and writing the output's bytes once.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
)

type settings struct {
	wasl, job, scheme, memory, order, dir, text, buildFlags string
	runs                                                    int
	alone                                                   bool
}

func main() {
	var s settings
	flag.StringVar(&s.wasl, "wasl", "bin/wasl", "the program to time, as run.sh builds it")
	flag.StringVar(&s.job, "job", "lm", "lm: text to ARPA; build: a whole build of one scheme, against lmplz on its segmented text; segment: segmenting")
	flag.StringVar(&s.scheme, "scheme", "TB", "the scheme of a build or of segmenting")
	flag.StringVar(&s.buildFlags, "build-flags", "", "more flags for wasl build")
	flag.StringVar(&s.memory, "memory", "4G", "the memory that each program is given")
	flag.StringVar(&s.order, "order", "5", "the order of the model")
	flag.StringVar(&s.dir, "dir", os.TempDir(), "a folder on the disk to be used")
	flag.IntVar(&s.runs, "runs", 3, "runs of each program, in turn")
	flag.BoolVar(&s.alone, "alone", false, "leave lmplz out")
	flag.Parse()
	s.text = flag.Arg(0)
	if flag.NArg() != 1 || s.runs < 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./benchmarks/kenlm [flags] TEXT")
		flag.PrintDefaults()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := s.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func (s settings) run(ctx context.Context) (err error) {
	if _, err := exec.LookPath("lmplz"); err != nil && !s.alone {
		return errors.New("KenLM's lmplz is not on PATH: install it, or pass -alone")
	}
	if s.dir, err = os.MkdirTemp(s.dir, "wasl-benchmark-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	contenders, err := s.contenders(ctx)
	if err != nil {
		return err
	}
	if s.alone {
		contenders = contenders[:1]
	}
	for run := range s.runs {
		for _, c := range contenders {
			m, err := c.measure(ctx)
			if err != nil {
				return err
			}
			fmt.Fprintf(os.Stderr, "run %d: %s took %.1f s\n", run+1, c.name, m.seconds)
		}
	}
	floor, err := measureFloor(s.text, filepath.Join(s.dir, "floor"), int64(contenders[0].median().outputBytes))
	if err != nil {
		return err
	}
	return report(contenders, floor)
}

// contenders returns Wasl, then lmplz.
func (s settings) contenders(ctx context.Context) ([]*contender, error) {
	work := filepath.Join(s.dir, "work")
	output, scratch, lmplzText := filepath.Join(work, "output"), filepath.Join(work, "scratch"), s.text
	wasl := &contender{name: "wasl " + s.job, work: work, scratch: scratch}
	segment := []string{s.wasl, "segment", "--scheme", s.scheme, s.text}
	common := []string{"--input", s.text, "--order", s.order, "--memory", s.memory}
	switch s.job {
	case "lm":
		wasl.command = append([]string{s.wasl, "lm", "build", "--arpa", output, "--scratch", scratch}, common...)
	case "segment":
		wasl.command, wasl.stdout = segment, output
	case "build":
		wasl.command = append([]string{s.wasl, "build", "--output", output, "--schemes", s.scheme}, common...)
		wasl.command = append(wasl.command, strings.Fields(s.buildFlags)...)
		wasl.scratch, lmplzText = filepath.Join(output, "work"), filepath.Join(s.dir, "segmented.txt")
		if _, err := (&contender{name: "segmenting", command: segment, work: work, stdout: lmplzText}).measure(ctx); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("unknown job %q: choose lm, build or segment", s.job)
	}
	lmplz := []string{"lmplz", "-o", s.order, "-S", s.memory, "-T", scratch, "--skip_symbols", "--text", lmplzText, "--arpa", output}
	return []*contender{wasl, {name: "lmplz", command: lmplz, work: work, scratch: scratch}}, nil
}
