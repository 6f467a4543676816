package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/experiment"
)

func newExperimentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment CONFIG",
		Short: "Train, tune and score the translation systems of a config, and compare them",
		Long: `Experiment trains, tunes, runs and scores each system that a config lists, with
several seeds, and says which is best or that the data cannot tell. A stopped run
resumes, and systems share the steps that they have in common.`,
		Example: `  wasl experiment configs/experiments/sample.yaml
  WASL_DATA=/data wasl experiment configs/experiments/al-haj-lavie.yaml --output out/schemes`,
		Args: cobra.ExactArgs(1),
	}
	output := cmd.Flags().String("output", "", "`folder` for the report and the translations")
	work := cmd.Flags().String("work", "", "`folder` for models and other steps, "+
		"which experiments may share (default: the config's, or one in the output)")
	overrideRunner := addRunnerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := experiment.Load(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		if *output != "" {
			config.Output, config.Work = *output, "" // so that nothing is written elsewhere
		}
		config.Work, config.Runner = cmp.Or(*work, config.Work), overrideRunner(config.Runner)
		tables, err := experiment.Run(cmd.Context(), config)
		if err != nil {
			return err
		}
		return printExperiment(cmd.OutOrStdout(), tables, store.Join(config.Output, experiment.ReportFile))
	}
	return cmd
}

func printExperiment(out io.Writer, tables []experiment.Table, reportPath string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, table := range tables {
		cells := table.Cells()
		fmt.Fprintf(w, "%s\n\n%s\n%s\n", table.Answer, cells.Caption, strings.Join(cells.Columns, "\t"))
		for _, row := range cells.Rows {
			values := make([]string, len(row))
			for i, cell := range row {
				values[i] = cell.Value
			}
			fmt.Fprintln(w, strings.Join(values, "\t"))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "A star marks a significant change from the first system. The report is %s\n", reportPath)
	return w.Flush()
}
