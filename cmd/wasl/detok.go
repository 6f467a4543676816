package main

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/detok"
	"github.com/wasl-nlp/wasl/internal/scheme"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/detokfiles"
)

func newDetokCommand() *cobra.Command {
	var settings detokfiles.Settings
	input := corpus.Options{Foreign: true}
	cmd := &cobra.Command{
		Use:   "detok [FILE...]",
		Short: "Join segmented text into correctly spelt words",
		Long: `Detok joins the tokens of each line into words and writes one line for each line
read. It reads the markers of MADAMIRA (و+ كتاب +ها) and of CAMeL Tools.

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
		RunE: func(cmd *cobra.Command, files []string) error { return detokenize(cmd, files, settings, input) },
	}
	flags := cmd.Flags()
	addTokenFlags(cmd, &settings.Scheme, &settings.Norm, "the build's, or raw")
	flags.StringVar(&settings.Build, "build", "", "output folder of wasl build, for its table and language model")
	flags.StringVar(&settings.Method, "method", "", "C, R, T, T+C, T+R, T+LM or T+R+LM (default: the best that the files allow)")
	flags.StringVar(&settings.Enrich, "enrich", "", "write reduced tokens in their full spelling: joint (through the table) or after (by the analyser)")
	flags.BoolVar(&settings.Punctuation, "punctuation", false, "space punctuation as people write it")
	flags.StringVar(&settings.Table, "table", "", "detokenization table, as from wasl table learn (default: the build's)")
	flags.StringVar(&settings.LanguageModel, "lm", "", "language model of unsegmented text, ARPA or binary (default: the build's)")
	flags.StringVar(&settings.Model, "model", "", "analyser's model, for --enrich (default: the build's, or the embedded one)")
	addFilterFlags(cmd, &input)
	completeWith(cmd, "method", detok.MethodNames()...)
	completeWith(cmd, "enrich", string(detok.Joint), string(detok.After))
	return cmd
}

// addTokenFlags adds the flags that describe text which is already segmented.
func addTokenFlags(cmd *cobra.Command, schemeName, norm *string, defaultNorm string) {
	cmd.Flags().StringVar(schemeName, "scheme", "TB", "scheme of the tokens")
	cmd.Flags().StringVar(norm, "norm", "", "spelling of the tokens: raw, enr or red (default: "+defaultNorm+")")
	completeWith(cmd, "scheme", scheme.Names()...)
	completeWith(cmd, "norm", "raw", "enr", "red")
}

func detokenize(cmd *cobra.Command, files []string, settings detokfiles.Settings, input corpus.Options) error {
	d, err := detokfiles.Open(cmd.Context(), settings)
	if err != nil {
		return err
	}
	join := func(dst, line []byte) []byte { return d.Append(dst, string(line)) }
	if err := filterLines(cmd, files, input, func() lineWorker { return join }); err != nil {
		// Workers may still be reading the model, so it stays mapped until the process ends.
		return errors.Join(err, d.Err())
	}
	if made := d.Repairs(); made != (detok.Repairs{}) {
		slog.Warn(fmt.Sprintf("mended clitics that could not stand where they were: %s", made))
	}
	return d.Close()
}
