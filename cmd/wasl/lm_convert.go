package main

import (
	"cmp"
	"fmt"
	"log/slog"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/fit"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

const defaultConvertMemory build.Bytes = 1 << 30

type lmConvertCommand struct {
	modelOutputs
	model, scratch string
	meta           ngram.Meta
	memory         build.Bytes
}

func newLMConvertCommand() *cobra.Command {
	c := &lmConvertCommand{memory: defaultConvertMemory}
	cmd := &cobra.Command{
		Use:   "convert --model FILE (--binary FILE | --compact FILE | --arpa FILE)",
		Short: "Convert a model between ARPA, the binary form and the compact form",
		Example: `  wasl lm convert --model srilm.arpa.gz --binary model.lm --scheme UT --norm enr
  wasl lm convert --model model.lm --compact small.lm
  wasl lm convert --model model.lm --arpa model.arpa.gz`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.model, "model", "", "ARPA, binary or compact model to read")
	flags.StringVar(&c.meta.Scheme, "scheme", "", "scheme of the model's tokens, to record in the binary model")
	flags.StringVar(&c.meta.Norm, "norm", "", "normalisation of the model's tokens, to record in the binary model")
	flags.StringVar(&c.scratch, "scratch", "", "local `folder` for temporary files (default: beside the output)")
	flags.Func("memory", "`amount` of memory that the process may use (default 1GiB)", func(value string) error {
		return c.memory.UnmarshalText([]byte(value))
	})
	c.addFlags(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	cmd.MarkFlagsOneRequired("arpa", "binary", "compact")
	cmd.MarkFlagsRequiredTogether("scheme", "norm")
	completeWith(cmd, "scheme", scheme.Names()...)
	addProfileFlag(cmd)
	return cmd
}

func (c *lmConvertCommand) run(cmd *cobra.Command, _ []string) error {
	if err := cmp.Or(c.validateFlags(), c.validate(cmd.Context())); err != nil {
		return err
	}
	if output := c.files()[0]; c.scratch == "" && store.IsLocal(output) {
		c.scratch = filepath.Dir(output)
	}
	// The rest is for the program itself, the vocabulary and mapped pages.
	defer limitMemory(c.memory / 2)()
	options := arpa.Options{Scratch: c.scratch, Memory: int64(c.memory / 4)}
	model, err := lmfile.OpenToConvert(cmd.Context(), c.model, options)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	defer model.Close()
	c.warn(model)
	return c.write(cmd.Context(), model, cmp.Or(c.meta, model.Meta()))
}

func (c *lmConvertCommand) validateFlags() error {
	const leastMemory = 16 << 20
	if c.memory < leastMemory {
		return fault.Invalid.Errorf("%d bytes of memory are too few: give at least 16MiB, with its unit", c.memory)
	}
	if !store.IsLocal(c.scratch) {
		return fault.Invalid.Errorf("--scratch %s: name a folder on this machine", c.scratch)
	}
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
	return nil
}

func (c *lmConvertCommand) warn(model *ngram.Model) {
	if model.Compact() && (c.arpa != "" || c.binary != "") {
		slog.Warn(fmt.Sprintf("%s is compact, so the weights written are its rounded ones", c.model))
	}
	if c.meta == (ngram.Meta{}) {
		return
	}
	if c.binary == "" && c.compact == "" {
		slog.Warn("ARPA has no place for --scheme and --norm, so they are not recorded")
	}
	if recorded := model.Meta(); recorded != (ngram.Meta{}) && recorded != c.meta {
		slog.Warn(fmt.Sprintf("%s records scheme %s and norm %s; --scheme and --norm change that record, "+
			"not the tokens",
			c.model, recorded.Scheme, recorded.Norm))
	}
	if known, err := scheme.Lookup(c.meta.Scheme); err == nil {
		if mismatch := fit.CompareScheme(model, known, arabic.Norm(c.meta.Norm)); mismatch != "" {
			slog.Warn(mismatch + ": check --scheme and --norm")
		}
	}
}
