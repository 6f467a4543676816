package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

func newBuildCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build [CONFIG]",
		Short: "Segment a corpus and make its tables, language models and report",
		Long: `Build reads a corpus and writes, for each scheme, the segmented text, a
detokenization table, an n-gram table and a Kneser-Ney model. Flags override the
config. Run it again and it does only what has changed; a killed build resumes.`,
		Example: `  wasl build configs/sample.yaml
  wasl build --input 'news/*.txt.gz' --output out/news --schemes UT,TB,D3
  wasl build --input news.txt --output out/news --norm enr --held-out-share 0.01
  wasl build configs/nist-large.yaml --dry-run`,
	}
	var args []string
	override := addBuildFlags(cmd, &args)
	dryRun := cmd.Flags().Bool("dry-run", false, "print the plan and an estimate of disk space, and write nothing")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		var config build.Config
		if len(args) == 1 {
			if config, err = build.LoadConfig(cmd.Context(), args[0]); err != nil {
				return err
			}
		}
		if err := override(&config); err != nil {
			return err
		}
		if *dryRun {
			forecast, err := build.DryRun(cmd.Context(), config)
			if err != nil {
				return err
			}
			return printForecast(cmd.OutOrStdout(), forecast)
		}
		defer limitMemory(config.Memory)()
		result, err := build.Run(cmd.Context(), config)
		if err != nil {
			return err
		}
		return printBuild(cmd.OutOrStdout(), config.Output, result)
	}
	addProfileFlag(cmd)
	return cmd
}

// addBuildFlags returns the function that lays the flags that were given over a config.
// The arguments that belong to no flag go to arguments.
func addBuildFlags(cmd *cobra.Command, arguments *[]string) func(*build.Config) error {
	var given build.Config
	flags := cmd.Flags()
	flags.StringArrayVar(&given.Inputs, "input", nil, "`file`, folder or pattern of Arabic text (repeatable)")
	flags.StringVar(&given.Output, "output", "", "`folder` for the builds, on disk or gs://")
	schemes := flags.StringSlice("schemes", []string{"TB"}, "segmentation schemes")
	flags.StringVar(&given.Norm, "norm", "raw", "spelling: raw, enr (enriched) or red (reduced)")
	flags.StringVar(&given.Analyser.Model, "model", "", analyserUsage(standardAnalyser))
	flags.BoolVar(&given.Analyser.Adapt, "adapt", false, "add the corpus's own word counts to the analyser")
	flags.StringSliceVar(&given.Formats, "formats", []string{"arpa", "binary", "ngrams"},
		"forms of each model: arpa, binary, compact, ngrams, counts")
	flags.StringVar(&given.Compression, "compression", "none", "compression of text and ARPA: none, gzip or zstd")
	flags.BoolVar(&given.EscapeMoses, "escape-moses", false,
		"write the characters that Moses reserves as entities, in text and ARPA")
	flags.StringSliceVar(&given.Methods, "methods", nil, "detokenization methods to serve and evaluate (default: all)")
	flags.StringArrayVar(&given.HeldOut.Files, "held-out", nil, "`file` of text to evaluate on (repeatable)")
	flags.Float64Var(&given.HeldOut.Share, "held-out-share", 0,
		"share of the lines to evaluate on and keep out of all training")
	flags.BoolVar(&given.NoCache, "no-cache", false, "keep nothing for the next build")
	flags.BoolVar(&given.IgnoreSpace, "ignore-space", false, "start even if the build seems not to fit on the disk")
	given.KeepBuilds = flags.Int("keep-builds", 1, "number of old builds to keep")
	addModelFlags(cmd, &given.Order, &given.Pruning, &given.Memory)
	addScaleFlags(cmd, &given.Slots, &given.Trace)
	cmd.Args = withSpacedThresholds(&given.Prune, arguments, cobra.MaximumNArgs(1))
	overrideInput, overrideParallel, overrideRunner := addInputFlags(cmd), addParallelFlags(cmd), addRunnerFlags(cmd)
	completeWith(cmd, "schemes", scheme.Names()...)
	completeWith(cmd, "norm", "raw", "enr", "red")
	completeWith(cmd, "compression", "none", "gzip", "zstd")

	return func(c *build.Config) error {
		heldOut := func() {
			c.HeldOut.Files, c.HeldOut.Share, c.HeldOut.Count = given.HeldOut.Files, given.HeldOut.Share, 0
		}
		for name, apply := range map[string]func(){
			"input":           func() { c.Inputs = given.Inputs },
			"output":          func() { c.Output = given.Output },
			"schemes":         func() { c.SelectSchemes(*schemes) },
			"norm":            func() { c.Norm = given.Norm },
			"model":           func() { c.Analyser.Model = given.Analyser.Model },
			"adapt":           func() { c.Analyser.Adapt = given.Analyser.Adapt },
			"formats":         func() { c.Formats = given.Formats },
			"compression":     func() { c.Compression = given.Compression },
			"escape-moses":    func() { c.EscapeMoses = given.EscapeMoses },
			"methods":         func() { c.Methods = given.Methods },
			"held-out":        heldOut,
			"held-out-share":  heldOut,
			"no-cache":        func() { c.NoCache = given.NoCache },
			"ignore-space":    func() { c.IgnoreSpace = given.IgnoreSpace },
			"keep-builds":     func() { c.KeepBuilds = given.KeepBuilds },
			"order":           func() { c.Order, c.Orders = given.Order, nil },
			"prune":           func() { c.Prune = given.Prune },
			"vocabulary":      func() { c.Vocabulary = given.Vocabulary },
			"vocabulary-size": func() { c.VocabularySize = given.VocabularySize },
			"memory":          func() { c.Memory = given.Memory },
			"slots":           func() { c.Slots = given.Slots },
			"trace":           func() { c.Trace = given.Trace },
		} {
			if flags.Changed(name) {
				apply()
			}
		}
		overrideInput(&c.Settings.Settings)
		c.Runner = overrideRunner(c.Runner)
		return overrideParallel(&c.Settings.Settings)
	}
}
