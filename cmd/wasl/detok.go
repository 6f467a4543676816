package main

import (
	"fmt"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/detokfiles"
)

type detokCommand struct {
	settings   detokfiles.Settings
	reading    corpus.Options
	buckwalter bool
}

func newDetokCommand() *cobra.Command {
	c := &detokCommand{reading: corpus.Options{Foreign: true}}
	cmd := &cobra.Command{
		Use:   "detok [FILE...]",
		Short: "Join segmented text into correctly spelt words",
		Long: `Detok joins the tokens of each line into words and writes one line for each line
read. It reads the markers of MADAMIRA (و+ كتاب +ها), CAMeL Tools and Farasa.

Methods:
  C       concatenate
  R       spelling rules; needs no files
  T       the table's most frequent form; an unseen word stays segmented
  T+C     T, and C for unseen words
  T+R     T, and for unseen words what the table knows of their base, then R
  T+LM    T+C, with a language model choosing among the table's forms
  T+R+LM  T+R, likewise

Clitics that cannot stand where they are, as translation systems leave them, are
mended and counted in a warning.`,
		Example: `  echo 'و+ ل+ ال+ لجنة مكتبة +ها' | wasl detok --scheme D3
  wasl detok --build out/sample --punctuation translated.txt
  wasl detok --build out/reduced --norm red --enrich joint translated.txt
  wasl detok --table madamira.parquet --lm words.arpa translated.txt`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	addTokenFlags(cmd, &c.settings.Scheme, &c.settings.Norm, "the build's, or raw")
	flags.StringVar(&c.settings.Build, "build", "", "output folder of wasl build, for its table and language model")
	flags.StringVar(&c.settings.Method, "method", "",
		"C, R, T, T+C, T+R, T+LM or T+R+LM (default: the best that the files allow)")
	flags.StringVar(&c.settings.Enrich, "enrich", "",
		"write reduced tokens in their full spelling: joint (through the table) or after (by the analyser)")
	flags.BoolVar(&c.settings.Punctuation, "punctuation", false, "space punctuation as people write it")
	flags.StringVar(&c.settings.Table, "table", "",
		"detokenization table, as from wasl table learn (default: the build's)")
	flags.StringVar(&c.settings.LanguageModel, "lm", "",
		"language model of unsegmented text, ARPA or binary (default: the build's)")
	flags.StringVar(&c.settings.Model, "model", "", "for --enrich, the "+analyserUsage(buildsAnalyser))
	flags.BoolVar(&c.buckwalter, "buckwalter", false, "write Buckwalter transliteration")
	addFilterFlags(cmd, &c.reading)
	completeWith(cmd, "method", detok.MethodNames()...)
	completeWith(cmd, "enrich", string(detok.Joint), string(detok.After))
	return cmd
}

// addTokenFlags adds the flags that describe text which is already segmented.
func addTokenFlags(cmd *cobra.Command, schemeName, norm *string, defaultNorm string) {
	cmd.Flags().StringVar(schemeName, "scheme", "TB", "scheme of the tokens: a name, or switches in braces")
	cmd.Flags().StringVar(norm, "norm", "", "spelling of the tokens: raw, enr or red (default: "+defaultNorm+")")
	completeWith(cmd, "scheme", scheme.Names()...)
	completeWith(cmd, "norm", "raw", "enr", "red")
}

func (c *detokCommand) run(cmd *cobra.Command, files []string) error {
	d, err := detokfiles.Open(cmd.Context(), c.settings)
	if err != nil {
		return err
	}
	join := func(dst, line []byte) []byte { return d.Append(dst, string(line)) }
	if c.buckwalter {
		join = func(dst, line []byte) []byte { return appendBuckwalter(dst, string(d.Append(nil, string(line)))) }
	}
	stopOnDamage(cmd, d.Err)
	if err := filterLines(cmd, files, c.reading, func() lineWorker { return join }); err != nil {
		// Workers may still be reading the model, so it stays mapped until the process ends.
		return err
	}
	if made := d.Repairs(); made != (detok.Repairs{}) {
		slog.Warn(fmt.Sprintf("mended clitics that could not stand where they were: %s", made))
	}
	return d.Close()
}

// appendBuckwalter transliterates a line, marking the words that could be mistaken for transliterations.
func appendBuckwalter(dst []byte, line string) []byte {
	for word := range strings.SplitAfterSeq(line, " ") {
		if arabic.LooksLikeBuckwalter(word) {
			dst = append(append(dst, arabic.LatinMark...), word...)
		} else {
			dst = append(dst, arabic.ToBuckwalter(word)...)
		}
	}
	return dst
}
