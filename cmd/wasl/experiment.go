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
  WASL_DATA=/data wasl experiment configs/experiments/al-haj-lavie.yaml --output out/schemes
  wasl experiment configs/experiments/al-haj-lavie.yaml --arabic mine.ar --english mine.en --dry-run`,
		Args: cobra.ExactArgs(1),
	}
	output := cmd.Flags().String("output", "", "`folder` for the report and the translations")
	work := cmd.Flags().String("work", "", "`folder` for models and other steps, "+
		"which experiments may share (default: the config's, or one in the output)")
	dryRun := cmd.Flags().Bool("dry-run", false, "check the config, print an estimate of disk space, and write nothing")
	var given experiment.Config
	addMemoryFlag(cmd, &given.Memory)
	addSlotsFlag(cmd, &given.Slots)
	overridePairs, overrideRunner := addParallelFlags(cmd), addRunnerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := experiment.Load(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		if *output != "" {
			config.Output, config.Work = *output, "" // so that nothing is written elsewhere
		}
		config.Work, config.Runner = cmp.Or(*work, config.Work), overrideRunner(config.Runner)
		config.Memory, config.Slots = cmp.Or(given.Memory, config.Memory), cmp.Or(given.Slots, config.Slots)
		if err := overridePairs(&config.Train); err != nil {
			return err
		}
		if *dryRun {
			return forecastExperiment(cmd, config)
		}
		defer limitMemory(config.Memory)()
		tables, err := experiment.Run(cmd.Context(), config)
		if err != nil {
			return err
		}
		return printExperiment(cmd.OutOrStdout(), tables, store.Join(config.Output, experiment.ReportFile))
	}
	return cmd
}

func forecastExperiment(cmd *cobra.Command, config experiment.Config) error {
	f, err := experiment.DryRun(cmd.Context(), config)
	if err != nil {
		return err
	}
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "Each system would add to what those before it wrote:\n\n  system\ttext\ttables\tlanguage models\n")
	for _, s := range f.Systems {
		fmt.Fprintf(w, "  %s\t%s\t%s\t%s\n", s.Name, size(s.Text), size(s.Tables), size(s.LanguageModels))
	}
	fmt.Fprintf(w, "\nWith %s of scratch, it needs about %s of disk space", size(f.Scratch), size(f.Total()))
	if f.Free >= 0 {
		fmt.Fprintf(w, ", and %s is free", size(f.Free))
	}
	fmt.Fprintln(w, ".")
	return w.Flush()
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
