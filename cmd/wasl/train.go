package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/io/bama"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// heldOutOneIn is the share of sentences that accuracy is reported on without --folds.
const heldOutOneIn = 10

type trainCommand struct {
	treebanks, corpora []string
	lexicon, output    string
	folds              int
	reading            corpus.Options
}

func newTrainCommand() *cobra.Command {
	c := &trainCommand{}
	cmd := &cobra.Command{
		Use:   "train --treebank FILE... [--corpus GLOB]... [--lexicon DIR] --output FILE",
		Short: "Train an analyser model",
		Long: `Train a model for the --model flag of other commands. Treebanks teach clitics and
tags; raw text teaches word statistics and spelling.

A trial model is first trained without a tenth of each treebank, and its accuracy
on that tenth is printed. The model that is written is trained on all sentences.`,
		Example: `  wasl train --treebank padt-train.conllu --corpus 'news/*.txt.gz' --lexicon bama --output mine.model
  wasl train --treebank egyptian.conllu --folds 5 --output egyptian.model`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fault.Invalid.Errorf("%s follows no flag: repeat --treebank or --corpus before each file, "+
					"and quote patterns", args[0])
			}
			return nil
		},
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.treebanks, "treebank", nil, "CoNLL-U file or pattern; may be repeated")
	flags.StringArrayVar(&c.corpora, "corpus", nil,
		"raw text file or pattern; may be repeated (default: the embedded model's statistics and spelling)")
	flags.StringVar(&c.lexicon, "lexicon", "", "folder of a lexicon in the BAMA format")
	flags.StringVar(&c.output, "output", "", "model file to write")
	flags.IntVar(&c.folds, "folds", 0, "report accuracy by cross-validation in this many folds")
	cobra.CheckErr(cmd.MarkFlagRequired("treebank"))
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	addFilterFlags(cmd, &c.reading)
	return cmd
}

func (c *trainCommand) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	if c.folds < 0 || c.folds == 1 {
		return fault.Invalid.Errorf("--folds is %d: cross-validation needs 2 or more", c.folds)
	}
	output, err := store.Create(ctx, c.output)
	if err != nil {
		return fault.Invalid.Errorf("cannot write the model: %w", err)
	}
	defer output.Discard()
	paths, treebanks, err := c.readTreebanks(ctx)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	trainer, err := c.newTrainer(ctx)
	if err != nil {
		return fault.Invalid.Mark(err)
	}

	slog.Info("measuring held-out accuracy")
	first, folds := 1, heldOutOneIn
	if c.folds > 0 {
		first, folds = c.folds, c.folds
	}
	accuracies, err := trainer.CrossValidate(ctx, treebanks, first, folds)
	if err != nil {
		return err
	}
	if err := printAccuracy(cmd.OutOrStdout(), paths, accuracies); err != nil {
		return err
	}

	slog.Info("training on all sentences")
	model, err := trainer.Train(ctx, treebanks)
	if err != nil {
		return err
	}
	if err := model.Encode(output); err != nil {
		return err
	}
	if err := output.Commit(); err != nil {
		return err
	}
	slog.Info(fmt.Sprintf("wrote %s: model %s, %s", c.output, model.ID(), humanize.Bytes(uint64(output.Digest().Size))))
	return nil
}

// findOnce returns the files of some patterns in order, each file once.
func findOnce(ctx context.Context, patterns []string) (paths []string, err error) {
	seen := map[string]bool{}
	for _, pattern := range patterns {
		files, err := corpus.Find(ctx, pattern)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if !seen[file.Path] {
				seen[file.Path], paths = true, append(paths, file.Path)
			}
		}
	}
	return paths, nil
}

func (c *trainCommand) readTreebanks(ctx context.Context) ([]string, []treebank.Treebank, error) {
	paths, err := findOnce(ctx, c.treebanks)
	if err != nil {
		return nil, nil, err
	}
	treebanks := make([]treebank.Treebank, len(paths))
	for i, path := range paths {
		if treebanks[i], err = conllu.Read(ctx, path); err != nil {
			return nil, nil, err
		}
	}
	for i, doubts := range treebank.Doubts(treebanks) {
		for _, doubt := range doubts {
			slog.Warn(paths[i] + ": " + doubt)
		}
	}
	return paths, treebanks, nil
}

func (c *trainCommand) newTrainer(ctx context.Context) (*analyser.Trainer, error) {
	paths, err := findOnce(ctx, c.corpora)
	if err != nil {
		return nil, err
	}
	var lex *lexicon.Lexicon
	if c.lexicon != "" {
		if lex, err = bama.Load(ctx, c.lexicon); err != nil {
			return nil, err
		}
	}
	if len(paths) == 0 {
		return analyser.NewTrainer(nil, lex)
	}
	var text wordstats.Corpus
	for _, path := range paths {
		slog.Info("counting the words of " + path)
		if err := c.addText(ctx, &text, path); err != nil {
			return nil, err
		}
	}
	return analyser.NewTrainer(&text, lex)
}

func (c *trainCommand) addText(ctx context.Context, text *wordstats.Corpus, path string) error {
	scanner, err := corpus.Open(ctx, path, c.reading)
	if err != nil {
		return err
	}
	defer scanner.Close()
	for scanner.Scan() {
		text.Add(scanner.Bytes())
	}
	return scanner.Err()
}

func printAccuracy(w io.Writer, paths []string, accuracies []analyser.Accuracy) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "held out of\twords\tclitics\tUPOS of bases\tUPOS with clitics\tlemma\tgender\tnumber")
	for i, a := range accuracies {
		fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%s\t%s\t%s\t%s\n",
			paths[i], a.Clitics.Total, a.Clitics, a.POS, a.AllPOS, a.Lemma, a.Gender, a.Number)
	}
	return table.Flush()
}
