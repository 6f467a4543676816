//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// estimate also reports the floor: reading the text and writing the output's bytes once.
func (s settings) estimate(ctx context.Context) error {
	if _, err := exec.LookPath("lmplz"); err != nil && !s.alone {
		return errors.New("KenLM's lmplz is not on PATH: install it, or pass -alone")
	}
	contenders, err := s.contenders(ctx)
	if err != nil {
		return err
	}
	if s.alone {
		contenders = contenders[:1]
	}
	if err := s.race(ctx, contenders...); err != nil || s.runs == 0 {
		return err
	}
	floor, err := measureFloor(s.text, filepath.Join(s.dir, "floor"), int64(contenders[0].median().outputBytes))
	if err != nil {
		return err
	}
	fmt.Printf("The floor is %.1f s.\n", floor.Seconds())
	if !s.alone {
		printRatio(contenders[1], contenders[0])
	}
	return nil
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
		_, err := (&contender{name: "segmenting", command: segment, work: work, stdout: lmplzText}).measure(ctx)
		if err != nil {
			return nil, err
		}
	}
	lmplz := []string{
		"lmplz", "-o", s.order, "-S", s.memory, "-T", scratch, "--skip_symbols", "--text", lmplzText, "--arpa", output,
	}
	return []*contender{wasl, {name: "lmplz", command: lmplz, work: work, scratch: scratch}}, nil
}
