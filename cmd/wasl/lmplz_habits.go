package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// lmplzHints says what takes the place of each of lmplz's flags that Wasl lacks.
var lmplzHints = map[string]string{
	"-o":                     "use --order",
	"-S":                     "use --memory, such as --memory 4G",
	"-T":                     "use --scratch",
	"--temp_prefix":          "use --scratch",
	"--text":                 "use --input; --input - reads standard input",
	"--limit_vocab_file":     "use --vocabulary",
	"--discount_fallback":    "leave it out: Wasl falls back by itself, with a warning",
	"--skip_symbols":         "leave it out: Wasl leaves out <s>, </s> and <unk> by itself, with a warning",
	"--interpolate_unigrams": "leave it out: Wasl always interpolates the unigrams",
	"--verbose_header":       "leave it out: Wasl prints the token counts instead",
	"--vocab_estimate":       "leave it out: Wasl needs no estimate",
}

// hintAtOurFlag adds to the error for one of lmplz's flags what to do instead.
func hintAtOurFlag(_ *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	name := "--" + unknown.GetSpecifiedName()
	if unknown.GetSpecifiedShortnames() != "" {
		name = name[1:]
	}
	if hint, known := lmplzHints[name]; known {
		return fmt.Errorf("%s is a flag of KenLM's lmplz: %s", name, hint)
	}
	return err
}

// withSpacedThresholds lets --prune be followed by more thresholds, as in lmplz's --prune 0 1 1, and checks
// the other arguments. It returns those to a command's RunE through rest.
func withSpacedThresholds(prune *[]uint64, rest *[]string, check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		for _, arg := range args {
			threshold, err := strconv.ParseUint(strings.TrimSuffix(arg, ","), 10, 64)
			if err == nil && cmd.Flags().Changed("prune") && !exists(arg) {
				*prune = append(*prune, threshold)
			} else {
				*rest = append(*rest, arg)
			}
		}
		return check(cmd, *rest)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isStandardOutput(path string) bool { return path == "-" || path == "/dev/stdout" }

// refusePipedOutputs refuses standard output for the forms that cannot be streamed.
func refusePipedOutputs(config build.LMConfig) error {
	if slices.ContainsFunc([]string{config.Binary, config.Table, config.SaveCounts, config.Trace}, isStandardOutput) {
		return fault.Invalid.Errorf("only --arpa can go to standard output: give the other outputs a file each")
	}
	return nil
}

// temporaryARPA returns a path for a model that is to go to standard output. Its parts are
// written in parallel, so it has to be a file first. It is in the same store as the other outputs.
func temporaryARPA(config build.LMConfig) string {
	name := "wasl-" + rand.Text()[:8] + ".arpa"
	if config.Scratch != "" {
		return store.Join(config.Scratch, name)
	}
	if other := cmp.Or(config.Binary, config.SaveCounts, config.Table); other != "" {
		return strings.TrimRight(other, "/") + "." + name
	}
	return store.Join(os.TempDir(), name)
}

// moveTo copies a file to out and removes it.
func moveTo(ctx context.Context, out io.Writer, path string) error {
	file, err := store.NewReader(ctx, path, 0, -1)
	if err != nil {
		return err
	}
	// Unix keeps an open file readable, and removing it first leaves nothing behind if the pipe breaks.
	if store.IsLocal(path) {
		_ = store.Remove(ctx, path) // elsewhere it goes below
	}
	_, err = io.Copy(out, file)
	return errors.Join(err, file.Close(), store.Remove(context.WithoutCancel(ctx), path))
}
