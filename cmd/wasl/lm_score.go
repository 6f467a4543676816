package main

import (
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/fit"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

type lmScoreCommand struct {
	scoreOutput
	model, ngrams string
	factor        float64
	marks         ngram.Marks
	reading       corpus.Options
}

func newLMScoreCommand() *cobra.Command {
	c := &lmScoreCommand{reading: corpus.Options{Verbatim: true}}
	cmd := &cobra.Command{
		Use:   "score (--model FILE | --ngrams DIR) [FILE...]",
		Short: "Score sentences with an n-gram model",
		Long: `Score each line, taking its tokens as they stand.

A line of output holds the log10 probability, the number of tokens with </s>, and
the number of unknown tokens. The totals and perplexities go to standard error.`,
		Example: `  wasl segment --scheme TB test.txt | wasl lm score --model tb.arpa.gz
  wasl lm score --model model.lm --summary tokens.txt
  wasl lm score --ngrams out/current/TB/5gram.ngrams tokens.txt`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.model, "model", "", "ARPA, binary or compact model")
	flags.StringVar(&c.ngrams, "ngrams", "", "`folder` of n-grams with their counts, to score by Stupid Backoff")
	flags.Float64Var(&c.factor, "factor", ngram.DefaultStupidFactor, "back-off factor of Stupid Backoff")
	flags.BoolVar(&c.marks.NoBegin, "no-bos", false, "start each line with no history, instead of after <s>")
	flags.BoolVar(&c.marks.NoEnd, "no-eos", false, "do not score </s> at the end of each line")
	cmd.MarkFlagsOneRequired("model", "ngrams")
	cmd.MarkFlagsMutuallyExclusive("model", "ngrams")
	cmd.MarkFlagsMutuallyExclusive("model", "factor")
	c.addFlags(cmd)
	addFilterFlags(cmd, &c.reading)
	return cmd
}

func (c *lmScoreCommand) run(cmd *cobra.Command, files []string) error {
	if c.ngrams != "" {
		scorer, err := lmfile.OpenStupidBackoff(cmd.Context(), c.ngrams, c.factor)
		if err != nil {
			return fault.Invalid.Mark(err)
		}
		c.unnormalised = true
		return c.scoreFiles(cmd, files, scorer.Frequencies(), scorer)
	}
	// The model stays open: after an error, a worker may still be reading it.
	model, err := lmfile.Open(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	return c.scoreFiles(cmd, files, model, model)
}

func (c *lmScoreCommand) scoreFiles(
	cmd *cobra.Command, files []string, model *ngram.Model, scorer ngram.LineScorer,
) error {
	type worker struct {
		total ngram.Tally
		check *fit.Check
	}
	var workers []*worker
	totals := c.redirect(cmd)
	stopOnDamage(cmd, model.Err)
	err := filterBatches(cmd, files, c.reading, batchBytes, func() batchWorker {
		w := &worker{check: fit.NewCheck(model)}
		workers = append(workers, w)
		return func(dst []byte, _ int, lines []byte) []byte {
			for sentence := range ngram.ScoreLines(scorer, strings.Lines(string(lines)), c.marks) {
				w.check.Add(sentence)
				dst = append(c.appendResult(dst, sentence.Scores, sentence.Tokens, &w.total), '\n')
			}
			return dst
		}
	})
	if err != nil {
		return err
	}
	all := workers[0]
	for _, w := range workers[1:] {
		all.total.Add(w.total)
		all.check.Merge(w.check)
	}
	for _, warning := range all.check.Warnings() {
		slog.Warn(warning)
	}
	return c.printTotals(totals, all.total)
}
