package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"go.yaml.in/yaml/v3"

	"github.com/wasl-nlp/wasl/internal/analyser"
	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/fault"
	"github.com/wasl-nlp/wasl/internal/scheme"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/corpus"
)

const conlluFormat = "conllu"

type segmentCommand struct {
	scheme, norm, model, markers string
	buckwalter                   bool
	formats                      []string
	reading                      corpus.Options
}

func newSegmentCommand() *cobra.Command {
	c := &segmentCommand{}
	cmd := &cobra.Command{
		Use:   "segment [FILE...]",
		Short: "Split the clitics off Arabic words",
		Long: `Write each line with its clitics and punctuation split off and its bases in their
free-standing spelling. Diacritics and tatweel are dropped.

  UT = D0      nothing               S3          و+ ف+ ب+ ل+ ك+ and +P:3FS
  S0           و+                    S4          S3 and س+
  S1 = D1      و+ ف+                 S5          S4 and ال+
  S2 = D2      و+ ف+ ب+ ل+ ك+ س+     TB = S4SF   S2 and +ها
  BADR         وبال+ and +ها         D3 = S5SF   TB and ال+
  SFLM         five parts, each with its class`,
		Example: `  echo 'وسيكتبونها بالقلم' | wasl segment --scheme D3
  wasl segment --scheme S4 --norm enr news.txt.gz > news.s4
  wasl segment --scheme '{wa: true, article: true}' --markers camel text.txt
  wasl segment --format conllu --model mine.model text.txt
  wasl segment --encoding buckwalter --buckwalter text.bw`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.scheme, "scheme", "TB", "which clitics to split off: a name, or switches in braces")
	flags.StringVar(&c.norm, "norm", string(arabic.Raw), "spelling of alif and final ya: raw (as written), enr (enriched) or red (reduced)")
	flags.StringVar(&c.model, "model", "", "analyser model made by wasl train (default: the embedded one)")
	flags.StringVar(&c.markers, "markers", string(scheme.MADAMIRA), "marker style: madamira (و+ كتاب +ها) or camel (و+_كتاب_+ها)")
	flags.BoolVar(&c.buckwalter, "buckwalter", false, "write Buckwalter transliteration")
	// Defined first, this --format stands in for the reader's, and passes it what it does not know.
	flags.StringSliceVar(&c.formats, "format", nil, "conllu to write the whole analysis; or the container of the input: "+strings.Join(corpus.Formats(), ", ")+" (default: detect)")
	reader := &cobra.Command{}
	addFilterFlags(reader, &c.reading)
	flags.AddFlagSet(reader.Flags())
	completeWith(cmd, "scheme", scheme.Names()...)
	completeWith(cmd, "norm", string(arabic.Raw), string(arabic.Enriched), string(arabic.Reduced))
	completeWith(cmd, "markers", string(scheme.MADAMIRA), string(scheme.CAMeL))
	completeWith(cmd, "format", append(corpus.Formats(), conlluFormat)...)
	return cmd
}

func (c *segmentCommand) run(cmd *cobra.Command, files []string) error {
	row, schemeErr := parseScheme(c.scheme)
	norm, normErr := arabic.ParseNorm(c.norm)
	style, styleErr := scheme.ParseStyle(c.markers)
	wholeAnalysis, formatErr := c.sortFormats(cmd)
	if err := errors.Join(schemeErr, normErr, styleErr, formatErr); err != nil {
		return fault.Invalid.Mark(err)
	}
	if row.Parts && style == scheme.CAMeL {
		return fault.Invalid.Errorf("scheme %s writes classes, not markers: leave out --markers", row.Name)
	}
	model, err := analyserfile.Open(cmd.Context(), c.model)
	if err != nil {
		return fault.Invalid.Mark(err)
	}
	write := (&scheme.Format{Scheme: row, Style: style, Buckwalter: c.buckwalter}).AppendLine
	if wholeAnalysis {
		write = conllu.Writer{CliticPOS: model.CliticPOS}.AppendSentence
	}
	a := analyser.New(model, analyser.Options{Norm: norm, Tags: wholeAnalysis || row.NeedsTags()})
	return filterLines(cmd, files, c.reading, func() lineWorker {
		var words []*scheme.Word
		return func(dst, line []byte) []byte {
			words = a.Analyse(words[:0], line)
			return write(dst, words)
		}
	})
}

// sortFormats tells the output's format from the input's, and reports whether it is CoNLL-U.
func (c *segmentCommand) sortFormats(cmd *cobra.Command) (wholeAnalysis bool, err error) {
	for _, format := range c.formats {
		if strings.EqualFold(format, conlluFormat) {
			wholeAnalysis = true
		} else {
			c.reading.Format = format
		}
	}
	if err := c.reading.Check(); err != nil {
		return false, err
	}
	for _, flag := range []string{"scheme", "markers", "buckwalter"} {
		if wholeAnalysis && cmd.Flags().Changed(flag) {
			return false, fmt.Errorf("--format conllu writes the whole analysis in one way: leave out --%s", flag)
		}
	}
	return wholeAnalysis, nil
}

// parseScheme reads a scheme's name, or its switches as they are written in a config.
func parseScheme(text string) (scheme.Scheme, error) {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return scheme.Lookup(text)
	}
	row := scheme.Scheme{Name: "custom"}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&row); err != nil {
		return row, fmt.Errorf("a scheme's switches are wa, fa, prepositions, future, article, pronouns, fused, parts and features: %w", err)
	}
	return row, row.Validate()
}
