package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/prune"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

type lmPruneCommand struct {
	modelOutputs
	model   string
	options prune.Options
}

func newLMPruneCommand() *cobra.Command {
	c := &lmPruneCommand{}
	cmd := &cobra.Command{
		Use:   "prune --model FILE (--size N | --threshold T) (--arpa FILE | --binary FILE | --compact FILE)",
		Short: "Make a model smaller by relative-entropy pruning",
		Long: `Drop the n-grams whose loss changes the model least, and fit the remaining
probabilities to the whole model. Every word stays, and every context sums to 1.`,
		Example: `  wasl lm prune --model model.lm --size 2M --arpa small.arpa.gz
  wasl lm prune --model model.arpa --threshold 1e-8 --binary small.lm`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.model, "model", "", "ARPA, binary or compact model to read")
	flags.Func("size", "`number` of n-grams to keep, of all orders together, such as 500000 or 2M", c.setSize)
	flags.Float64Var(&c.options.Threshold, "threshold", 0,
		"drop each n-gram whose loss raises perplexity by less than this share, such as 1e-8")
	c.addFlags(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	cmd.MarkFlagsOneRequired("size", "threshold")
	cmd.MarkFlagsMutuallyExclusive("size", "threshold")
	cmd.MarkFlagsOneRequired("arpa", "binary", "compact")
	addProfileFlag(cmd)
	return cmd
}

func (c *lmPruneCommand) setSize(value string) error {
	exponents := strings.NewReplacer(",", "", "k", "e3", "K", "e3", "m", "e6", "M", "e6", "G", "e9")
	size, err := strconv.ParseFloat(exponents.Replace(value), 64)
	if err != nil || !(size >= 1 && size < math.MaxInt64) {
		return errors.New("give a number of n-grams, not of bytes, such as 500000 or 2M")
	}
	c.options.Size = int64(size)
	return nil
}

func (c *lmPruneCommand) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	if err := cmp.Or(c.options.Validate(), c.validate(ctx)); err != nil {
		return fault.Invalid.Mark(err)
	}
	model, err := lmfile.Open(ctx, c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	defer model.Close()
	pruned, err := prune.Prune(ctx, model, c.options)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	if pruned == model {
		slog.Warn(fmt.Sprintf("%s is that small already, and is written unchanged", c.model))
	}
	if err := c.write(ctx, pruned, pruned.Meta()); err != nil {
		return err
	}
	return printPruning(cmd.OutOrStdout(), model, pruned)
}

func printPruning(out io.Writer, whole, pruned *ngram.Model) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(w, "order\tn-grams\tkept\t\n")
	var all, allKept int64
	for i, count := range whole.Counts() {
		var kept int64
		if i < pruned.Order() {
			kept = pruned.Count(i + 1)
		}
		all, allKept = all+count, allKept+kept
		fmt.Fprintf(w, "%d\t%s\t%s\t\n", i+1, humanize.Comma(count), humanize.Comma(kept))
	}
	fmt.Fprintf(w, "all\t%s\t%s\t\n", humanize.Comma(all), humanize.Comma(allKept))
	return w.Flush()
}
