package main

import "github.com/spf13/cobra"

func newLMCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lm",
		Short: "Build, score with, convert, prune and interpolate n-gram models",
		Example: `  wasl lm build --input tokens.txt --arpa model.arpa
  wasl lm score --model model.arpa test.txt`,
	}
	cmd.AddCommand(
		newLMBuildCommand(),
		newLMScoreCommand(),
		newLMConvertCommand(),
		newLMPruneCommand(),
		newLMInterpolateCommand(),
		newLMVocabularyCommand(),
	)
	return cmd
}
