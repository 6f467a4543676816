package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/pipelines/annotate"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func newAnnotateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "annotate --input GLOB (--build DIR | --model FILE) --output DIR",
		Short: "Add each document's perplexity to a corpus, and select documents by it",
		Long: `Write the records of JSON Lines, Parquet, CSV or text again, in order and unchanged,
with perplexity, tokens and oov_rate added. The text is segmented and normalised as
the model's was, and each of its lines is a sentence.

With a general model, cross_entropy_difference is added too, and --best-share ranks
by it: the lower it is, the more a record is like the first model's text.`,
		Example: `  wasl annotate --input 'crawl/*.jsonl.gz' --build out --output scored
  wasl annotate --input crawl --model news.lm --max-perplexity 2000 --output kept --rejected dropped
  wasl annotate --input crawl --build medical --general-build web --best-share 0.1 --output selected`,
		Args: cobra.ArbitraryArgs,
	}
	var o annotate.Options
	var memory build.Bytes
	addAnnotateFlags(cmd, &o)
	addMemoryFlag(cmd, &memory)
	addReaderFlags(cmd, &o.Reader)
	addScaleFlags(cmd, &o.Slots, &o.Trace)
	overrideRunner := addRunnerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, expanded []string) error {
		// A shell turns --input *.jsonl into one input and further arguments.
		o.Inputs, o.Memory, o.Runner = append(o.Inputs, expanded...), int64(memory), overrideRunner(runner.Options{})
		defer limitMemory(memory)()
		result, err := annotate.Run(cmd.Context(), o)
		if err != nil {
			return err
		}
		return printAnnotation(cmd.OutOrStdout(), o, result)
	}
	addProfileFlag(cmd)
	return cmd
}

func addAnnotateFlags(cmd *cobra.Command, o *annotate.Options) {
	flags := cmd.Flags()
	flags.StringArrayVar(&o.Inputs, "input", nil, "`file`, folder or pattern of records (repeatable)")
	flags.StringVar(&o.Output, "output", "", "`folder` to write the records to, a part for each input file")
	flags.StringVar(&o.Rejected, "rejected", "", "`folder` to write the records that are not kept to")
	flags.StringVar(&o.Build, "build", "", "`folder` written by wasl build, to take the model and the analyser from")
	flags.StringVar(&o.Model, "model", "", "ARPA, binary or compact `file` to score with, instead of a build's model")
	flags.StringVar(&o.GeneralBuild, "general-build", "",
		"`folder` of a second build, whose cross-entropy is subtracted")
	flags.StringVar(&o.GeneralModel, "general-model", "", "`file` of a second model, whose cross-entropy is subtracted")
	flags.StringVar(&o.Scheme, "scheme", "", "scheme of the model (default: TB, or the only one that there is)")
	flags.StringVar(&o.Norm, "norm", "", "normalisation of a model that records none: raw, enr or red (default raw)")
	flags.IntVar(&o.Order, "order", 0, "order of the build's model (default: its highest)")
	flags.StringVar(&o.Analyser, "analyser", "", "for the text of --model, the "+analyserUsage(standardAnalyser))
	flags.StringVar(&o.Prefix, "prefix", "", "put this before the name of each added field")
	flags.BoolVar(&o.Segmented, "segmented", false, "also add the segmented text, as the field segmented")
	flags.StringVar(&o.Compression, "compression", "",
		"of the parts, unless they are Parquet: none, gzip or zstd (default none)")
	flags.BoolVar(&o.Reader.SkipBad, "skip-bad-lines", false,
		"reject a record that cannot be decoded or parsed, and go on")
	limit := func(name string, value **float64, usage string) {
		flags.Func(name, usage, func(text string) error {
			digits, isPercent := strings.CutSuffix(text, "%")
			number, err := strconv.ParseFloat(digits, 64)
			if isPercent {
				number /= 100
			}
			*value = &number
			return err
		})
	}
	limit("max-perplexity", &o.MaxPerplexity, "keep only the records whose perplexity is at most this `number`")
	limit("max-difference", &o.MaxDifference,
		"keep only the records whose cross-entropy difference is at most so many `bits`")
	limit("best-share", &o.BestShare,
		"keep only this `share` of the records, such as 0.3: those with the lowest scores")
	completeWith(cmd, "scheme", scheme.Names()...)
}

func printAnnotation(out io.Writer, o annotate.Options, r annotate.Result) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	if r.Unchanged {
		fmt.Fprintf(w, "%s is up to date.\n", o.Output)
	}
	fmt.Fprintf(w, "%s records: %s kept, %s rejected; %s without text, %s unreadable\n", humanize.Comma(r.Records),
		humanize.Comma(r.Kept), humanize.Comma(r.Rejected), humanize.Comma(r.WithoutText), humanize.Comma(r.Unreadable))
	if len(r.Percentiles) == 0 {
		return w.Flush()
	}
	fmt.Fprintf(w, "%s tokens, %.2f%% of them unknown\n",
		humanize.Comma(r.Tokens), 100*float64(r.OOVs)/float64(r.Tokens))
	percents, perplexities, differences := "percentile\t", "perplexity\t", "difference\t"
	for _, p := range r.Percentiles {
		percents += fmt.Sprintf("%d\t", p.Percent)
		perplexities += fmt.Sprintf("%s\t", readable(p.Perplexity))
		differences += fmt.Sprintf("%.3f\t", p.Difference)
	}
	fmt.Fprintf(w, "%s\n%s\n", percents, perplexities)
	if o.GeneralBuild != "" || o.GeneralModel != "" {
		fmt.Fprintln(w, differences)
	}
	return w.Flush()
}

func readable(perplexity float64) string {
	if perplexity >= 1e9 {
		return fmt.Sprintf("%.1e", perplexity)
	}
	return fmt.Sprintf("%.1f", perplexity)
}
