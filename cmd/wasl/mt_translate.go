package main

import (
	"bytes"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/moses"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

// translationBatchBytes is small because a line takes milliseconds: even a short file must reach every core.
const translationBatchBytes = 1 << 10

type mtTranslateCommand struct {
	model   string
	options mt.Options
	nbest   int
	tokens  bool
	reading corpus.Options
}

func newMTTranslateCommand() *cobra.Command {
	c := &mtTranslateCommand{}
	cmd := &cobra.Command{
		Use:   "translate --model DIR [FILE...]",
		Short: "Translate plain text, a line at a time",
		Long: `Translate writes one detokenized line for each line read, or with --nbest a list in
Moses's format. Unknown words pass through. Latin letters come out in lower case.`,
		Example: `  echo 'I read the old book.' | wasl mt translate --model model
  wasl mt translate --model model --nbest 10 --tokens test.en > test.nbest
  wasl mt translate --model reduced --enrich joint test.en`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.IntVar(&c.nbest, "nbest", 0, "write up to this many different translations of each line, with their features")
	flags.BoolVar(&c.tokens, "tokens", false, "write the decoder's tokens instead of detokenized text")
	flags.StringVar(&c.options.Method, "method", "",
		"detokenization method for Arabic, as for wasl detok (default T+R+LM)")
	flags.StringVar(&c.options.Enrich, "enrich", "", "write a reduced model's Arabic enriched: joint or after")
	addDecoderFlags(cmd, &c.model, &c.options)
	addFilterFlags(cmd, &c.reading)
	addProfileFlag(cmd)
	return cmd
}

func (c *mtTranslateCommand) run(cmd *cobra.Command, files []string) error {
	if c.nbest < 0 {
		return fault.Invalid.Errorf("--nbest is %d; give the length of the lists", c.nbest)
	}
	model, err := mtmodel.Open(cmd.Context(), c.model)
	if err != nil {
		return err
	}
	weights, err := model.ReadWeights(cmd.Context())
	if err != nil {
		return err
	}
	if weights.Generalization != nil && c.options.Lexicon == "" {
		slog.Warn("the model was tuned with a lexicon; give --lexicon here too, or nothing is generalized")
	}
	if model.Filtered {
		slog.Warn("the model's tables were filtered, so it translates well only the text that they were filtered to")
	}
	translator, err := mt.Open(cmd.Context(), model, c.options)
	if err != nil {
		return err
	}
	c.reading.Foreign = model.Direction == mtmodel.IntoArabic
	stopOnDamage(cmd, translator.Err)
	worker := c.worker(translator, translator.Decoder(weights))
	err = filterNumberedLines(cmd, files, c.reading, translationBatchBytes, func() numberedWorker { return worker })
	if err != nil {
		return err // workers may still be reading the mapped files, so those stay open
	}
	return translator.Close()
}

func (c *mtTranslateCommand) worker(translator *mt.Translator, d *decoder.Decoder) numberedWorker {
	return func(dst []byte, number int, line []byte) []byte {
		translations := d.Translate(translator.Tokenize(line), max(c.nbest, 1))
		for i := 0; i < len(translations) && !c.tokens; i++ {
			translations[i].Text = translator.Detokenize(translations[i].Text)
		}
		if c.nbest == 0 {
			return append(dst, translations[0].Text...)
		}
		return bytes.TrimSuffix(moses.AppendNBest(dst, number, mt.List(translations)), []byte("\n"))
	}
}
