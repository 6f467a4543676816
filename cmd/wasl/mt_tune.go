package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

type mtTuneCommand struct {
	model, source string
	references    []string
	options       mt.Options
	settings      tuning.Options
	reading       corpus.Options
}

func newMTTuneCommand() *cobra.Command {
	c := &mtTuneCommand{}
	cmd := &cobra.Command{
		Use:   "tune --model DIR --source FILE --ref FILE",
		Short: "Tune a model's weights for BLEU",
		Long: `Tune finds weights under which the detokenized translations of a tuning set score
well, and keeps them in the model's weights.json. The set should be like the text to
be translated, and share no sentence with the training corpus. Lines with the same
source count as one sentence with several references.`,
		Example: `  wasl mt tune --model model --source dev.en --ref dev.ar
  wasl mt tune --model model --source dev.ar --ref dev.en0 --ref dev.en1 --lexicon bama`,
		Args: cobra.NoArgs,
		RunE: c.run,
	}
	flags, defaults := cmd.Flags(), tuning.DefaultOptions()
	flags.StringVar(&c.source, "source", "", "`file` of plain sentences")
	flags.StringArrayVar(&c.references, "ref", nil, "`file` of their translations (repeatable)")
	addTunerFlag(cmd, &c.settings.Tuner)
	flags.IntVar(&c.settings.Rounds, "rounds", defaults.Rounds, "most times that the weights are optimised")
	flags.IntVar(&c.settings.NBest, "nbest", defaults.NBest, "length of each round's n-best lists")
	flags.IntVar(&c.settings.Restarts, "restarts", defaults.Restarts, "random starting points in each round of mert")
	flags.Uint64Var(&c.settings.Seed, "seed", defaults.Seed, "seed of the tuner's random choices")
	addDecoderFlags(cmd, &c.model, &c.options)
	addReaderFlags(cmd, &c.reading)
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("source"), cmd.MarkFlagRequired("ref")))
	addProfileFlag(cmd)
	return cmd
}

func addTunerFlag(cmd *cobra.Command, tuner *tuning.Tuner) {
	cmd.Flags().StringVar((*string)(tuner), "tuner", string(tuning.MIRA),
		"mira, which is stable, or mert, the papers' direct search for the highest BLEU")
	completeWith(cmd, "tuner", string(tuning.MIRA), string(tuning.MERT))
}

func (c *mtTuneCommand) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	model, err := mtmodel.Open(ctx, c.model)
	if err != nil {
		return err
	}
	set, err := mt.ReadSet(ctx, c.source, c.references, c.reading)
	if err != nil {
		return err
	}
	tuned, err := mt.Tune(ctx, model, c.options, set, decoder.DefaultWeights(), c.settings)
	if err == nil {
		err = model.WriteWeights(ctx, tuned.Weights)
	}
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: BLEU on the tuning set went from %.2f to %.2f\n",
			model.WeightsPath(), tuned.Before, tuned.After)
	}
	return err
}
