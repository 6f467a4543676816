package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "wasl",
		Short:         "Segment Arabic corpora, estimate language models, and join the words again",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newBuildCommand(),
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
	return root
}
