package mt

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"runtime"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/bama"
	"github.com/wasl-nlp/wasl/io/detokfiles"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// Options say how a model is used.
type Options struct {
	Limits decoder.Limits
	// Lexicon is the folder of a BAMA-format lexicon. It turns morphological generalization on.
	Lexicon string
	// Method and Enrich are the detokenizer's, for Arabic output.
	Method, Enrich string
}

// A Translator is an open model: it takes plain text through the decoder to plain text. It is safe for
// concurrent use.
type Translator struct {
	model   *mtmodel.Model
	options Options

	segmentation *segmentation.Setup
	analyser     *analyser.Analyser
	table        *phrase.Table
	lm           *ngram.Model
	models       *decoder.Models
	generalizer  *generalize.Generalizer // with a lexicon
	detokenizer  *detokfiles.Detokenizer // into Arabic
	closers      []func() error
}

// Open opens a model's files. The caller closes it.
func Open(ctx context.Context, model *mtmodel.Model, options Options) (*Translator, error) {
	if model == nil || model.Build == nil {
		return nil, fault.Invalid.Errorf("there is no model: get one from Train or mtmodel.Open")
	}
	t := &Translator{model: model, options: options}
	steps := []func(context.Context) error{t.openSegmenter, t.openDetokenizer, t.openModels, t.openGeneralizer}
	for _, open := range steps {
		if err := open(ctx); err != nil {
			return nil, errors.Join(err, t.Close())
		}
	}
	return t, nil
}

func (t *Translator) openSegmenter(ctx context.Context) (err error) {
	s, err := segmentation.Open(ctx, segmentation.Request{Scheme: t.model.Scheme, Build: t.model.Build.Dir})
	if err != nil {
		return err
	}
	t.segmentation = s
	t.analyser = s.NewAnalyser()
	return t.options.Check(t.model.Direction, s.Format.Scheme)
}

// Check refuses options that a model of that direction and scheme cannot use.
func (o Options) Check(direction mtmodel.Direction, row scheme.Scheme) error {
	if o.Lexicon != "" && (direction != mtmodel.IntoEnglish || !row.Same(scheme.Scheme{})) {
		return fault.Invalid.Errorf("a lexicon generalizes over whole Arabic words, so it needs a model from Arabic "+
			"in scheme UT; this one is %s in %s", direction, row.Name)
	}
	if direction == mtmodel.IntoEnglish && o.Method+o.Enrich != "" {
		return fault.Invalid.Errorf("the model writes English, which takes no detokenization method and no enrichment")
	}
	return fault.Invalid.Mark(o.Limits.Validate())
}

func (t *Translator) openDetokenizer(ctx context.Context) (err error) {
	if t.model.Direction == mtmodel.IntoEnglish {
		return nil
	}
	t.detokenizer, err = detokfiles.Open(ctx, Detokenizer(t.model, t.options))
	if err == nil {
		t.closers = append(t.closers, t.detokenizer.Close)
	}
	return err
}

// Detokenizer returns the settings with which a model's Arabic output is joined.
func Detokenizer(model *mtmodel.Model, options Options) detokfiles.Settings {
	return detokfiles.Settings{
		Scheme: model.Scheme, Norm: string(model.Build.Norm), Build: model.Build.Dir,
		Method: options.Method, Enrich: options.Enrich, Punctuation: true,
	}
}

func (t *Translator) openModels(ctx context.Context) error {
	table, release, err := t.model.OpenTable(ctx)
	if err != nil {
		return err
	}
	t.table, t.closers = table, append(t.closers, release)
	if t.lm, err = lmfile.Open(ctx, t.model.LanguageModel()); err == nil {
		t.closers = append(t.closers, t.lm.Err, t.lm.Close)
		t.models = decoder.NewModels(t.lm, t.table)
	}
	return err
}

func (t *Translator) openGeneralizer(ctx context.Context) error {
	if t.options.Lexicon == "" {
		return nil
	}
	lexicon, err := bama.Load(ctx, t.options.Lexicon)
	if err != nil {
		return err
	}
	corpus, err := t.model.Corpus(ctx)
	if err != nil {
		return err
	}
	t.generalizer, err = generalize.New(lexicon, corpus, t.table, generalize.Options{})
	return err
}

// Close releases the model's files, and reports any damage that came to light in them.
func (t *Translator) Close() (err error) {
	for _, release := range t.closers {
		err = errors.Join(err, release())
	}
	t.closers, t.table, t.models = nil, nil, nil
	return err
}

// Err reports damage that has come to light in the model's files. Check it before trusting a [Decoder]'s answers.
func (t *Translator) Err() error {
	if t.table == nil {
		return fmt.Errorf("translator: %w", fs.ErrClosed)
	}
	err := errors.Join(t.table.Err(), t.lm.Err())
	if t.detokenizer != nil {
		err = errors.Join(err, t.detokenizer.Err())
	}
	return err
}

// Decoder returns the model's decoder under some weights.
func (t *Translator) Decoder(weights mtmodel.Weights) *decoder.Decoder {
	var source decoder.Source
	if t.generalizer != nil {
		source = t.generalizer.Source(weights.Generalization)
	}
	return decoder.New(t.models, weights.Features, t.options.Limits, source)
}

// DecodeAll returns the n best translations of each plain line, as tokens. It works on all cores.
func (t *Translator) DecodeAll(
	ctx context.Context, weights mtmodel.Weights, lines []string, n int,
) ([][]decoder.Translation, error) {
	if err := t.Err(); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, fault.Invalid.Errorf("%d translations of each line were asked for; ask for at least 1", n)
	}
	if err := validateWeights(weights.Features); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	d, decoded := t.Decoder(weights), make([][]decoder.Translation, len(lines))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, line := range lines {
		workers.Go(func() error {
			if ctx.Err() == nil {
				decoded[i] = d.Translate(t.Tokenize([]byte(line)), n)
			}
			return ctx.Err()
		})
	}
	return decoded, errors.Join(workers.Wait(), t.Err())
}

// markup matches what toolkits reserve, such as ||| and <s>, and other plain tags.
var markup = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\|\|+|</?\w+>`) })

// Tokenize prepares a line of the source language as the training corpus was. Markup stays in one
// piece, which no table holds, so it passes through as it is.
func (t *Translator) Tokenize(line []byte) (tokens []string) {
	var done int
	for _, match := range markup().FindAllIndex(line, -1) {
		tokens = append(append(tokens, t.tokenizeText(line[done:match[0]])...), string(line[match[0]:match[1]]))
		done = match[1]
	}
	return append(tokens, t.tokenizeText(line[done:])...)
}

func (t *Translator) tokenizeText(line []byte) []string {
	if t.model.Direction == mtmodel.IntoArabic {
		return strings.Fields(string(english.AppendTokens(nil, line)))
	}
	return strings.Fields(string(t.segmentation.Format.AppendLine(nil, t.analyser.Analyse(nil, line))))
}

// Detokenize turns the decoder's tokens into plain text.
func (t *Translator) Detokenize(tokens string) string {
	if t.model.Direction == mtmodel.IntoArabic {
		return string(t.detokenizer.Append(nil, tokens))
	}
	return string(english.AppendJoined(nil, tokens))
}

// List returns translations with their features named, as n-best lists have them.
func List(translations []decoder.Translation) nbest.List {
	list := make(nbest.List, len(translations))
	for i := range translations {
		t := &translations[i]
		list[i] = nbest.Hypothesis{Text: t.Text, Score: t.Score}
		for _, group := range decoder.Groups() {
			list[i].Features = append(list[i].Features,
				nbest.Feature{Name: group.Name, Values: t.Features[group.Start:group.End]})
		}
	}
	return list
}
