package experiment

import (
	"cmp"
	"context"
	"errors"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A row is a system that has run.
type row struct {
	name     string
	model    *mtmodel.Model
	runs     [][]run // by test and seed
	isOracle bool    // it chose by the references
}

// A run is a system's weights from one seed, and its plain translations of a test.
type run struct {
	tuned        mt.Tuned
	translations []string
}

// A trial takes one system through the steps after training.
type trial struct {
	*experiment
	system System
	model  *mtmodel.Model
	// options and key, which is a digest of them and of the model, are all that decoding depends on.
	options    mt.Options
	key        string
	translator *mt.Translator // opened only if needed, since a lexicon takes long to index
}

// runSystem takes a system from training to its translations of every test. It gives one row, and more if it is
// rescored.
func (e *experiment) runSystem(ctx context.Context, s System) (_ []row, err error) {
	model, err := e.train(ctx, s)
	if err != nil {
		return nil, err
	}
	t, err := e.newTrial(ctx, s, model)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, t.close()) }()
	own := row{name: s.name(), model: model}
	for _, test := range e.tests {
		runs, err := t.translate(ctx, test)
		if err != nil {
			return nil, err
		}
		own.runs = append(own.runs, runs)
	}
	if s.Rescore == nil {
		return []row{own}, nil
	}
	rescored, err := t.rescore(ctx, own)
	return append([]row{own}, rescored...), err
}

func (e *experiment) newTrial(ctx context.Context, s System, model *mtmodel.Model) (_ *trial, err error) {
	var lexicon []store.Info
	if s.Lexicon != "" {
		lexicon, err = store.List(ctx, s.Lexicon)
	}
	t := &trial{experiment: e, system: s, model: model, options: mt.Options{Limits: e.Decoder, Lexicon: s.Lexicon}}
	if e.Direction == mtmodel.IntoArabic {
		t.options.Method = tuningMethod // every model has its files
	}
	t.key = stage.Key(model.ID, t.options, lexicon)
	return t, err
}

func (t *trial) close() error {
	if t.translator == nil {
		return nil
	}
	return t.translator.Close()
}

// translate tunes the system for a test with each seed, and translates the test with each result.
func (t *trial) translate(ctx context.Context, test test) (runs []run, err error) {
	forDecoder, _ := t.tuningSets(test)
	tunings, err := t.tune(ctx, forDecoder)
	if err != nil {
		return nil, err
	}
	joining := mt.Options{Limits: t.Decoder, Method: t.system.Method, Enrich: t.system.Enrich}
	joiner, err := mt.Open(ctx, t.model, joining)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, joiner.Close()) }()
	for _, tuned := range tunings {
		decoded, err := t.decode(ctx, tuned.Weights, test.Source, t.system.Rescore.listLength())
		if err != nil {
			return nil, err
		}
		r := run{tuned: tuned}
		for _, translations := range decoded {
			r.translations = append(r.translations, joiner.Detokenize(translations[0].Text))
		}
		runs = append(runs, r)
	}
	return runs, nil
}

// tuningSets returns what the decoder is tuned on for a test, and what rescoring is. The decoder's choices look too
// good on its own set, where no further model could show its worth, so a rescored system gives half of the set to each.
func (t *trial) tuningSets(test test) (forDecoder, forRescoring mt.Set) {
	if t.system.Rescore == nil || t.system.Weights == Untuned {
		return test.tune, test.tune
	}
	return divide(test.tune, 0.5)
}

func (t *trial) tuningOptions() tuning.Options {
	options := t.Tuning
	options.Tuner, options.Seed = cmp.Or(t.system.Tuner, options.Tuner), cmp.Or(t.system.Seed, options.Seed)
	return options
}

// tune returns the weights of each seed.
func (t *trial) tune(ctx context.Context, set mt.Set) ([]mt.Tuned, error) {
	options := t.tuningOptions()
	borrows := t.system.Weights == Baseline && t.system.Lexicon != ""
	if borrows || t.system.Weights == Untuned {
		options.Rounds = 0 // which still learns the weights of generalization
	}
	key := stage.Key(t.key, set, options, t.Seeds)
	tunings, err := stage.Cached(ctx, t.job, "weights", key, func(string) ([]mt.Tuned, error) {
		return mt.TuneSeeds(ctx, t.model, t.options, set, decoder.DefaultWeights(), options, t.Seeds)
	})
	if err != nil || !borrows {
		return tunings, err
	}
	return t.borrowBaseline(ctx, set, tunings[0].Weights.Generalization)
}

// borrowBaseline returns the weights that are tuned without the lexicon, with those of generalization added.
func (t *trial) borrowBaseline(
	ctx context.Context, set mt.Set, trust mtmodel.GeneralizationWeights,
) ([]mt.Tuned, error) {
	plain := t.system
	plain.Lexicon = ""
	baseline, err := t.newTrial(ctx, plain, t.model)
	if err != nil {
		return nil, err
	}
	tunings, err := baseline.tune(ctx, set)
	for i := range tunings {
		tunings[i].Weights.Generalization = trust
	}
	return tunings, err
}

// decode returns each line's n best translations as tokens.
func (t *trial) decode(
	ctx context.Context, weights mtmodel.Weights, lines []string, n int,
) ([][]decoder.Translation, error) {
	key := stage.Key(t.key, weights, lines, n)
	return stage.Cached(ctx, t.job, "decoded", key, func(string) (_ [][]decoder.Translation, err error) {
		if t.translator == nil {
			if t.translator, err = mt.Open(ctx, t.model, t.options); err != nil {
				return nil, err
			}
		}
		return t.translator.DecodeAll(ctx, weights, lines, n)
	})
}
