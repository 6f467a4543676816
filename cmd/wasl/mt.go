package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

func newMTCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mt",
		Short: "Train, tune and run phrase-based translation between Arabic and English",
		Example: `  wasl mt train --source train.en --target train.ar --scheme TB --output model
  wasl mt tune --model model --source dev.en --ref dev.ar
  wasl mt translate --model model test.en > test.out`,
	}
	cmd.AddCommand(newMTTrainCommand(), newMTTuneCommand(), newMTTranslateCommand())
	return cmd
}

// addDecoderFlags adds the flags that tuning and translating share.
func addDecoderFlags(cmd *cobra.Command, model *string, options *mt.Options) {
	flags, limits := cmd.Flags(), decoder.DefaultLimits()
	flags.StringVar(model, "model", "", "`folder` written by wasl mt train")
	flags.IntVar(&options.Limits.Beam, "beam", limits.Beam,
		"partial translations kept for each number of words covered")
	flags.IntVar(&options.Limits.Distortion, "distortion-limit", limits.Distortion,
		"longest jump between phrases, in words; 0 keeps their order")
	flags.IntVar(&options.Limits.Options, "options", limits.Options, "translations tried for each source phrase")
	flags.StringVar(&options.Lexicon, "lexicon", "",
		"`folder` of a BAMA-format lexicon, to generalize over inflections (Arabic to English, scheme UT)")
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
}
