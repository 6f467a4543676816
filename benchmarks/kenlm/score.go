//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// quantizedTrie is how KenLM makes its smallest model.
var quantizedTrie = []string{"-q", "8", "-b", "8", "-a", "22", "trie"}

func (s settings) score(ctx context.Context) error {
	p := &preparer{settings: s, ctx: ctx}
	test, binary := p.segmented("test.tokens", s.test), p.binary()
	compact := p.made("model.compact", s.wasl, "lm", "convert", "--model", binary, "--compact")
	probing := p.made("model.probing", "build_binary", p.arpa())
	trie := p.made("model.trie", slices.Concat([]string{"build_binary"}, quantizedTrie, []string{p.arpa()})...)
	if p.err != nil {
		return p.err
	}
	wasl, query := []string{s.wasl, "lm", "score", "--summary", "--model"}, []string{"query", "-v", "summary"}
	scorer := func(name, cores string, command []string, model string) *contender {
		return &contender{
			name:    name,
			command: slices.Concat([]string{"taskset", "--cpu-list", cores}, command, []string{model}),
			work:    filepath.Join(s.dir, "work"),
			stdin:   test,
			stdout:  filepath.Join(s.dir, name),
		}
	}
	contenders := []*contender{
		scorer("query, probing", "0", query, probing),
		scorer("wasl, binary, 1 core", "0", wasl, binary),
		scorer("wasl, binary, 2 cores", "0,1", wasl, binary),
		scorer("query, quantized trie", "0", query, trie),
		scorer("wasl, compact, 1 core", "0", wasl, compact),
	}
	if err := s.race(ctx, contenders...); err != nil || s.runs == 0 {
		return err
	}
	for _, c := range contenders {
		summary, err := os.ReadFile(c.stdout)
		if err != nil {
			return err
		}
		model, err := os.Stat(c.command[len(c.command)-1])
		if err != nil {
			return err
		}
		fmt.Printf("%s: perplexity %.3f, with a file of %.1f MB.\n",
			c.name, perplexityIn(summary), float64(model.Size())/1e6)
	}
	printRatio(contenders[0], contenders[1])
	printRatio(contenders[0], contenders[2])
	printRatio(contenders[3], contenders[4])
	return nil
}

func (s settings) convert(ctx context.Context) error {
	p := &preparer{settings: s, ctx: ctx}
	arpa, work := p.arpa(), filepath.Join(s.dir, "work")
	if p.err != nil {
		return p.err
	}
	output, scratch := filepath.Join(work, "output"), filepath.Join(work, "scratch")
	wasl := []string{s.wasl, "lm", "convert", "--model", arpa, "--scratch", scratch}
	contenders := []*contender{
		{name: "build_binary", command: []string{"build_binary", arpa, output}},
		{name: "wasl, binary", command: slices.Concat(wasl, []string{"--binary", output})},
		{name: "wasl, compact", command: slices.Concat(wasl, []string{"--compact", output})},
	}
	for _, c := range contenders {
		c.work, c.scratch = work, scratch
	}
	if err := s.race(ctx, contenders...); err != nil || s.runs == 0 {
		return err
	}
	printRatio(contenders[0], contenders[1])
	return nil
}
