package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// modelOutputs are the files that a command writes an n-gram model to.
type modelOutputs struct{ arpa, binary, compact string }

// compactBinary is the value of --compact when it names no file of its own.
const compactBinary = "the file of --binary"

// addFlags takes both --compact FILE and --binary FILE --compact.
func (o *modelOutputs) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&o.arpa, "arpa", "", "ARPA `file` to write, compressed if it ends in .gz or .zst")
	flags.StringVar(&o.binary, "binary", "", "`file` to write the binary model to, which opens at once")
	flags.StringVar(&o.compact, "compact", "", "`file` to write the compact model to: binary, with weights of 8 bits")
	flags.Lookup("compact").NoOptDefVal = compactBinary
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case o.compact != compactBinary:
		case len(args) > 0:
			o.compact, args = args[0], args[1:]
		case o.binary != "":
			o.compact, o.binary = o.binary, ""
		default:
			return errors.New("--compact needs a file")
		}
		if len(args) > 0 {
			return fmt.Errorf("%q follows no flag: name each model with --model, and join numbers with commas", args[0])
		}
		return nil
	}
}

func (o *modelOutputs) files() []string {
	return slices.DeleteFunc([]string{o.arpa, o.binary, o.compact}, func(path string) bool { return path == "" })
}

// validate refuses outputs that cannot be written, before any work is done.
func (o *modelOutputs) validate(ctx context.Context) error {
	files := o.files()
	for i, path := range files {
		if path == "-" {
			return fault.Invalid.Errorf("a model cannot go to standard output, since it appears whole or not at all: " +
				"name a file, which is compressed if it ends in .gz or .zst")
		}
		if slices.ContainsFunc(files[:i], func(other string) bool { return store.Same(path, other) }) {
			return fault.Invalid.Errorf("two outputs both name %s: give each a file of its own", path)
		}
		if err := store.CheckWritable(ctx, path); err != nil {
			return fault.Invalid.Mark(err)
		}
	}
	return nil
}

func (o *modelOutputs) write(ctx context.Context, model *ngram.Model, meta ngram.Meta) (err error) {
	if o.arpa != "" {
		err = lmfile.WriteARPA(ctx, o.arpa, model)
	}
	if o.binary != "" && err == nil {
		err = lmfile.WriteBinary(ctx, o.binary, model, meta)
	}
	if o.compact != "" && err == nil {
		err = lmfile.WriteCompact(ctx, o.compact, model, meta)
	}
	return err
}
