package main

import (
	"context"
	"fmt"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

func newMTTrainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "train --source FILE --target FILE --output DIR",
		Short: "Align a parallel corpus and make its phrase tables and language model",
		Long: `Train filters and tokenizes plain sentence pairs, aligns their words, and writes the
phrase and reordering tables in Moses's format and as Parquet, with the language model
and the detokenizer's files. A killed run resumes.`,
		Example: `  wasl mt train --source train.en --target train.ar --scheme TB --output model
  wasl mt train --parallel memory.tmx --direction ar-en --scheme UT --output model

  # with another aligner
  wasl mt train --source train.en --target train.ar --output model --prepare
  eflomal-align -s model/prepared/source.txt -t model/prepared/target.txt -f forward -r reverse
  wasl mt train --source train.en --target train.ar --output model --alignments forward,reverse`,
		Args: cobra.NoArgs,
	}
	var config mt.Config
	flags := cmd.Flags()
	sources := flags.StringArray("source", nil,
		"`file` of sentences in the language to translate from (repeatable, each with its --target)")
	targets := flags.StringArray("target", nil, "`file` of their translations")
	prepare := flags.Bool("prepare", false, "only write the tokenized pairs, for another aligner")
	filters := flags.StringArray("filter", nil,
		"keep only the phrases of this `file`, which is all that the model will translate (repeatable)")
	addTrainingFlags(cmd, &config)
	addMemoryFlag(cmd, &config.Memory)
	addScaleFlags(cmd, &config.Slots, &config.Trace)
	overrideInput, overrideParallel, overrideRunner := addInputFlags(cmd), addParallelFlags(cmd), addRunnerFlags(cmd)
	cobra.CheckErr(flags.MarkHidden("split-sentences"))
	cmd.MarkFlagsMutuallyExclusive("source", "parallel")
	cmd.MarkFlagsMutuallyExclusive("source", "arabic")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrideInput(&config.Corpus)
		config.Runner = overrideRunner(config.Runner)
		if err := addSides(cmd.Context(), &config, *sources, *targets); err != nil {
			return fault.Invalid.Mark(err)
		}
		if err := overrideParallel(&config.Corpus); err != nil {
			return err
		}
		if err := readFilter(cmd.Context(), &config, *filters); err != nil {
			return fault.Invalid.Mark(err)
		}
		defer limitMemory(config.Memory)()
		if *prepare {
			return prepareMT(cmd, config)
		}
		return trainMT(cmd, config)
	}
	addProfileFlag(cmd)
	return cmd
}

func addTrainingFlags(cmd *cobra.Command, config *mt.Config) {
	flags := cmd.Flags()
	flags.StringVar(&config.Output, "output", "", "`folder` for the model, on disk or gs://")
	flags.StringVar((*string)(&config.Direction), "direction", "",
		"en-ar or ar-en (default: as the scripts of --source and --target say)")
	flags.StringVar(&config.Scheme, "scheme", "TB", "segmentation scheme of the Arabic side")
	flags.StringVar(&config.Norm, "norm", "raw", "spelling of the Arabic side: raw, enr (enriched) or red (reduced)")
	flags.StringVar(&config.Analyser, "analyser", "", analyserUsage(standardAnalyser))
	flags.StringArrayVar(&config.Monolingual, "monolingual", nil,
		"`file`, folder or pattern of more text in the target language (repeatable)")
	flags.IntVar(&config.Order, "order", 0, "order of the language model (default 5, or 7 for Arabic in SFLM)")
	flags.IntVar(&config.PhraseLength, "phrase-length", mt.DefaultPhraseLength,
		"most tokens on either side of a phrase pair")
	flags.StringSliceVar(&config.Alignments, "alignments", nil,
		"another aligner's links for the prepared pairs: one `file`, or one for each direction")
	flags.BoolVar(&config.IndexOnly, "index-only", false,
		"leave out the tables as text and as Parquet, which only other tools read")
	completeWith(cmd, "direction", string(mtmodel.IntoArabic), string(mtmodel.IntoEnglish))
	completeWith(cmd, "scheme", scheme.Names()...)
	completeWith(cmd, "norm", string(arabic.Raw), string(arabic.Enriched), string(arabic.Reduced))
}

// readFilter reads the files of --filter as "mt translate" would.
func readFilter(ctx context.Context, config *mt.Config, paths []string) error {
	for _, path := range paths {
		lines, err := corpus.ReadLines(ctx, path, corpus.Options{Foreign: config.Direction == mtmodel.IntoArabic})
		if err != nil {
			return err
		}
		if len(lines) == 0 {
			return fmt.Errorf("%s is empty: give --filter the text that the model will translate", path)
		}
		config.Filter = append(config.Filter, lines...)
	}
	return nil
}

// addSides adds the corpora that --source and --target name, and finds their direction unless it is given.
func addSides(ctx context.Context, config *mt.Config, sources, targets []string) error {
	if len(sources) != len(targets) {
		return fault.Invalid.Errorf("each --source needs its --target")
	}
	if len(sources) == 0 && config.Direction == "" {
		return fault.Invalid.Errorf("give --source and --target, or --parallel and --direction")
	}
	given := config.Direction != ""
	for i, source := range sources {
		if !given {
			direction, err := detectDirection(ctx, source, targets[i], config.Corpus.Reader)
			if err != nil {
				return err
			}
			if i > 0 && direction != config.Direction {
				return fmt.Errorf("%s is not in the language of %s: swap it with its --target", source, sources[0])
			}
			config.Direction = direction
		}
		sides := ingest.Parallel{Arabic: source, English: targets[i]}
		if config.Direction == mtmodel.IntoArabic {
			sides.Arabic, sides.English = sides.English, sides.Arabic
		}
		config.Corpus.Parallel = append(config.Corpus.Parallel, sides)
	}
	return nil
}

func detectDirection(ctx context.Context, source, target string, options corpus.Options) (mtmodel.Direction, error) {
	fromArabic, err := startsInArabic(ctx, source, options)
	if err != nil {
		return "", err
	}
	intoArabic, err := startsInArabic(ctx, target, options)
	switch {
	case err != nil:
		return "", err
	case fromArabic == intoArabic:
		return "", fmt.Errorf("exactly one of %s and %s must be in Arabic script; if one is Arabic all the same, "+
			"say which with --direction", source, target)
	case intoArabic:
		return mtmodel.IntoArabic, nil
	}
	return mtmodel.IntoEnglish, nil
}

// startsInArabic reports whether most letters of a file's first lines are Arabic.
func startsInArabic(ctx context.Context, path string, options corpus.Options) (bool, error) {
	const sampleLines = 200
	options.Foreign, options.Quiet, options.SkipBad = true, true, true
	scanner, err := corpus.Open(ctx, path, options)
	if err != nil {
		return false, err
	}
	defer scanner.Close()
	var lead int
	for line := 0; line < sampleLines && scanner.Scan(); line++ {
		for _, r := range scanner.Text() {
			if arabic.IsLetter(r) {
				lead++
			} else if unicode.IsLetter(r) {
				lead--
			}
		}
	}
	return lead > 0, scanner.Err()
}

func prepareMT(cmd *cobra.Command, config mt.Config) error {
	dir, err := mt.Prepare(cmd.Context(), config)
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s\n",
			store.Join(dir, mtmodel.SourceText.Path), store.Join(dir, mtmodel.TargetText.Path))
	}
	return err
}

func trainMT(cmd *cobra.Command, config mt.Config) error {
	model, err := mt.Train(cmd.Context(), config)
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: %s in %s, %d phrase pairs from %d sentence pairs, %d-gram model\n",
			model.Build.Dir, model.Direction, model.Scheme, model.PhrasePairs, model.Pairs, model.Order)
	}
	return err
}
