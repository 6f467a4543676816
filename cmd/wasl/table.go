package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/detokfiles"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
)

func newTableCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "table",
		Short: "Learn and export detokenization tables",
		Example: `  wasl table learn --segmented news.tok --original news.txt --output news.parquet
  wasl table export news.parquet > news.map`,
	}
	cmd.AddCommand(newTableLearnCommand(), newTableExportCommand())
	return cmd
}

// tableLesson is the flags of wasl table learn.
type tableLesson struct {
	segmented, original, output string
	scheme, norm                string
	input                       corpus.Options
}

func newTableLearnCommand() *cobra.Command {
	lesson := tableLesson{input: corpus.Options{Foreign: true}}
	cmd := &cobra.Command{
		Use:   "learn --segmented FILE --original FILE --output FILE",
		Short: "Learn a table from another segmenter's output",
		Long: `Learn pairs the words of segmented text with those of its original, line by line,
and writes a table for wasl detok --table. The two need not split punctuation
alike. MADAMIRA reduces spelling by default: give --norm red for such tokens.
--format and --field describe the segmented file.`,
		Example: `  wasl table learn --segmented news.ATB.tok --original news.txt --norm red --output atb.parquet
  wasl table learn --segmented camel.d3 --original news.txt --scheme D3 --output d3.parquet`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return lesson.run(cmd.Context()) },
	}
	flags := cmd.Flags()
	flags.StringVar(&lesson.segmented, "segmented", "", "text with the markers of MADAMIRA or CAMeL Tools")
	flags.StringVar(&lesson.original, "original", "", "the same lines before segmentation")
	flags.StringVar(&lesson.output, "output", "", "Parquet file to write")
	for _, name := range []string{"segmented", "original", "output"} {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
	addTokenFlags(cmd, &lesson.scheme, &lesson.norm, "raw")
	addFilterFlags(cmd, &lesson.input)
	return cmd
}

func (l *tableLesson) run(ctx context.Context) error {
	row, schemeErr := segmentation.ParseScheme(l.scheme)
	norm, normErr := arabic.ParseNorm(l.norm)
	if err := cmp.Or(schemeErr, normErr); err != nil {
		return fault.Invalid.Mark(err)
	}
	learner := detok.NewLearner(row)
	var entries []detok.Entry
	// The output is opened first, so that a path that cannot be written costs no time.
	_, err := store.Write(ctx, l.output, func(w io.Writer) error {
		if err := l.teach(ctx, learner); err != nil {
			return err
		}
		entries = learner.Entries()
		return detoktable.Write(w, detoktable.Meta{Scheme: row, Norm: norm}, entries)
	})
	if err != nil {
		return err
	}
	warnOfOtherTokens(l.segmented, entries, row, norm)
	slog.Info(fmt.Sprintf("wrote %d entries to %s, from %d words", len(entries), l.output, learner.Paired))
	return nil
}

func (l *tableLesson) teach(ctx context.Context, learner *detok.Learner) error {
	segmented, err := corpus.Open(ctx, l.segmented, l.input)
	if err != nil {
		return err
	}
	defer segmented.Close()
	plain := l.input
	plain.Format, plain.Field = "", ""
	original, err := corpus.Open(ctx, l.original, plain)
	if err != nil {
		return err
	}
	defer original.Close()

	var segmentedLines, originalLines, firstUnpaired int
	for segmented.Scan() {
		segmentedLines++
		if original.Scan() {
			originalLines++
			if learner.Add(segmented.Text(), original.Text()) > 0 && firstUnpaired == 0 {
				firstUnpaired = segmentedLines
			}
		}
	}
	for original.Scan() {
		originalLines++
	}
	if err := cmp.Or(segmented.Err(), original.Err()); err != nil {
		return err
	}
	if segmentedLines != originalLines {
		return fault.Invalid.Errorf("%s has %d lines and %s has %d: they must match line for line",
			l.segmented, segmentedLines, l.original, originalLines)
	}
	return l.judge(learner, firstUnpaired)
}

func (l *tableLesson) judge(learner *detok.Learner, firstUnpaired int) error {
	unpaired := learner.Words - learner.Paired
	finding := fmt.Sprintf("%d of the %d words of %s are not in the same line of %s, first in line %d",
		unpaired, learner.Words, l.segmented, l.original, firstUnpaired)
	switch {
	case unpaired > learner.Paired:
		return fault.Invalid.Errorf("%s: check that the two are the same text, in the same order", finding)
	case learner.Split == 0:
		return fault.Invalid.Errorf("no word of %s has clitics marked as in و+ كتاب +ها: "+
			"check that it is the segmented file", l.segmented)
	case unpaired > 0:
		slog.Warn(finding + "; they are left out")
	}
	return nil
}

// warnOfOtherTokens looks for tokens that are not of the scheme and the norm that the table is stamped with.
func warnOfOtherTokens(path string, entries []detok.Entry, row scheme.Scheme, norm arabic.Norm) {
	var articles, hamzas, reduced int
	for _, entry := range entries {
		articles += strings.Count(" "+entry.Segmented, " ال+")
		if strings.ContainsAny(entry.Surface, "أإآ") {
			hamzas++
			if !strings.ContainsAny(entry.Segmented, "أإآ") {
				reduced++
			}
		}
	}
	if !row.Article && 20*articles > len(entries) {
		slog.Warn(fmt.Sprintf("%s splits off the article, which scheme %s does not: give --scheme D3", path, row.Name))
	}
	if norm != arabic.Reduced && 2*reduced > hamzas {
		slog.Warn(path + " lacks the hamzas that its original has: give --norm red")
	}
}

func newTableExportCommand() *cobra.Command {
	var build, schemeName string
	cmd := &cobra.Command{
		Use:   "export {TABLE | --build DIR}",
		Short: "Write a table as a map for SRILM's disambig",
		Long: `Export writes a table to standard output as a map for SRILM's disambig. There a
segmented form must be one word, so its tokens are joined by underscores, as in
و+_كتاب_+ها. The probabilities are those of each surface given its form.`,
		Example: `  wasl table export --build out/sample --scheme D3 > d3.map
  wasl table export atb.parquet > atb.map`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := tablePath(cmd.Context(), args, build, schemeName)
			if err != nil {
				return err
			}
			_, entries, err := detoktable.Read(cmd.Context(), path)
			if err != nil {
				return err
			}
			return detoktable.WriteSRILM(cmd.OutOrStdout(), entries)
		},
	}
	cmd.Flags().StringVar(&build, "build", "", "output folder of wasl build")
	cmd.Flags().StringVar(&schemeName, "scheme", "TB", "which of the build's tables to export")
	return cmd
}

func tablePath(ctx context.Context, args []string, dir, schemeName string) (string, error) {
	if (len(args) == 0) == (dir == "") {
		return "", fault.Invalid.Errorf("name either a table or a build")
	}
	if dir == "" {
		return args[0], nil
	}
	build, err := builds.Open(ctx, dir)
	if err != nil {
		return "", err
	}
	_, path, err := detokfiles.FindTable(build, schemeName)
	return path, err
}
