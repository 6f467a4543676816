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
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/mtmodel"
)

// Tuned is the outcome of tuning.
type Tuned struct {
	Weights mtmodel.Weights
	// Before and After are the tuning set's BLEU.
	Before, After float64
}

// Tune finds weights under which the model's detokenized translations of the set have a high BLEU. Lines with the
// same source count as one sentence. With a lexicon, it first learns how far to trust each kind of generalization.
func Tune(
	ctx context.Context, model *mtmodel.Model, options Options, set Set, start decoder.Vector, settings TuningOptions,
) (Tuned, error) {
	runs, err := TuneSeeds(ctx, model, options, set, start, settings, 1)
	if err != nil {
		return Tuned{}, err
	}
	return runs[0], nil
}

// TuneSeeds gives what [Tune] gives with each of several seeds, counting up from that of the settings, for less work.
func TuneSeeds(
	ctx context.Context, model *mtmodel.Model, options Options, set Set, start decoder.Vector, settings TuningOptions,
	seeds int,
) ([]Tuned, error) {
	if err := cmp.Or(settings.Validate(), set.validate(), validateWeights(start)); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if seeds < 1 {
		return nil, fault.Invalid.Errorf("%d seeds were asked for; ask for at least 1", seeds)
	}
	if model != nil && model.Direction == mtmodel.IntoArabic {
		// Every list is detokenized, and a language model would add little.
		options.Method, options.Enrich = string(detok.TableRules), ""
	}
	t, err := Open(ctx, model, options)
	if err != nil {
		return nil, err
	}
	set, _ = set.Merged()
	tuned, err := t.tune(ctx, set, start, settings, seeds)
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
	ctx context.Context, set Set, start decoder.Vector, settings TuningOptions, seeds int,
) ([]Tuned, error) {
	if err := t.checkTuningSet(ctx, set); err != nil {
		return nil, err
	}
	bleu, err := metrics.New("bleu", Scoring(t.segmentation.Norm))
	if err != nil {
		return nil, err
	}
	sentences, task := make([][]string, len(set.Source)), tuning.Task{BLEU: bleu}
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
	var before float64
	task.Report = func(round tuning.Round) {
		if round.Number == 0 {
			before = round.Score
		}
		slog.Info(fmt.Sprintf("tuning round %d: BLEU %.2f, length ratio %.3f, %d translations so far",
			round.Number, round.Score, round.LengthRatio, round.Candidates))
	}
	rounds, err := tuning.Tune(ctx, task, start, settings, seeds)
	var tuned []Tuned
	for _, round := range rounds {
		weights := mtmodel.Weights{Features: round.Weights, Generalization: trust}
		tuned = append(tuned, Tuned{weights, before, round.Score})
	}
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
