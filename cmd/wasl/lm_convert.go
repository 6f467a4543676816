package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// modelOutputs are the files that a command writes an n-gram model to.
type modelOutputs struct{ arpa, binary string }

func (o *modelOutputs) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.arpa, "arpa", "", "ARPA file to write, compressed if it ends in .gz or .zst")
	cmd.Flags().StringVar(&o.binary, "binary", "", "binary model to write, which opens at once")
}

func (o *modelOutputs) write(ctx context.Context, model *ngram.Model, meta ngram.Meta) error {
	if o.arpa != "" && store.Same(o.arpa, o.binary) {
		return fault.Invalid.Errorf("--arpa and --binary both name %s: give each a file of its own", o.arpa)
	}
	if o.arpa != "" {
		if err := lmfile.WriteARPA(ctx, o.arpa, model); err != nil {
			return err
		}
	}
	if o.binary == "" {
		return nil
	}
	return lmfile.WriteBinary(ctx, o.binary, model, meta)
}

type lmConvertCommand struct {
	modelOutputs
	model string
	meta  ngram.Meta
}

func newLMConvertCommand() *cobra.Command {
	c := &lmConvertCommand{}
	cmd := &cobra.Command{
		Use:   "convert --model FILE (--binary FILE | --arpa FILE)",
		Short: "Convert a model between ARPA and the binary form",
		Example: `  wasl lm convert --model srilm.arpa.gz --binary model.lm --scheme UT --norm enr
  wasl lm convert --model model.lm --arpa model.arpa.gz`,
		Args: cobra.NoArgs,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.model, "model", "", "ARPA or binary model to read")
	flags.StringVar(&c.meta.Scheme, "scheme", "", "scheme of the model's tokens, to record in the binary model")
	flags.StringVar(&c.meta.Norm, "norm", "", "normalisation of the model's tokens, to record in the binary model")
	c.addFlags(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	cmd.MarkFlagsOneRequired("arpa", "binary")
	cmd.MarkFlagsRequiredTogether("scheme", "norm")
	completeWith(cmd, "scheme", scheme.Names()...)
	return cmd
}

func (c *lmConvertCommand) run(cmd *cobra.Command, _ []string) error {
	if c.meta.Norm != "" {
		norm, err := arabic.ParseNorm(c.meta.Norm)
		if err != nil {
			return fault.Invalid.Mark(err)
		}
		c.meta.Norm = string(norm)
	}
	// Any other name is a scheme of the user's own.
	if known, err := scheme.Lookup(c.meta.Scheme); err == nil {
		c.meta.Scheme = known.Name
	}
	model, err := lmfile.Open(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	defer model.Close()
	return c.write(cmd.Context(), model, cmp.Or(c.meta, model.Meta()))
}
