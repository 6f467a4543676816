package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/testset"
)

type scoreCommand struct {
	references []string
	columns    int
	metrics    []string
	options    metrics.Options
	bootstrap  metrics.Bootstrap
	reader     corpus.Options
	json       bool
}

func newScoreCommand() *cobra.Command {
	var c scoreCommand
	cmd := &cobra.Command{
		Use:   "score --ref FILE [--ref FILE]... [HYPOTHESES...]",
		Short: "Score translations with BLEU, chrF, chrF++, TER and METEOR",
		Long: `Score translations against one or more references, in plain text or NIST SGML.
With no file, the translation is read from standard input.

BLEU, chrF, chrF++ and TER equal sacreBLEU's. Several systems are compared with the
first by paired bootstrap resampling, which gives 95% intervals and p-values.`,
		Example: `  wasl score --ref ref.ar output.ar
  wasl score --ref ref1.en --ref ref2.en --metrics bleu,meteor --json output.en
  wasl score --ref ref.ar --metrics bleu,chrf++ --sentence-level output.ar
  wasl score --ref ref.ar --norm red --tokenize intl baseline.ar new.ar`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&c.references, "ref", nil, "reference translation; repeat the flag for several")
	flags.IntVar(&c.columns, "num-refs", 0,
		"number of tab-separated references in each line of a --ref (default: detect)")
	flags.BoolVar(&c.options.SentenceLevel, "sentence-level", false, "print the scores of each segment")
	flags.StringSliceVar(&c.metrics, "metrics", []string{"bleu", "chrf", "ter"},
		"any of "+strings.Join(metrics.Names(), ", "))
	flags.StringVar((*string)(&c.options.Norm), "norm", "",
		"compare Arabic in this form: raw, enr or red (default: as it stands)")
	flags.IntVar(&c.bootstrap.Samples, "bootstrap", 0,
		"number of bootstrap samples (default: 1000 for several systems, else 0)")
	flags.Uint64Var(&c.bootstrap.Seed, "seed", metrics.DefaultBootstrap().Seed, "seed of the bootstrap")
	flags.BoolVar(&c.json, "json", false, "print the scores as JSON")
	addMetricFlags(cmd, &c.options)
	addReaderFlags(cmd, &c.reader)
	completeWith(cmd, "metrics", metrics.Names()...)
	cmd.MarkFlagsMutuallyExclusive("sentence-level", "bootstrap")
	cobra.CheckErr(cmd.MarkFlagRequired("ref"))
	return cmd
}

func addMetricFlags(cmd *cobra.Command, options *metrics.Options) {
	cmd.Flags().StringVar((*string)(&options.Tokenizer), "tokenize", string(metrics.Tokenizer13a),
		"how BLEU and METEOR split words: 13a, intl or none")
	cmd.Flags().BoolVar(&options.Lowercase, "lowercase", false, "make BLEU and chrF ignore case")
	completeWith(cmd, "tokenize", "13a", "intl", "none")
}

func (c *scoreCommand) run(cmd *cobra.Command, paths []string) error {
	chosen, err := c.chosenMetrics()
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	references, systems, err := c.read(cmd, paths)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	if c.options.SentenceLevel {
		scores, err := scoreSentences(chosen, references, systems)
		if err != nil {
			return err
		}
		return writeSentenceScores(cmd.OutOrStdout(), scores, len(systems), c.json)
	}
	if len(systems) > 1 && !cmd.Flags().Changed("bootstrap") {
		c.bootstrap.Samples = metrics.DefaultBootstrap().Samples
	}
	names := make([]string, len(systems))
	for i, system := range systems {
		names[i] = system.Name
	}
	var results []metrics.Result
	for _, metric := range chosen {
		stats, err := metric.Collect(references.Segments(), systems.Segments()...)
		if err != nil {
			return err
		}
		results = append(results, metric.Results(names, stats, len(references), c.bootstrap)...)
	}
	return writeResults(cmd.OutOrStdout(), results, c.json)
}

func (c *scoreCommand) read(cmd *cobra.Command, paths []string) (references, systems testset.Texts, err error) {
	if c.columns < 0 {
		return nil, nil, fmt.Errorf("--num-refs is %d: give the number of references in a line", c.columns)
	}
	if len(paths) == 0 {
		paths = []string{corpus.Stdin}
	}
	c.warnOfStrayReferences(cmd, paths)
	references, systems, err = testset.ReadColumns(cmd.Context(), c.references, paths, c.reader, c.columns)
	for _, system := range systems {
		testset.WarnOfDoubts(system.Name, system.Segments, references[0].Segments, c.options)
	}
	return references, systems, err
}

// warnOfStrayReferences is for sacreBLEU's habit of listing all references, of which --ref takes only the first.
func (c *scoreCommand) warnOfStrayReferences(cmd *cobra.Command, paths []string) {
	const advice = "is scored as a system; give each reference its own --ref"
	if !slices.Contains(slices.Concat(paths, c.references), corpus.Stdin) && isRedirected(cmd.InOrStdin()) {
		slog.Warn(fmt.Sprintf("standard input is not read, and %s %s", paths[0], advice))
		return
	}
	unnumbered := func(path string) string { return strings.Join(strings.FieldsFunc(path, unicode.IsDigit), "") }
	for _, path := range paths {
		isAlike := unnumbered(path) == unnumbered(c.references[0]) && !strings.HasPrefix(path, "/dev/")
		if isAlike && !slices.Contains(c.references, path) {
			slog.Warn(fmt.Sprintf("%s is named like a reference, but %s", path, advice))
		}
	}
}

func isRedirected(stdin io.Reader) bool {
	file, isFile := stdin.(*os.File)
	if !isFile {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

func (c *scoreCommand) chosenMetrics() ([]*metrics.Metric, error) {
	const mostSamples = 1_000_000
	if c.bootstrap.Samples < 0 || c.bootstrap.Samples > mostSamples {
		return nil, fmt.Errorf("--bootstrap is %d: give a number from 0 to %d", c.bootstrap.Samples, mostSamples)
	}
	if len(c.metrics) == 0 {
		return nil, errors.New("--metrics is empty: choose from " + strings.Join(metrics.Names(), ", "))
	}
	chosen := make([]*metrics.Metric, len(c.metrics))
	for i, name := range c.metrics {
		var err error
		if chosen[i], err = metrics.New(strings.TrimSpace(name), c.options); err != nil {
			return nil, err
		}
	}
	return chosen, nil
}
