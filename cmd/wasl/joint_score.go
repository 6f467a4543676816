package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/jointfile"
)

type jointScoreCommand struct {
	scoreOutput
	model   string
	trees   bool
	reading corpus.Options
}

func newJointScoreCommand() *cobra.Command {
	c := &jointScoreCommand{}
	cmd := &cobra.Command{
		Use:   "score --model FILE [FILE...]",
		Short: "Score plain Arabic or parse trees with a joint model",
		Long: `Score each line's morphemes, and print what wasl lm score prints. A model of the
parent form has no perplexity.`,
		Example: `  wasl joint score --model joint.parquet --summary test.txt
  wasl joint score --model joint.parquet --trees --tokens trees.txt`,
		RunE: c.run,
	}
	cmd.Flags().StringVar(&c.model, "model", "", "model made by wasl joint train")
	cmd.Flags().BoolVar(&c.trees, "trees", false, "the input is parse trees in bracket notation")
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	c.addFlags(cmd)
	addFilterFlags(cmd, &c.reading)
	return cmd
}

func (c *jointScoreCommand) run(cmd *cobra.Command, files []string) error {
	if c.trees {
		return c.scoreTrees(cmd, files)
	}
	scorer, err := jointfile.Open(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	c.unnormalised = scorer.Questions().Form() == joint.Parent
	return c.score(cmd, files, c.reading, func(dst []ngram.TokenScore, line []byte) ([]ngram.TokenScore, []string) {
		tree := scorer.Parse(line)
		return scorer.AppendScores(dst, tree), tree.Tokens()
	})
}

// scoreTrees reads a line at a time, since any line may be refused.
func (c *jointScoreCommand) scoreTrees(cmd *cobra.Command, files []string) error {
	model, _, err := jointfile.Read(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	c.unnormalised = model.Questions().Form() == joint.Parent
	c.reading.Verbatim, c.reading.Format = true, corpus.Text
	scanners, err := openInputs(cmd.Context(), cmd, files, c.reading)
	if err != nil {
		return err
	}
	defer closeAll(scanners)
	totals, total := c.redirect(cmd), ngram.Tally{}
	for _, lines := range scanners {
		for lines.Scan() {
			tree, err := parsetree.Parse(lines.Text())
			if err != nil {
				return fault.Invalid.Errorf("%s:%d: %w", lines.Record().File, lines.Line(), err)
			}
			result := c.appendResult(nil, model.AppendScores(nil, tree), tree.Tokens(), &total)
			if _, err := cmd.OutOrStdout().Write(append(result, '\n')); err != nil {
				return err
			}
		}
		if err := lines.Err(); err != nil {
			return err
		}
	}
	return c.printTotals(totals, total)
}
