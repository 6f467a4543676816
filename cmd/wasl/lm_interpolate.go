package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"math"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/fit"
	"github.com/wasl-nlp/wasl/internal/lm/mixture"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/store"
)

type lmInterpolateCommand struct {
	modelOutputs
	paths   []string
	heldOut string
	weights []float64
	reading corpus.Options
}

func newLMInterpolateCommand() *cobra.Command {
	c := &lmInterpolateCommand{reading: corpus.Options{Verbatim: true}}
	cmd := &cobra.Command{
		Use: "interpolate --model FILE --model FILE... (--held-out FILE | --weights W,W...) [--arpa FILE] " +
			"[--binary FILE]",
		Short: "Mix models linearly, with weights tuned on held-out text",
		Long: `Find the weights that make held-out text most probable, print them, and merge the
models into one. The models may differ in order and vocabulary.`,
		Example: `  wasl lm interpolate --model news.lm --model wiki.arpa.gz --held-out dev.txt --binary mixed.lm
  wasl lm interpolate --model news.lm --model wiki.lm --weights 0.7,0.3 --arpa mixed.arpa.gz`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.paths, "model", nil, "ARPA, binary or compact model; give two or more")
	flags.StringVar(&c.heldOut, "held-out", "", "text to tune the weights on, tokenized as the models' text was")
	flags.Float64SliceVar(&c.weights, "weights", nil, "fixed weights, one for each model")
	c.addFlags(cmd)
	addFilterFlags(cmd, &c.reading)
	cmd.MarkFlagsOneRequired("held-out", "weights")
	cmd.MarkFlagsOneRequired("held-out", "arpa", "binary", "compact")
	cmd.MarkFlagsMutuallyExclusive("held-out", "weights")
	return cmd
}

func (c *lmInterpolateCommand) run(cmd *cobra.Command, _ []string) error {
	if len(c.paths) < 2 {
		return fault.Invalid.Errorf("interpolation needs two or more models: repeat --model")
	}
	if err := c.validate(cmd.Context()); err != nil {
		return err
	}
	var models []*ngram.Model
	for _, path := range c.paths {
		model, err := lmfile.Open(cmd.Context(), path)
		if err != nil {
			return fault.Invalid.Mark(err)
		}
		defer model.Close()
		models = append(models, model)
	}
	if _, err := mixture.CommonMeta(models); err != nil {
		return fault.Invalid.Mark(err)
	}
	warnOfUnlikeModels(models)
	weights, err := c.findWeights(cmd.Context(), cmd.OutOrStdout(), models)
	if err != nil || len(c.files()) == 0 {
		return err
	}
	merged, err := mixture.Merge(c.files()[0], models, weights)
	if err != nil {
		return err
	}
	return c.write(cmd.Context(), merged, merged.Meta())
}

// warnOfUnlikeModels also judges models that record no scheme, by their tokens.
func warnOfUnlikeModels(models []*ngram.Model) {
	for i, model := range models {
		for _, earlier := range models[:i] {
			if store.Same(model.Name(), earlier.Name()) {
				slog.Warn(fmt.Sprintf("%s is given twice", model.Name()))
			}
			if warning := fit.CompareModels(earlier, model); warning != "" {
				slog.Warn(warning)
			}
		}
	}
}

func (c *lmInterpolateCommand) findWeights(ctx context.Context, w io.Writer, models []*ngram.Model) ([]float64, error) {
	if c.heldOut == "" {
		weights, err := mixture.Normalised(c.weights, len(models))
		if sum := floats.Sum(c.weights); err == nil && math.Abs(sum-1) > 1e-3 {
			slog.Warn(fmt.Sprintf("the weights sum to %.4g, and are scaled to %.4g", sum, weights))
		}
		return weights, fault.Invalid.Mark(err)
	}
	lines, err := corpus.ReadLines(ctx, c.heldOut, c.reading)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(lines, func(line string) bool { return len(ngram.Tokens(line)) > 0 }) {
		return nil, fault.Invalid.Errorf("%s: no text to tune the weights on", c.heldOut)
	}
	scores := make(mixture.Scores, len(models))
	for i, model := range models {
		check := fit.NewCheck(model)
		for sentence := range ngram.ScoreLines(model, slices.Values(lines), ngram.Marks{}) {
			check.Add(sentence)
			scores[i] = append(scores[i], sentence.Scores...)
		}
		for _, warning := range append(check.Warnings(), check.HeldOutWarnings()...) {
			slog.Warn(fmt.Sprintf("%s with %s: %s", c.heldOut, model.Name(), warning))
		}
		if err := model.Err(); err != nil {
			return nil, err
		}
	}
	weights := scores.Tune()
	return weights, c.printWeights(w, scores, weights)
}

func (c *lmInterpolateCommand) printWeights(w io.Writer, scores mixture.Scores, weights []float64) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(name string, weight float64, scores []ngram.TokenScore) {
		tally := ngram.Sum(scores)
		fmt.Fprintf(table, "%s\t%.6f\t%d\t%.2f\t%.2f\n",
			name, weight, tally.OOVs, tally.Perplexity(), tally.PerplexityWithoutOOVs())
	}
	fmt.Fprintln(table, "model\tweight\tOOVs\tperplexity\twithout OOVs")
	for i, path := range c.paths {
		row(path, weights[i], scores[i])
	}
	row("mixture", 1, scores.Mix(weights))
	return table.Flush()
}
