package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/morphlm"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/pipelines/rescoring"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Rescoring ranks a system's n-best lists anew with more language models. It gives the rows of wasl
// rescore: each model beside the decoder's own and in its place, and the oracle.
type Rescoring struct {
	NBest  int              `yaml:"nbest"`
	Models []RescoringModel `yaml:"models"`
}

// A RescoringModel is trained on the Arabic that the system's own language model has.
type RescoringModel struct {
	Name string `yaml:"name"`
	// Scheme is the system's unless given.
	Scheme string `yaml:"scheme"`
	// Joint is the form of a joint model. Without it, this is an n-gram model of the given Order.
	Joint joint.Form `yaml:"joint"`
	Order int        `yaml:"order"`
}

func (r *Rescoring) validate() (err error) {
	if r == nil {
		return nil
	}
	if r.NBest < 2 || len(r.Models) == 0 {
		return errors.New("rescore needs an nbest of 2 or more, and models")
	}
	for _, m := range r.Models {
		_, schemeErr := segmentation.ParseScheme(cmp.Or(m.Scheme, "UT"))
		_, formErr := m.Joint.Questions()
		err = cmp.Or(err, schemeErr, formErr)
	}
	return cmp.Or(err, validateNames("rescoring model", r.Models, func(m RescoringModel) string { return m.Name }))
}

// listLength is the number of translations that a system is asked for.
func (r *Rescoring) listLength() int {
	if r == nil {
		return 1
	}
	return r.NBest
}

// rescore returns a row for each way of ranking the lists of a system whose own row is given.
func (t *trial) rescore(ctx context.Context, own row) (rows []row, _ error) {
	for i, test := range t.tests {
		for number, base := range own.runs[i] {
			rankings, err := t.rank(ctx, test, base.tuned.Weights, t.tuningOptions().Seed+uint64(number))
			if err != nil {
				return nil, err
			}
			for k, ranking := range rankings {
				if k == len(rows) {
					rows = append(rows, row{
						name: own.name + ", " + ranking.Name, model: own.model,
						runs: make([][]run, len(t.tests)), isOracle: k == len(rankings)-1,
					})
				}
				rows[k].runs[i] = append(rows[k].runs[i], run{base.tuned, ranking.Translations})
			}
		}
	}
	return rows, nil
}

// rank tunes each way of ranking, and applies it to the test's lists. The oracle comes last.
func (t *trial) rank(
	ctx context.Context, test test, weights mtmodel.Weights, seed uint64,
) ([]rescoring.Ranking, error) {
	_, tuningSet := t.tuningSets(test)
	key := stage.Key(t.key, t.system, t.tuningOptions().Tuner, weights, tuningSet, test.Set, seed)
	return stage.Cached(ctx, t.job, "rescored", key, func(string) (_ []rescoring.Ranking, err error) {
		rescorer, err := t.openRescorer(ctx, seed)
		if err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, rescorer.Close()) }()
		development, err := t.prepareLists(ctx, rescorer, weights, tuningSet)
		if err != nil {
			return nil, err
		}
		systems, err := rescorer.Tune(ctx, development)
		if err != nil {
			return nil, err
		}
		lists, err := t.prepareLists(ctx, rescorer, weights, test.Set)
		if err != nil {
			return nil, err
		}
		rankings, err := lists.Rankings(systems)
		if err != nil {
			return nil, err
		}
		return rankings[1:], nil // the first is the decoder's, which has its row
	})
}

func (t *trial) prepareLists(
	ctx context.Context, rescorer *rescoring.Rescorer, weights mtmodel.Weights, set mt.Set,
) (*rescoring.Set, error) {
	decoded, err := t.decode(ctx, weights, set.Source, t.system.Rescore.NBest)
	if err != nil {
		return nil, err
	}
	lists := make([]nbest.List, len(decoded))
	for i, translations := range decoded {
		lists[i] = mt.List(translations)
	}
	return rescorer.Prepare(ctx, lists, set.References)
}

func (t *trial) openRescorer(ctx context.Context, seed uint64) (*rescoring.Rescorer, error) {
	s := t.system
	config := rescoring.Config{
		Tokens:  mt.Detokenizer(t.model, mt.Options{Method: s.Method, Enrich: s.Enrich}),
		Replace: []string{decoder.LanguageModelName}, BLEU: mt.Scoring(s.written()), Tuner: t.tuningOptions().Tuner,
	}
	config.Bootstrap.Seed = seed
	for _, m := range s.Rescore.Models {
		name := fileName(m.Name)
		m.Name, m.Scheme = "", cmp.Or(m.Scheme, s.Scheme)
		key := stage.Key(t.model.ID, m, s.Affixes)
		path, err := stage.Cached(ctx, t.job, "model", key, func(dir string) (string, error) {
			return t.trainRescoringModel(ctx, m, dir)
		})
		if err != nil {
			return nil, fmt.Errorf("rescoring model %s: %w", name, err)
		}
		config.Models = append(config.Models, rescoring.Model{Name: name, Path: path})
	}
	return rescoring.Open(ctx, config)
}

func (t *trial) trainRescoringModel(ctx context.Context, m RescoringModel, dir string) (path string, _ error) {
	s := t.system
	if m.Joint != "" {
		path = store.Join(dir, "joint.parquet")
		_, err := morphlm.Train(ctx, morphlm.Config{
			Settings: t.Train, Inputs: t.monolingualOf(s), Output: path, Form: m.Joint,
			Scheme: m.Scheme, Affixes: s.affixesFor(m.Scheme), Norm: arabic.Norm(s.Norm), Analyser: s.Analyser,
		}, t.Runner)
		return path, err
	}
	config := build.Config{
		Inputs: t.monolingualOf(s), Output: dir, NoCache: true, Memory: t.Memory, Slots: t.Slots, Runner: t.Runner,
	}
	config.Settings = build.Settings{
		Settings: t.Train, Schemes: build.Schemes(m.Scheme), Norm: s.Norm,
		Analyser: build.Analyser{Model: s.Analyser}, Iraqi: build.Iraqi{Config: s.affixesFor(m.Scheme)},
		Order: m.Order, Formats: []string{string(builds.Binary)}, Methods: []string{string(detok.Rules)},
	}
	built, err := build.Run(ctx, config)
	if err != nil {
		return "", err
	}
	path, _ = built.Find(builds.Binary, built.Schemes[0].Row.Name)
	return path, nil
}
