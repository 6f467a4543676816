package main

import (
	"fmt"
	"io"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// A lineScorer appends a score for each token of a line, and for </s>, and returns the tokens too.
type lineScorer func(dst []ngram.TokenScore, line []byte) ([]ngram.TokenScore, []string)

// scoreOutput is how the commands that score sentences print their results.
type scoreOutput struct {
	summary, tokens bool
	unnormalised    bool // the scores are no probabilities, and so have no perplexity
}

func (o *scoreOutput) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.summary, "summary", false, "print only the totals and perplexities, to standard output")
	cmd.Flags().BoolVar(&o.tokens, "tokens", false, "add a column for each token, with its log10 probability")
	cmd.MarkFlagsMutuallyExclusive("summary", "tokens")
}

// score scores the lines of files one by one.
func (o *scoreOutput) score(cmd *cobra.Command, files []string, reading corpus.Options, scorer lineScorer) error {
	totals := o.redirect(cmd)
	var tallies []*ngram.Tally
	err := filterLines(cmd, files, reading, func() lineWorker {
		tallies = append(tallies, new(ngram.Tally))
		return o.newWorker(scorer, tallies[len(tallies)-1])
	})
	if err != nil {
		return err
	}
	var total ngram.Tally
	for _, tally := range tallies {
		total.Add(*tally)
	}
	return o.printTotals(totals, total)
}

// redirect returns where the totals go. If they are all that is wanted, it silences the rest.
func (o *scoreOutput) redirect(cmd *cobra.Command) (totals io.Writer) {
	if !o.summary {
		return cmd.ErrOrStderr()
	}
	totals = cmd.OutOrStdout()
	cmd.SetOut(io.Discard)
	return totals
}

func (o *scoreOutput) newWorker(scorer lineScorer, total *ngram.Tally) lineWorker {
	var scores []ngram.TokenScore
	return func(dst, line []byte) []byte {
		var tokens []string
		scores, tokens = scorer(scores[:0], line)
		return o.appendResult(dst, scores, tokens, total)
	}
}

// appendResult appends the answer to one line, and adds its scores to total.
func (o *scoreOutput) appendResult(dst []byte, scores []ngram.TokenScore, tokens []string, total *ngram.Tally) []byte {
	tally := ngram.Sum(scores)
	total.Add(tally)
	if o.summary {
		return dst
	}
	dst = fmt.Appendf(dst, "%.6f\t%d\t%d", tally.LogProb, tally.Tokens, tally.OOVs)
	if o.tokens {
		for i, score := range scores {
			token := ngram.EndWord
			if i < len(tokens) {
				token = tokens[i]
			}
			dst = fmt.Appendf(dst, "\t%s %.6f", token, score.LogProb)
		}
	}
	return dst
}

func (o *scoreOutput) printTotals(w io.Writer, total ngram.Tally) error {
	if total.OOVs > total.Tokens/2 {
		slog.Warn("the model knows fewer than half of the tokens: " +
			"is the text segmented and normalised as the model's was?")
	}
	text := fmt.Sprintf("Log10 score:\t%.6f\nOOVs:\t%d\nTokens:\t%d\n", total.LogProb, total.OOVs, total.Tokens)
	if !o.unnormalised && total.Tokens > 0 {
		text += fmt.Sprintf("Perplexity including OOVs:\t%.6f\nPerplexity excluding OOVs:\t%.6f\n",
			total.Perplexity(), total.PerplexityWithoutOOVs())
	}
	_, err := io.WriteString(w, text)
	return err
}
