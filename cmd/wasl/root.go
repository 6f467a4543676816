package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "wasl",
		Short: "Segment Arabic corpora, estimate language models, and join the words again",
		Example: `  echo 'وسيكتبونها بالقلم' | wasl segment --scheme D3
  wasl init --input 'news/*.txt.gz' && wasl build wasl.yaml
  wasl segment text.txt | wasl detok --build out`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newInitCommand(),
		newBuildCommand(),
		newAnnotateCommand(),
		newSegmentCommand(),
		newDetokCommand(),
		newTableCommand(),
		newTrainCommand(),
		newScoreCommand(),
		newRescoreCommand(),
		newLMCommand(),
		newJointCommand(),
		newMTCommand(),
		newExperimentCommand(),
		newVerifyCommand(),
		newRunnersTopic(),
	)
	for _, cmd := range root.Commands() {
		if cmd.HasSubCommands() && !cmd.Runnable() {
			// Left alone, cobra answers a misspelt subcommand with the help and exit code 0.
			cmd.Args, cmd.RunE = cobra.NoArgs, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}

// completeWith has the shell offer a flag's values.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag,
		cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
