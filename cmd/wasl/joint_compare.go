package main

import (
	"fmt"
	"io"
	"log/slog"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/pipelines/morphlm"
)

type jointCompareCommand struct {
	build, model string
	reading      corpus.Options
}

func newJointCompareCommand() *cobra.Command {
	c := &jointCompareCommand{}
	cmd := &cobra.Command{
		Use:   "compare --build DIR --model FILE [FILE]",
		Short: "Set a joint model beside a build's n-gram models, word for word",
		Long: `Score plain Arabic, by default the build's held-out text, with each n-gram model of
the build, with the joint model, and with the joint model interpolated with the
n-gram model of its own tokens. Each half of the text is mixed with weights tuned
on the other half.

Perplexity per token leaves out unknown tokens. Perplexity per word is given over
all words, and over the words that every model knows.`,
		Example: `  wasl joint train --input iraqi.txt --held-out out/current/heldout.txt --output joint.parquet
  wasl joint compare --build out --model joint.parquet`,
		Args: cobra.MaximumNArgs(1),
		RunE: c.run,
	}
	cmd.Flags().StringVar(&c.build, "build", "", "folder written by wasl build")
	cmd.Flags().StringVar(&c.model, "model", "",
		"joint model of the backward form, trained without the text to be scored")
	cobra.CheckErr(cmd.MarkFlagRequired("build"))
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	addFilterFlags(cmd, &c.reading)
	return cmd
}

func (c *jointCompareCommand) run(cmd *cobra.Command, files []string) error {
	build, err := builds.Open(cmd.Context(), c.build)
	if err != nil {
		return err
	}
	files = append(files, build.FindAll(builds.HeldOut, "")...)
	if len(files) == 0 {
		return fault.Invalid.Errorf("%s has no held-out text: name a file to score", c.build)
	}
	lines, err := corpus.ReadLines(cmd.Context(), files[0], c.reading)
	if err != nil {
		return err
	}
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	if len(lines) == 0 {
		return fault.Invalid.Errorf("%s: no text to score", files[0])
	}
	results, err := morphlm.Compare(cmd.Context(), build, c.model, lines)
	if err != nil {
		return err
	}
	warnIfTrainedOn(files[0], results)
	return writeComparison(cmd.OutOrStdout(), results, int64(len(lines)))
}

// warnIfTrainedOn goes by unknown tokens: a model meets fewer in its own training text than its rivals do, if any.
func warnIfTrainedOn(path string, results []morphlm.Result) {
	const enoughTokens, enoughUnknown = 1000, 3
	for _, r := range results {
		missesMore := func(rival morphlm.Result) bool {
			return rival.Tokens.Tokens == r.Tokens.Tokens && rival.Tokens.OOVs >= enoughUnknown
		}
		if r.Tokens.OOVs == 0 && (r.Tokens.Tokens >= enoughTokens || slices.ContainsFunc(results, missesMore)) {
			slog.Warn(fmt.Sprintf("the model %q knows every token of %s; if it was trained on that text, "+
				"its perplexity means nothing: hold the text out, as with joint train --held-out", r.Model, path))
			return
		}
	}
}

func writeComparison(w io.Writer, results []morphlm.Result, sentences int64) error {
	words := results[0].Words.Tokens - sentences
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "model\ttokens\tOOV words\tper token\tper word\tper shared word")
	for _, r := range results {
		fmt.Fprintf(table, "%s\t%d\t%.2f%%\t%.1f\t%.1f\t%.1f\n", r.Model, r.Tokens.Tokens-sentences,
			100*float64(r.Words.OOVs)/float64(max(words, 1)),
			r.Tokens.PerplexityWithoutOOVs(), r.Words.Perplexity(), r.Shared.Perplexity())
	}
	fmt.Fprintf(table, "\n%d sentences and %d words, of which every model knows %d\n",
		sentences, words, results[0].Shared.Tokens-sentences)
	return table.Flush()
}
