package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

type lmScoreCommand struct {
	scoreOutput
	model, ngrams string
	factor        float64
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
	flags.StringVar(&c.model, "model", "", "ARPA or binary model")
	flags.StringVar(&c.ngrams, "ngrams", "", "`folder` of n-grams with their counts, to score by Stupid Backoff")
	flags.Float64Var(&c.factor, "factor", ngram.DefaultStupidFactor, "back-off factor of Stupid Backoff")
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
		return c.score(cmd, files, c.reading, tokenScorer(scorer), func() error { return nil })
	}
	// The model stays open: after an error, a worker may still be reading it.
	model, err := lmfile.Open(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	return c.score(cmd, files, c.reading, tokenScorer(model), model.Err)
}

func tokenScorer(scorer ngram.Scorer) lineScorer {
	return func(dst []ngram.TokenScore, line []byte) ([]ngram.TokenScore, []string) {
		tokens := ngram.Tokens(string(line))
		return scorer.AppendScores(dst, tokens), tokens
	}
}
