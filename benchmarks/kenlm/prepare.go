//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// A preparer makes the files that a job needs, unless an earlier run has. After a failure it does nothing.
type preparer struct {
	settings
	ctx context.Context
	err error
}

// file returns the path of a kept file, which create writes under another name first.
func (p *preparer) file(name string, create func(path string) error) string {
	path, draft := filepath.Join(p.keep, name), filepath.Join(p.keep, "draft-"+name)
	if _, err := os.Stat(path); err != nil && p.err == nil {
		fmt.Fprintln(os.Stderr, "preparing", name)
		p.err = create(draft)
		if p.err == nil {
			p.err = os.Rename(draft, path)
		}
	}
	return path
}

// made is file for a command whose last argument is the file.
func (p *preparer) made(name string, command ...string) string {
	return p.file(name, func(path string) error { return p.call(io.Discard, append(command, path)...) })
}

// written is file for a function that writes it.
func (p *preparer) written(name string, write func(io.Writer) error) string {
	return p.file(name, func(path string) error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	})
}

func (p *preparer) call(out io.Writer, command ...string) error {
	var messages bytes.Buffer
	cmd := exec.CommandContext(p.ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = out, &messages
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, messages.Bytes())
	}
	return nil
}

func (p *preparer) segmented(name, text string) string {
	if text == "" && p.err == nil {
		p.err = errors.New("this job needs a second text: name it with -test")
	}
	return p.written(name, func(w io.Writer) error { return p.call(w, p.wasl, "segment", "--scheme", p.scheme, text) })
}

func (p *preparer) arpa() string {
	text := p.segmented("text.tokens", p.text)
	return p.made("model.arpa", p.wasl, "lm", "build", "--input", text, "--order", p.order, "--memory", p.memory,
		"--arpa")
}

func (p *preparer) binary() string {
	return p.made("model.bin", p.wasl, "lm", "convert", "--model", p.arpa(), "--scheme", p.scheme, "--norm", "raw",
		"--binary")
}

var perplexityLine = regexp.MustCompile(`Perplexity including OOVs:\s+(\S+)`)

// perplexityIn finds the perplexity in what query or wasl lm score printed.
func perplexityIn(summary []byte) float64 {
	var perplexity float64
	if match := perplexityLine.FindSubmatch(summary); match != nil {
		perplexity, _ = strconv.ParseFloat(string(match[1]), 64)
	}
	return perplexity
}
