package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/affix"
	"github.com/wasl-nlp/wasl/internal/fault"
	"github.com/wasl-nlp/wasl/internal/joint"
	"github.com/wasl-nlp/wasl/internal/ngram"
	"github.com/wasl-nlp/wasl/internal/parsetree"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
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
	}, func() error { return nil })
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

func newJointParseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parse [FILE...]",
		Short: "Write the parse tree of each line in bracket notation",
		Example: `  echo 'شباب المنطقة' | wasl joint parse --scheme D3
  wasl joint parse --model joint.parquet text.txt`,
	}
	var model string
	var request segmentation.Request
	var reading corpus.Options
	flags := cmd.Flags()
	flags.StringVar(&model, "model", "", "joint model whose way of parsing to use")
	flags.StringVar(&request.Scheme, "scheme", "TB", "how words are cut into morphemes")
	flags.StringVar(&request.Norm, "norm", "", "spelling of alif and final ya: raw, enr or red (default: the build's, or raw)")
	flags.StringVar(&request.Build, "build", "", "folder of a build, to segment as it did")
	flags.StringVar(&request.Model, "analyser", "", "analyser model made by wasl train (default: the build's, or the embedded one)")
	for _, name := range []string{"scheme", "norm", "build", "analyser"} {
		cmd.MarkFlagsMutuallyExclusive("model", name)
	}
	addFilterFlags(cmd, &reading)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		parser, err := openTreeParser(cmd, model, request)
		if err != nil {
			return fault.Invalid.Mark(err)
		}
		return filterLines(cmd, files, reading, func() lineWorker {
			return func(dst, line []byte) []byte { return parser.Parse(line).Append(dst) }
		})
	}
	return cmd
}

func openTreeParser(cmd *cobra.Command, model string, request segmentation.Request) (*joint.Parser, error) {
	if model != "" {
		scorer, err := jointfile.Open(cmd.Context(), model)
		if err != nil {
			return nil, err
		}
		return scorer.Parser, nil
	}
	setup, err := segmentation.Open(cmd.Context(), request)
	if err != nil {
		return nil, err
	}
	affixes, _ := setup.Format.Affixes.(*affix.Segmenter)
	return joint.NewParser(setup.Model, joint.Segmentation{Norm: setup.Norm, Scheme: setup.Format.Scheme, Affixes: affixes}, joint.Parent), nil
}
