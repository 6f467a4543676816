package main

import (
	"flag"
	"fmt"
	"maps"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

// addRunnerFlags gives a command --runner and Beam's own flags. The function
// that it returns lays those that were given over the options of a config.
func addRunnerFlags(cmd *cobra.Command) func(runner.Options) runner.Options {
	flags := cmd.Flags()
	name := flags.String("runner", runner.Direct,
		"where to run: direct, prism, flink or dataflow; see 'wasl help runners'")
	sharedDisk := flags.Bool("shared-disk", false,
		"promise that a cluster's workers see local paths as this machine does")
	given := map[string]string{}
	for _, beamFlag := range runner.BeamFlags() {
		passed := flags.VarPF(passedFlag{beamFlag, given}, beamFlag.Name, "", beamFlag.Usage)
		passed.Hidden, passed.NoOptDefVal = true, pflag.PFlagFromGoFlag(beamFlag).NoOptDefVal
	}
	return func(options runner.Options) runner.Options {
		if flags.Changed("runner") {
			if !strings.EqualFold(*name, options.Name) && options.Name != "" {
				options = runner.Options{} // the config's flags are for another runner
			}
			options.Name = *name
		}
		if flags.Changed("shared-disk") {
			options.SharedDisk = *sharedDisk
		}
		merged := map[string]string{}
		maps.Copy(merged, options.Flags)
		maps.Copy(merged, given)
		options.Flags = merged
		return options
	}
}

// passedFlag notes the value of one of Beam's flags for the runner to set.
type passedFlag struct {
	beamFlag *flag.Flag
	given    map[string]string
}

func (f passedFlag) String() string { return f.given[f.beamFlag.Name] }
func (f passedFlag) Type() string   { return "value" }

func (f passedFlag) Set(value string) error {
	if earlier := f.String(); earlier != "" && runner.Repeatable(f.beamFlag.Name) {
		value = earlier + " " + value
	}
	f.given[f.beamFlag.Name] = value
	return nil
}

// newRunnersTopic is the page of `wasl help runners`.
func newRunnersTopic() *cobra.Command {
	var text strings.Builder
	text.WriteString(`Every runner runs the same pipeline and writes the same bytes.

  direct     in this process, on all cores; opens no port (the default)
  prism      in this process, through Beam's portable API; for testing
  flink      on a Flink cluster, through Beam's job server
  dataflow   on Google Cloud Dataflow

Examples:
  wasl build corpus.yaml --runner flink --endpoint jobserver:8099 --parallelism 16
  wasl build corpus.yaml --runner dataflow --project P --region R --staging_location gs://B/staging

Beam's flags:
`)
	for _, beamFlag := range runner.BeamFlags() {
		summary, _, _ := strings.Cut(strings.ReplaceAll(beamFlag.Usage, "\n", ". "), ". ")
		fmt.Fprintf(&text, "  --%-38s %s\n", beamFlag.Name, strings.TrimSuffix(summary, "."))
	}
	return &cobra.Command{Use: "runners", Short: "Where pipelines run, and Beam's own flags", Long: text.String()}
}
