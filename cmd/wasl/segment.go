package main

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

type segmentCommand struct {
	request    segmentation.Request
	markers    string
	buckwalter bool
	formats    []string
	gold       string
	reading    corpus.Options
}

func newSegmentCommand() *cobra.Command {
	c := &segmentCommand{}
	cmd := &cobra.Command{
		Use:   "segment [FILE...]",
		Short: "Split the clitics off Arabic words",
		Long: `Write each line with its clitics and punctuation split off and its bases in their
free-standing spelling. Diacritics and tatweel are dropped.

  UT, D0     no clitic
  S0         w+
  S1, D1     w+ f+
  S2, D2     w+ f+ b+ l+ k+ s+
  TB, S4SF   those, and pronouns as written
  D3, S5SF   those, and Al+
  S4, S5     TB and D3 with pronouns as features, such as +P:3FS
  S3         S4 without s+
  BADR       D3 with all proclitics in one token
  SFLM       five parts, each with its class
  IRAQI      affixes learnt by a build; needs --build`,
		Example: `  echo 'وسيكتبونها بالقلم' | wasl segment --scheme D3
  wasl segment --scheme S4 --norm enr news.txt.gz > news.s4
  wasl segment --scheme '{wa: true, article: true}' --markers camel text.txt
  wasl segment --build out --scheme IRAQI test.txt
  wasl segment --model dialect tweets.txt
  wasl segment --format conllu --model mine.model text.txt
  wasl segment --format lemmas text.txt
  wasl segment --gold treebank.conllu
  wasl segment --encoding buckwalter --buckwalter text.bw`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.request.Scheme, "scheme", "TB", "which clitics to split off: a name, or switches in braces")
	flags.StringVar(&c.request.Norm, "norm", "", "spelling of alif and final ya: raw (as written), "+
		"enr (enriched) or red (reduced) (default: the build's, or raw)")
	flags.StringVar(&c.request.Model, "model", "", analyserUsage(buildsAnalyser))
	flags.StringVar(&c.request.Build, "build", "",
		"folder written by wasl build, to segment with its model, norm and schemes")
	flags.StringVar(&c.markers, "markers", string(scheme.MADAMIRA),
		"marker style: madamira (و+ كتاب +ها) or camel (و+_كتاب_+ها)")
	flags.BoolVar(&c.buckwalter, "buckwalter", false, "write Buckwalter transliteration")
	// Defined first, this --format stands in for the reader's, and passes it what it does not know.
	inputFormats := slices.DeleteFunc(corpus.Formats(), func(format string) bool { return format == corpus.CoNLLU })
	flags.StringSliceVar(&c.formats, "format", nil,
		"conllu to write the whole analysis, or lemmas; or the container of the input: "+
			strings.Join(inputFormats, ", ")+" (default: detect)")
	flags.StringVar(&c.gold, "gold", "", "CoNLL-U `file` to measure the analyser on, in place of segmenting text")
	reader := &cobra.Command{}
	addFilterFlags(reader, &c.reading)
	flags.AddFlagSet(reader.Flags())
	completeWith(cmd, "scheme", scheme.Names()...)
	completeWith(cmd, "norm", string(arabic.Raw), string(arabic.Enriched), string(arabic.Reduced))
	completeWith(cmd, "markers", string(scheme.MADAMIRA), string(scheme.CAMeL))
	completeWith(cmd, "format", append(corpus.Formats(), lemmasFormat)...)
	return cmd
}

func (c *segmentCommand) run(cmd *cobra.Command, files []string) error {
	style, styleErr := scheme.ParseStyle(c.markers)
	output, formatErr := c.sortFormats(cmd)
	if err := errors.Join(styleErr, formatErr); err != nil {
		return fault.Invalid.Mark(err)
	}
	setup, err := segmentation.Open(cmd.Context(), c.request)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	if c.gold != "" {
		return c.printAccuracy(cmd, setup, files)
	}
	format := &setup.Format
	format.Style, format.Buckwalter = style, c.buckwalter
	if format.Scheme.Parts && style == scheme.CAMeL {
		return fault.Invalid.Errorf("scheme %s writes classes, not markers: leave out --markers", format.Scheme.Name)
	}
	a := analyser.New(setup.Model, analyser.Options{Norm: setup.Norm, Tags: output != ""}.Serving(format.Scheme))
	appendLine := format.AppendLine
	switch output {
	case corpus.CoNLLU:
		return c.writeCoNLLU(cmd, files, a, conllu.Writer{CliticPOS: setup.Model.CliticPOS})
	case lemmasFormat:
		appendLine = func(dst []byte, words []*scheme.Word) []byte {
			return scheme.AppendLemmas(dst, words, c.buckwalter)
		}
	}
	return filterLines(cmd, files, c.reading, func() lineWorker {
		var words []*scheme.Word
		return func(dst, line []byte) []byte {
			words = a.Analyse(words[:0], line)
			return appendLine(dst, words)
		}
	})
}

// writeCoNLLU gives each sentence the number of its line as its id. An empty line gives nothing.
func (c *segmentCommand) writeCoNLLU(cmd *cobra.Command, files []string, a *analyser.Analyser, w conllu.Writer) error {
	return filterBatches(cmd, files, c.reading, batchBytes, func() batchWorker {
		var words []*scheme.Word
		return func(dst []byte, number int, lines []byte) []byte {
			for line := range bytes.Lines(lines) {
				line, number = bytes.TrimSuffix(line, []byte("\n")), number+1
				if len(line) > 0 {
					words = a.Analyse(words[:0], line)
					dst = append(w.AppendLine(dst, number, line, words), '\n')
				}
			}
			return dst
		}
	})
}

const lemmasFormat = "lemmas"

// idleFlags are those that an output format leaves nothing to do.
var idleFlags = map[string][]string{
	corpus.CoNLLU: {"scheme", "markers", "buckwalter"},
	lemmasFormat:  {"scheme", "markers"},
}

// sortFormats tells the output's format from the input's. The output's is empty for tokens.
func (c *segmentCommand) sortFormats(cmd *cobra.Command) (output string, err error) {
	for _, format := range c.formats {
		switch name := strings.ToLower(format); {
		case idleFlags[name] == nil:
			c.reading.Format = format
		case output != "" && output != name:
			return "", fmt.Errorf("--format names two outputs, %s and %s: choose one", output, name)
		default:
			output = name
		}
	}
	if err := c.reading.Check(); err != nil {
		return "", err
	}
	for _, flag := range idleFlags[output] {
		if cmd.Flags().Changed(flag) {
			return "", fmt.Errorf("--format %s writes the analysis in one way: leave out --%s", output, flag)
		}
	}
	return output, nil
}
