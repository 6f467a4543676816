package experiment

import (
	"cmp"
	"context"
	"errors"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// runSystem takes a system from training to its plain translations of every test set. It gives one row,
// and more if it is rescored.
func (e *experiment) runSystem(ctx context.Context, s System) (_ []row, err error) {
	r := row{name: s.name()}
	if r.model, err = e.train(ctx, s); err != nil {
		return nil, err
	}
	if r.tuned, err = e.tuneWeights(ctx, s, r.model); err != nil {
		return nil, err
	}
	if r.translations, err = e.translate(ctx, s, r); err != nil || s.Rescore == nil {
		return []row{r}, err
	}
	rescored, err := e.rescore(ctx, s, r)
	return append([]row{r}, rescored...), err
}

func (e *experiment) train(ctx context.Context, s System) (model *mtmodel.Model, err error) {
	config := e.training(s)
	model = e.models[config.Output]
	if model == nil {
		model, err = mt.Train(ctx, config)
		e.models[config.Output] = model
	}
	return model, err
}

func (e *experiment) tuneWeights(ctx context.Context, s System, model *mtmodel.Model) (mt.Tuned, error) {
	start, settings := decoder.DefaultWeights(), e.Tuning
	settings.Seed = cmp.Or(s.Seed, settings.Seed)
	if s.Weights != Untuned && s.Lexicon != "" {
		plain := s
		plain.Lexicon = ""
		baseline, err := e.tuneWeights(ctx, plain, model)
		if err != nil {
			return baseline, err
		}
		start = baseline.Weights.Features
	}
	if s.Weights == Untuned || s.Weights == Baseline && s.Lexicon != "" {
		settings.Rounds = 0
	}
	options, key, err := e.decoding(ctx, s, model)
	if err != nil {
		return mt.Tuned{}, err
	}
	return stage.Cached(ctx, e.job, "weights", stage.Key(key, e.tune, start, settings), func(string) (mt.Tuned, error) {
		return mt.Tune(ctx, model, options, e.tune, start, settings)
	})
}

// decoding returns a system's options up to its detokenizer, and a digest of them and of the model.
func (e *experiment) decoding(
	ctx context.Context, s System, model *mtmodel.Model,
) (_ mt.Options, key string, err error) {
	var lexicon []store.Info
	if s.Lexicon != "" {
		lexicon, err = store.List(ctx, s.Lexicon)
	}
	options := mt.Options{Limits: e.Decoder, Lexicon: s.Lexicon}
	return options, stage.Key(model.ID, options, lexicon), err
}

// decode returns each sentence's n best translations as tokens.
func (e *experiment) decode(ctx context.Context, s System, r row, set mt.Set, n int) ([][]decoder.Translation, error) {
	options, key, err := e.decoding(ctx, s, r.model)
	if err != nil {
		return nil, err
	}
	key = stage.Key(key, r.tuned.Weights, set.Source, n)
	return stage.Cached(ctx, e.job, "decoded", key, func(string) ([][]decoder.Translation, error) {
		t, err := mt.Open(ctx, r.model, options)
		if err != nil {
			return nil, err
		}
		decoded, err := t.DecodeAll(ctx, r.tuned.Weights, set.Source, n)
		return decoded, errors.Join(err, t.Close())
	})
}

// translate returns the best translations of each test set as plain text.
func (e *experiment) translate(ctx context.Context, s System, r row) (_ [][]string, err error) {
	t, err := mt.Open(ctx, r.model, mt.Options{Limits: e.Decoder, Method: s.Method, Enrich: s.Enrich})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, t.Close()) }()
	texts := make([][]string, len(e.tests))
	for i, test := range e.tests {
		decoded, err := e.decode(ctx, s, r, test, 1)
		if err != nil {
			return nil, err
		}
		for _, translations := range decoded {
			texts[i] = append(texts[i], t.Detokenize(translations[0].Text))
		}
	}
	return texts, nil
}
