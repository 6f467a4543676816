package main

import (
	"fmt"
	"log/slog"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// printAccuracy prints how many words the analyser splits as a treebank does, and its commonest errors.
func (c *segmentCommand) printAccuracy(cmd *cobra.Command, setup *segmentation.Setup, files []string) error {
	const shownErrors = 20
	for _, flag := range []string{"scheme", "markers", "buckwalter", "format"} {
		if cmd.Flags().Changed(flag) {
			return fault.Invalid.Errorf("--gold compares all clitics, and writes no text: leave out --%s", flag)
		}
	}
	if len(files) > 0 {
		return fault.Invalid.Errorf("--gold segments the treebank's own sentences: leave out %s", files[0])
	}
	bank, err := conllu.Read(cmd.Context(), c.gold)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	result := analyser.Compare(analyser.New(setup.Model, analyser.Options{Norm: setup.Norm}), bank)
	if result.Total == 0 {
		return fault.Invalid.Errorf("%s has no Arabic word to score: give a treebank in Arabic letters", c.gold)
	}
	if result.Split == 0 {
		slog.Warn(c.gold + " splits no word, so the figure means nothing: " +
			"a split word needs a multiword line, or SpaceAfter=No between its parts")
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s of %s words have the right clitics.\n", result.Tally, humanize.Comma(int64(result.Total)))
	if len(result.Mistakes) > 0 {
		fmt.Fprintln(table, "\ntimes\ttreebank\tanalyser")
	}
	for _, m := range result.Mistakes[:min(len(result.Mistakes), shownErrors)] {
		fmt.Fprintf(table, "%d\t%s\t%s\n", m.Count, m.Want, m.Got)
	}
	return table.Flush()
}
