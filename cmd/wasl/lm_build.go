package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/estimate"
)

func newLMBuildCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build",
		Short: "Estimate a Kneser-Ney model of tokens as they stand",
		Long: `Build estimates an interpolated modified Kneser-Ney model, as KenLM's lmplz
does, from text with one sentence a line, from saved counts, or from both.`,
		Example: `  wasl lm build --input tokens.txt --arpa model.arpa
  wasl lm build --input 'tokens/*.gz' --prune 0,0,1 --arpa model.arpa.gz
  wasl lm build --input june.txt --save-counts june.counts
  wasl lm build --counts may.counts --counts june.counts --order 3 --arpa both.arpa`,
	}
	var config build.LMConfig
	flags := cmd.Flags()
	flags.StringArrayVar(&config.Inputs, "input", nil, "`file`, folder or pattern of text (repeatable)")
	flags.StringArrayVar(&config.Counts, "counts", nil, "`file` or pattern of saved counts (repeatable)")
	flags.StringVar(&config.ARPA, "arpa", "",
		"write the model to this ARPA `file`, compressed if it ends in .gz or .zst; - is standard output")
	flags.StringVar(&config.Binary, "binary", "", "write the model to this `file` in the memory-mapped form")
	flags.StringVar(&config.Table, "ngrams", "", "write the n-grams with their counts to this new `folder`, as Parquet")
	flags.StringVar(&config.SaveCounts, "save-counts", "",
		"write the counts to this `file`, to estimate from or merge later")
	flags.StringVar(&config.Scratch, "scratch", "", "`folder` for temporary files (default: beside the output)")
	addModelFlags(cmd, &config.Order, &config.Pruning, &config.Memory)
	addScaleFlags(cmd, &config.Slots, &config.Trace)
	cmd.Args = withSpacedThresholds(&config.Prune, new([]string), cobra.NoArgs)
	cmd.SetFlagErrorFunc(hintAtOurFlag)
	overrideInput, overrideRunner := addInputFlags(cmd), addRunnerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrideInput(&config.Reading)
		config.Runner = overrideRunner(runner.Options{})
		defer limitMemory(config.Memory)()
		return buildModel(cmd, config)
	}
	addProfileFlag(cmd)
	return cmd
}

func buildModel(cmd *cobra.Command, config build.LMConfig) error {
	if err := refusePipedOutputs(config); err != nil {
		return err
	}
	piped, summary := isStandardOutput(config.ARPA), cmd.OutOrStdout()
	if piped {
		config.ARPA, summary = temporaryARPA(config), cmd.ErrOrStderr()
	}
	result, err := build.RunLM(cmd.Context(), config)
	if err == nil && piped {
		err = moveTo(cmd.Context(), cmd.OutOrStdout(), config.ARPA)
	}
	if err != nil {
		return err
	}
	return printModel(summary, result)
}

func printModel(out io.Writer, result estimate.Result) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(w, "%s sentences, %s tokens, %s types\n",
		humanize.Comma(result.Sentences), humanize.Comma(result.Tokens), humanize.Comma(result.Types))
	fmt.Fprint(w, "order\tn-grams\tD1\tD2\tD3+\t\n")
	for i, d := range result.Discounts {
		fmt.Fprintf(w, "%d\t%s\t%.4f\t%.4f\t%.4f\t\n", i+1, humanize.Comma(result.Grams[i]), d[0], d[1], d[2])
	}
	return w.Flush()
}
