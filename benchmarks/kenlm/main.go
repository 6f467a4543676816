//go:build linux

// Kenlm measures Wasl beside KenLM and IRSTLM, which it takes from PATH, on the
// same text and in the same run.
//
//	go run ./benchmarks/kenlm [flags] TEXT
//
// It reports medians of time, use of the cores, resident memory and scratch space. The jobs are:
//
//	lm        text to ARPA, beside lmplz
//	build     a whole build of one scheme, beside lmplz on its segmented text
//	segment   segmenting, beside lmplz
//	score     scoring the -test text with binary and compact models of TEXT, beside query
//	convert   ARPA to the binary and the compact form, beside build_binary
//	annotate  TEXT and the -test text as JSON Lines, beside wasl segment and wasl lm score
//	prune     held-out perplexity after pruning, beside count thresholds and IRSTLM's prune-lm
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
)

type settings struct {
	wasl, job, scheme, memory, order, dir, keep, text, test, buildFlags, thresholds string
	runs                                                                            int
	alone                                                                           bool
}

var jobs = map[string]func(settings, context.Context) error{
	"lm": settings.estimate, "build": settings.estimate, "segment": settings.estimate,
	"score": settings.score, "convert": settings.convert, "annotate": settings.annotate, "prune": settings.prune,
}

func main() {
	var s settings
	flag.StringVar(&s.wasl, "wasl", "bin/wasl", "the program to time, as run.sh builds it")
	flag.StringVar(&s.job, "job", "lm", "lm, build, segment, score, convert, annotate or prune")
	flag.StringVar(&s.test, "test", "", "a second text, to score")
	flag.StringVar(&s.thresholds, "thresholds", "3.5e-8,1.8e-7", "thresholds for prune-lm, with commas between")
	flag.StringVar(&s.scheme, "scheme", "TB", "the scheme to segment with")
	flag.StringVar(&s.buildFlags, "build-flags", "", "more flags for wasl build")
	flag.StringVar(&s.memory, "memory", "4G", "the memory that each program is given to estimate a model")
	flag.StringVar(&s.order, "order", "5", "the order of the model")
	flag.StringVar(&s.dir, "dir", os.TempDir(), "a folder on the disk to be used")
	flag.StringVar(&s.keep, "keep", "", "a folder in which the models and texts that are prepared stay for later runs")
	flag.IntVar(&s.runs, "runs", 3, "runs of each program, in turn; 0 only prepares")
	flag.BoolVar(&s.alone, "alone", false, "leave lmplz out")
	flag.Parse()
	s.text = flag.Arg(0)
	if flag.NArg() != 1 || s.runs < 0 || jobs[s.job] == nil {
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
	if s.dir, err = os.MkdirTemp(s.dir, "wasl-benchmark-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	s.keep = cmp.Or(s.keep, s.dir)
	if err := os.MkdirAll(s.keep, 0o700); err != nil {
		return err
	}
	return jobs[s.job](s, ctx)
}

// race runs the contenders in turn, and prints their medians.
func (s settings) race(ctx context.Context, contenders ...*contender) error {
	for run := range s.runs {
		for _, c := range contenders {
			m, err := c.measure(ctx)
			if err != nil {
				return err
			}
			fmt.Fprintf(os.Stderr, "run %d: %s took %.1f s\n", run+1, c.name, m.seconds)
		}
	}
	if s.runs == 0 {
		return nil
	}
	return report(contenders)
}
