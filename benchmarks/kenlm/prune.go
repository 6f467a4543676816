//go:build linux

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

// heldOutEvery is how many lines of the text there are for each one that is held out.
const heldOutEvery = 50

// prune compares models of all but the held-out lines. IRSTLM takes no size, so Wasl is also pruned to IRSTLM's.
func (s settings) prune(ctx context.Context) error {
	p := &preparer{settings: s, ctx: ctx}
	text, test := p.segmented("text.tokens", s.text), p.segmented("test.tokens", s.test)
	training := p.written("training.tokens", func(w io.Writer) error { return copyLines(w, text, false) })
	heldOut := p.written("held-out.tokens", func(w io.Writer) error { return copyLines(w, text, true) })
	counts := p.made("training.counts", s.wasl, "lm", "build", "--input", training, "--order", s.order, "--save-counts")
	estimate := func(thresholds string) string {
		return p.made("count-"+thresholds+".bin", s.wasl, "lm", "build", "--counts", counts, "--prune", thresholds,
			"--binary")
	}
	whole := estimate("0")
	sorted := p.written("sorted.arpa", func(w io.Writer) error { return writeSorted(ctx, w, whole) })

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\tn-grams\theld-out perplexity\ttest perplexity\t\n")
	row := func(name, model string) (size int64) {
		size = p.sizeOf(model)
		fmt.Fprintf(table, "%s\t%d\t%.2f\t%.2f\t\n",
			name, size, p.perplexity(model, heldOut), p.perplexity(model, test))
		return size
	}
	beside := func(name, model string) {
		size := fmt.Sprint(row(name, model))
		row("wasl lm prune",
			p.made("pruned-"+size+".bin", s.wasl, "lm", "prune", "--model", whole, "--size", size, "--binary"))
	}
	row("whole", whole)
	for _, thresholds := range []string{"0,1,1", "0,2,3"} {
		beside("--prune "+thresholds, estimate(thresholds))
	}
	for threshold := range strings.SplitSeq(s.thresholds, ",") {
		text := p.made("irstlm-"+threshold+".arpa", "prune-lm", "--threshold="+threshold, sorted)
		beside("prune-lm "+threshold,
			p.made("irstlm-"+threshold+".bin", s.wasl, "lm", "convert", "--model", text, "--binary"))
	}
	if p.err != nil {
		return p.err
	}
	return table.Flush()
}

func copyLines(w io.Writer, path string, heldOut bool) error {
	text, err := os.ReadFile(path)
	out, number := bufio.NewWriter(w), 0
	for line := range bytes.Lines(text) {
		number++
		if (number%heldOutEvery == 0) == heldOut {
			_, _ = out.Write(line) // Flush reports a failure
		}
	}
	return cmp.Or(err, out.Flush())
}

func (p *preparer) sizeOf(path string) (size int64) {
	model, err := lmfile.Open(p.ctx, path)
	if err != nil {
		p.err = cmp.Or(p.err, err)
		return 0
	}
	defer model.Close()
	for _, count := range model.Counts() {
		size += count
	}
	return size
}

func (p *preparer) perplexity(model, text string) float64 {
	var summary bytes.Buffer
	p.err = cmp.Or(p.err, p.call(&summary, p.wasl, "lm", "score", "--summary", "--model", model, text))
	return perplexityIn(summary.Bytes())
}

// writeSorted writes a model as ARPA with its n-grams in the order of their first words, which IRSTLM needs.
func writeSorted(ctx context.Context, w io.Writer, path string) error {
	model, err := lmfile.Open(ctx, path)
	if err != nil {
		return err
	}
	defer model.Close()
	out, words := bufio.NewWriter(w), model.Words()
	fmt.Fprint(out, arpa.Header(model.Counts()))
	for order := 1; order <= model.Order(); order++ {
		fmt.Fprint(out, arpa.Heading(order))
		grams := make([]ngram.Gram, 0, model.Count(order))
		for g := range model.Grams(order) {
			grams = append(grams, ngram.Gram{Words: slices.Clone(g.Words), LogProb: g.LogProb, Backoff: g.Backoff})
		}
		slices.SortFunc(grams, func(a, b ngram.Gram) int { return slices.Compare(a.Words, b.Words) })
		var spelled, line []byte
		for _, g := range grams {
			spelled = spelled[:0]
			for _, id := range g.Words {
				spelled = append(append(spelled, ' '), words[id]...)
			}
			line = arpa.AppendLine(line[:0], spelled[1:], g.LogProb, g.Backoff, order < model.Order())
			_, _ = out.Write(line) // Flush reports a failure
		}
	}
	fmt.Fprint(out, arpa.Footer)
	return out.Flush()
}
