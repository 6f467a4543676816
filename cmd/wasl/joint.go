package main

import (
	"fmt"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/pipelines/morphlm"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func newJointCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "joint",
		Short: "Train and use a joint morphological-lexical language model",
		Example: `  wasl joint train --input iraqi.txt --output joint.parquet
  wasl joint score --model joint.parquet test.txt`,
	}
	cmd.AddCommand(newJointTrainCommand(), newJointScoreCommand(), newJointParseCommand(), newJointCompareCommand())
	return cmd
}

func newJointTrainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "train --input GLOB... --output FILE",
		Short: "Train the maximum-entropy model over morphemes",
		Long: `Parse plain Arabic into morphemes, count the features of each on Beam, fit their
weights and write them as Parquet.

The backward form is a language model. The parent form first predicts each word and
its attributes, and asks about them too. It scores whole trees, for rescoring.`,
		Example: `  wasl joint train --input iraqi.txt --deduplicate --output joint.parquet
  wasl joint train --input 'news/*.gz' --scheme D3 --form parent --output rescoring.parquet
  wasl joint train --input trees.txt --trees --question morpheme1,morpheme2 --question role1 --output small.parquet`,
		Args: cobra.NoArgs,
	}
	var config morphlm.Config
	addJointTextFlags(cmd, &config)
	addJointModelFlags(cmd, &config)
	applyInput, applyRunner := addInputFlags(cmd), addRunnerFlags(cmd)
	for _, name := range strings.Fields("held-out scheme norm analyser lexicon prefixes suffixes keep-whole " +
		"deduplicate split-sentences") {
		cmd.MarkFlagsMutuallyExclusive("trees", name)
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if config.MinCount == 0 || config.Epochs == 0 || config.Rate == 0 || config.L2 == 0 {
			return fault.Invalid.Errorf("--min-count, --epochs, --rate and --l2 must each be above 0")
		}
		if !cmd.Flags().Changed("keep-whole") {
			config.Affixes.KeepWhole = nil
		}
		applyInput(&config.Settings)
		summary, err := morphlm.Train(cmd.Context(), config, applyRunner(runner.Options{}))
		if err == nil {
			slog.Info(fmt.Sprintf("wrote %s: %d weights for %d morphemes, from %d sentences, "+
				"%d words and %d morpheme tokens",
				config.Output, summary.Features, summary.Vocabulary,
				summary.Sentences, summary.Words, summary.Morphemes))
		}
		return err
	}
	return cmd
}

func addJointTextFlags(cmd *cobra.Command, c *morphlm.Config) {
	flags := cmd.Flags()
	flags.StringArrayVar(&c.Inputs, "input", nil, "file, folder or `pattern` of plain Arabic (repeatable)")
	flags.BoolVar(&c.Trees, "trees", false, "the input is parse trees in bracket notation")
	flags.StringArrayVar(&c.HeldOut.Files, "held-out", nil, "`file` of lines to leave out of training (repeatable)")
	flags.StringVar(&c.Scheme, "scheme", iraqi.SchemeName, "how words are cut into morphemes")
	flags.StringVar((*string)(&c.Norm), "norm", string(arabic.Raw), "spelling of alif and final ya: raw, enr or red")
	flags.StringVar(&c.Analyser, "analyser", "", analyserUsage(standardAnalyser))
	flags.StringVar(&c.Lexicon, "lexicon", "",
		"IRAQI: `folder` of a BAMA-format lexicon to check stems with (default: the analyser's words)")
	flags.StringSliceVar(&c.Affixes.Prefixes, "prefixes", nil, "IRAQI: prefixes to cut off (default: the paper's)")
	flags.StringSliceVar(&c.Affixes.Suffixes, "suffixes", nil, "IRAQI: suffixes to cut off (default: the paper's)")
	c.Affixes.KeepWhole = flags.Int("keep-whole", iraqi.DefaultKeepWhole,
		"IRAQI: number of frequent decomposable words to leave whole; unless given, fewer below 2.8M words")
	cobra.CheckErr(cmd.MarkFlagRequired("input"))
	completeWith(cmd, "scheme", scheme.Names()...)
}

func addJointModelFlags(cmd *cobra.Command, c *morphlm.Config) {
	flags := cmd.Flags()
	flags.StringVar(&c.Output, "output", "", "Parquet file to write")
	flags.StringVar((*string)(&c.Form), "form", string(joint.Backward), "set of questions: backward or parent")
	flags.StringArrayVar(&c.Questions, "question", nil,
		"up to six `facts` to ask about together, in place of a form (repeatable)")
	flags.Int64Var(&c.MinCount, "min-count", morphlm.DefaultMinCount, "occurrences that a context needs to get weights")
	flags.IntVar(&c.Epochs, "epochs", morphlm.DefaultEpochs, "passes over the text")
	flags.Float64Var(&c.Rate, "rate", morphlm.DefaultRate, "AdaGrad's first learning rate")
	flags.Float64Var(&c.L2, "l2", morphlm.DefaultL2, "strength of the L2 penalty")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	cmd.MarkFlagsMutuallyExclusive("form", "question")
	completeWith(cmd, "form", string(joint.Backward), string(joint.Parent))
}
