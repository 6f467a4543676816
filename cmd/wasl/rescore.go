package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/rescore"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/detokfiles"
	"github.com/wasl-nlp/wasl/io/moses"
	"github.com/wasl-nlp/wasl/io/rescorefile"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/io/testset"
	"github.com/wasl-nlp/wasl/pipelines/rescoring"
)

type rescoreCommand struct {
	config                     rescoring.Config
	models                     []string
	tune, weights, saveWeights string
	references, tuneReferences []string
	output, nbestOutput        string
	reader                     corpus.Options
	json                       bool
}

func newRescoreCommand() *cobra.Command {
	c := rescoreCommand{config: rescoring.Config{Bootstrap: metrics.DefaultBootstrap()}}
	cmd := &cobra.Command{
		Use:   "rescore [NBEST]",
		Short: "Rank Moses n-best lists anew with more language models",
		Long: `Rescore adds models to Moses n-best lists as features and picks each sentence's
best translation under weights that it tunes for BLEU (--tune) or reads (--weights).
A model reads the detokenized text, segmented again its own way.

It prints the translations, detokenized. With --ref it prints a comparison instead:
the BLEU of the decoder's choice, of each model, and of the best choice possible.`,
		Example: `  wasl rescore --ref test.ar test.nbest
  wasl rescore --model words.arpa --model joint.parquet --tune dev.nbest --tune-ref dev.ar \
      --save-weights weights.json --ref test.ar test.nbest
  wasl rescore --model words.arpa --model joint.parquet --weights weights.json new.nbest`,
		Args: cobra.MaximumNArgs(1),
		RunE: c.run,
	}
	flags, tokens := cmd.Flags(), &c.config.Tokens
	flags.StringArrayVar(&c.models, "model", nil,
		"n-gram or joint model to add, as `[NAME=]FILE[@SCHEME]`; repeat the flag for several")
	flags.StringSliceVar(&c.config.Replace, "replace", nil,
		"also try the models in place of this `feature` of the decoder, such as LM0")
	flags.StringVar(&c.tune, "tune", "",
		"n-best `lists` to tune the weights on, of a set that the decoder was not tuned on")
	flags.StringArrayVar(&c.tuneReferences, "tune-ref", nil,
		"reference of the development set; repeat the flag for several")
	flags.StringVar(&c.saveWeights, "save-weights", "", "`file` to write the tuned weights to")
	flags.StringVar(&c.weights, "weights", "", "`file` of weights that were tuned before")
	flags.StringArrayVar(&c.references, "ref", nil, "reference of NBEST; repeat the flag for several")
	flags.StringVar(&c.output, "output", "", "`file` to write the translations to")
	flags.StringVar(&c.nbestOutput, "nbest-output", "",
		"`file` to write the lists to, with the new features and in the new order")
	flags.Uint64Var(&c.config.Bootstrap.Seed, "seed", c.config.Bootstrap.Seed, "seed of tuning and of the bootstrap")
	flags.BoolVar(&c.json, "json", false, "print the comparison as JSON")
	addTunerFlag(cmd, &c.config.Tuner)
	addTokenFlags(cmd, &tokens.Scheme, &tokens.Norm, "the build's, or raw")
	flags.StringVar(&tokens.Build, "build", "", "output folder of wasl build, to detokenize and segment as it does")
	flags.StringVar(&tokens.Method, "method", "",
		"detokenizer, as for wasl detok (default: the best that the files allow)")
	flags.StringVar(&tokens.Enrich, "enrich", "", "write reduced tokens in their full spelling: joint or after")
	flags.BoolVar(&tokens.Punctuation, "punctuation", true,
		"space punctuation as people write it; set it false for tokenized references")
	addMetricFlags(cmd, &c.config.BLEU)
	addReaderFlags(cmd, &c.reader)
	cmd.MarkFlagsRequiredTogether("tune", "tune-ref")
	cmd.MarkFlagsMutuallyExclusive("tune", "weights")
	return cmd
}

func (c *rescoreCommand) run(cmd *cobra.Command, args []string) (err error) {
	ctx, path := cmd.Context(), append(args, corpus.Stdin)[0]
	if err := c.settle(path); err != nil {
		return fault.Invalid.Mark(err)
	}
	if c.config.BLEU.Norm, err = writtenNorm(ctx, c.config.Tokens); err != nil {
		return fault.Invalid.Mark(err)
	}
	r, err := rescoring.Open(ctx, c.config)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	test, err := c.read(ctx, r, path, c.references)
	if err != nil {
		return err
	}
	systems, err := c.systems(ctx, r)
	if err != nil {
		return err
	}
	var weights rescore.Weights
	if len(systems) > 0 {
		weights = systems[len(systems)-1].Weights
	}
	if err := c.write(ctx, cmd.OutOrStdout(), test, weights); err != nil || c.references == nil {
		return err
	}
	results, err := r.Compare(test, systems)
	if err != nil {
		return err
	}
	return writeResults(cmd.OutOrStdout(), results, c.json)
}

// writtenNorm returns the spelling that the detokenizer writes, and so that references are brought to. Raw text is
// compared as it stands.
func writtenNorm(ctx context.Context, tokens detokfiles.Settings) (arabic.Norm, error) {
	request := segmentation.Request{Scheme: tokens.Scheme, Norm: tokens.Norm, Build: tokens.Build}
	setup, err := segmentation.Open(ctx, request)
	switch {
	case err != nil || setup.Norm == arabic.Raw:
		return "", err
	case tokens.Enrich != "":
		return arabic.Enriched, nil
	}
	return setup.Norm, nil
}

// settle completes the config, and refuses flags that would have no effect.
func (c *rescoreCommand) settle(path string) error {
	for _, model := range c.models {
		c.config.Models = append(c.config.Models, rescoring.ParseModel(model))
	}
	switch {
	case c.tune == "" && (c.saveWeights != "" || c.config.Replace != nil):
		return errors.New("--save-weights and --replace are about tuning: add --tune and --tune-ref")
	case c.models == nil && c.config.Replace != nil:
		return errors.New("--replace needs a --model to put in the feature's place")
	case c.models != nil && c.tune == "" && c.weights == "" && c.nbestOutput == "":
		return errors.New("the models have no weights: add --tune and --tune-ref, or --weights, " +
			"or just write their scores with --nbest-output")
	case c.json && c.references == nil:
		return errors.New("--json is for the comparison: add --ref")
	case c.tune == path && c.references != nil:
		slog.Warn("the lists are tuned on and compared on, so the gains will look larger than they are")
	}
	return nil
}

func (c *rescoreCommand) read(
	ctx context.Context, r *rescoring.Rescorer, path string, referencePaths []string,
) (*rescoring.Set, error) {
	lists, err := moses.ReadNBest(ctx, path, c.reader.Encoding)
	if err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if referencePaths == nil {
		return r.Prepare(ctx, lists, nil)
	}
	references, _, err := testset.Read(ctx, referencePaths, nil, c.reader)
	if err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if first := references[0]; len(first.Segments) != len(lists) {
		return nil, fault.Invalid.Errorf("%s has lists for %d sentences, but the reference %s has %d",
			path, len(lists), first.Name, len(first.Segments))
	}
	set, err := r.Prepare(ctx, lists, references.Segments())
	if err != nil {
		return nil, err
	}
	translations, err := set.Translations(nil)
	if err == nil {
		testset.WarnOfDoubts(path, translations, references[0].Segments, c.config.BLEU)
	}
	return set, err
}

func (c *rescoreCommand) systems(ctx context.Context, r *rescoring.Rescorer) ([]rescoring.System, error) {
	if c.weights != "" {
		weights, err := rescorefile.Read(ctx, c.weights)
		if err == nil {
			err = r.CheckWeighed(weights)
		}
		return []rescoring.System{{Name: c.weights, Weights: weights}}, fault.Invalid.Mark(err)
	}
	if c.tune == "" {
		return nil, nil
	}
	development, err := c.read(ctx, r, c.tune, c.tuneReferences)
	if err != nil {
		return nil, err
	}
	systems, err := r.Tune(ctx, development)
	if err == nil && c.saveWeights != "" {
		err = rescorefile.Write(ctx, c.saveWeights, systems[len(systems)-1].Weights)
	}
	return systems, err
}

func (c *rescoreCommand) write(
	ctx context.Context, stdout io.Writer, test *rescoring.Set, weights rescore.Weights,
) error {
	translations, err := test.Translations(weights)
	if err != nil {
		return err
	}
	testset.WarnIfSegmented("the detokenized text", translations)
	text := strings.Join(translations, "\n") + "\n"
	switch {
	case c.output != "":
		_, err = store.WriteFile(ctx, c.output, []byte(text))
	case c.references == nil:
		_, err = fmt.Fprint(stdout, text)
	}
	if err != nil || c.nbestOutput == "" {
		return err
	}
	_, err = store.Write(ctx, c.nbestOutput, func(w io.Writer) error {
		lines := bufio.NewWriter(w)
		for sentence, list := range test.Lists {
			// Flush reports an error.
			_, _ = lines.Write(moses.AppendNBest(lines.AvailableBuffer(), sentence, weights.Rank(list)))
		}
		return lines.Flush()
	})
	return err
}
