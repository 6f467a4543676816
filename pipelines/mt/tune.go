package mt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize"
	"github.com/wasl-nlp/wasl/internal/mt/mert"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/testset"
)

// A Set is plain sentences with their reference translations.
type Set struct {
	Source     []string
	References metrics.References
}

func (s Set) validate() error {
	if len(s.Source) == 0 {
		return errors.New("the set has no sentences")
	}
	return s.References.Check(len(s.Source))
}

// ReadSet reads a set for tuning or testing.
func ReadSet(ctx context.Context, source string, references []string, options corpus.Options) (set Set, err error) {
	if len(references) == 0 {
		return set, fault.Invalid.Errorf("%s has no reference: name at least one", source)
	}
	texts, _, err := testset.Read(ctx, references, nil, options)
	if err != nil {
		return set, err
	}
	options.Foreign = true
	if set.Source, err = corpus.ReadLines(ctx, source, options); err != nil {
		return set, err
	}
	set.References = texts.Segments()
	if len(set.Source) != len(set.References[0]) || len(set.Source) == 0 {
		return set, fault.Invalid.Errorf("%s has %d sentences and %s has %d; they must be equally long, and not empty",
			source, len(set.Source), texts[0].Name, len(set.References[0]))
	}
	return set, nil
}

// Scoring returns the options by which translations are scored. Output is in lower case and has no
// diacritics, and only the international tokenizer splits off Arabic's punctuation.
func Scoring(norm arabic.Norm) metrics.Options {
	return metrics.Options{Tokenizer: metrics.TokenizerIntl, Lowercase: true, Norm: norm}
}

// Tuned is the outcome of tuning.
type Tuned struct {
	Weights mtmodel.Weights
	// Before and After are the tuning set's BLEU.
	Before, After float64
}

// Tune finds the weights under which the model gives the set's detokenized translations the
// highest BLEU. With a lexicon, it first learns how far to trust each kind of generalization.
func Tune(
	ctx context.Context, model *mtmodel.Model, options Options, set Set, start decoder.Vector, tuning mert.Options,
) (Tuned, error) {
	if err := cmp.Or(tuning.Validate(), set.validate(), validateWeights(start)); err != nil {
		return Tuned{}, fault.Invalid.Mark(err)
	}
	if model != nil && model.Direction == mtmodel.IntoArabic {
		// Every list is detokenized, and a language model would add little.
		options.Method, options.Enrich = string(detok.TableRules), ""
	}
	t, err := Open(ctx, model, options)
	if err != nil {
		return Tuned{}, err
	}
	tuned, err := t.tune(ctx, set, start, tuning)
	return tuned, errors.Join(err, t.Close())
}

func validateWeights(weights decoder.Vector) error {
	for i, weight := range weights {
		if math.IsNaN(weight) || math.IsInf(weight, 0) {
			return fmt.Errorf("weight %d is %v; give a finite number", i+1, weight)
		}
	}
	return nil
}

func (t *Translator) tune(
	ctx context.Context, set Set, start decoder.Vector, tuning mert.Options,
) (tuned Tuned, _ error) {
	if err := t.checkTuningSet(ctx, set); err != nil {
		return tuned, err
	}
	bleu, err := metrics.New("bleu", Scoring(t.segmentation.Norm))
	if err != nil {
		return tuned, err
	}
	sentences, task := make([][]string, len(set.Source)), mert.Task{Metric: bleu}
	for i, line := range set.Source {
		sentences[i] = t.Tokenize([]byte(line))
		judge := bleu.Against(set.References.Of(i))
		task.Judges = append(task.Judges, func(tokens string) metrics.Stats { return judge(t.Detokenize(tokens)) })
	}
	trust := t.learnGeneralization(sentences, set.References)
	task.Translator = func(features decoder.Vector) func(int, int) []decoder.Translation {
		d := t.Decoder(mtmodel.Weights{Features: features, Generalization: trust})
		return func(sentence, n int) []decoder.Translation { return d.Translate(sentences[sentence], n) }
	}
	task.Report = func(round mert.Round) {
		if round.Number == 0 {
			tuned.Before = round.Score
		}
		slog.Info(fmt.Sprintf("tuning round %d: BLEU %.2f, %d translations so far",
			round.Number, round.Score, round.Candidates))
	}
	best, err := mert.Tune(ctx, task, start, tuning)
	tuned.Weights, tuned.After = mtmodel.Weights{Features: best.Weights, Generalization: trust}, best.Score
	return tuned, err
}

func (t *Translator) learnGeneralization(sentences [][]string, references metrics.References) generalize.Weights {
	if t.generalizer == nil {
		return nil
	}
	source, targets := make([]string, len(sentences)), make([][]string, len(sentences))
	for i, words := range sentences {
		source[i] = strings.Join(words, " ")
		for _, reference := range references.Of(i) {
			targets[i] = append(targets[i], string(english.AppendTokens(nil, []byte(reference))))
		}
	}
	return t.generalizer.Learn(source, targets)
}
