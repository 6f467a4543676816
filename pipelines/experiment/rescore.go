package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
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
		_, schemeErr := scheme.Lookup(cmp.Or(m.Scheme, "UT"))
		_, formErr := m.Joint.Questions()
		err = cmp.Or(err, schemeErr, formErr)
	}
	return cmp.Or(err, validateNames("rescoring model", r.Models, func(m RescoringModel) string { return m.Name }))
}

// A ranking is what one way of ranking the lists chose, by test.
type ranking struct {
	Name         string
	Translations [][]string
}

// rescore returns a row for each way of ranking the lists of a system whose own row is given.
func (e *experiment) rescore(ctx context.Context, s System, base row) (rows []row, err error) {
	key := stage.Key(base.model.ID, base.tuned, e.Decoder, s, e.tune, e.tests, e.Bootstrap.Seed)
	rankings, err := stage.Cached(ctx, e.job, "rescored", key, func(string) ([]ranking, error) {
		rescorer, err := e.openRescorer(ctx, s, base)
		if err != nil {
			return nil, err
		}
		rankings, err := e.rank(ctx, rescorer, s, base)
		return rankings, errors.Join(err, rescorer.Close())
	})
	for _, r := range rankings {
		rows = append(rows, row{base.name + ", " + r.Name, base.model, base.tuned, r.Translations})
	}
	return rows, err
}

func (e *experiment) openRescorer(ctx context.Context, s System, base row) (*rescoring.Rescorer, error) {
	config := rescoring.Config{
		Tokens:  mt.Detokenizer(base.model, mt.Options{Method: s.Method, Enrich: s.Enrich}),
		Replace: []string{decoder.LanguageModelName}, BLEU: mt.Scoring(base.model.Build.Norm), Bootstrap: e.Bootstrap,
	}
	for _, m := range s.Rescore.Models {
		name := fileName(m.Name)
		m.Name, m.Scheme = "", cmp.Or(m.Scheme, s.Scheme)
		path, err := stage.Cached(ctx, e.job, "model", stage.Key(base.model.ID, m), func(dir string) (string, error) {
			return e.trainRescoringModel(ctx, s, m, dir)
		})
		if err != nil {
			return nil, fmt.Errorf("rescoring model %s: %w", name, err)
		}
		config.Models = append(config.Models, rescoring.Model{Name: name, Path: path})
	}
	return rescoring.Open(ctx, config)
}

func (e *experiment) trainRescoringModel(
	ctx context.Context, s System, m RescoringModel, dir string,
) (path string, _ error) {
	if m.Joint != "" {
		path = store.Join(dir, "joint.parquet")
		_, err := morphlm.Train(ctx, morphlm.Config{
			Settings: e.Train, Inputs: e.Monolingual, Output: path,
			Scheme: m.Scheme, Norm: arabic.Norm(s.Norm), Analyser: s.Analyser, Form: m.Joint,
		}, e.Runner)
		return path, err
	}
	config := build.Config{Inputs: e.Monolingual, Output: dir, NoCache: true, Runner: e.Runner}
	config.Settings = build.Settings{
		Settings: e.Train, Schemes: build.Schemes(m.Scheme), Norm: s.Norm,
		Analyser: build.Analyser{Model: s.Analyser},
		Order:    m.Order, Formats: []string{string(builds.Binary)}, Methods: []string{string(detok.Rules)},
	}
	built, err := build.Run(ctx, config)
	if err != nil {
		return "", err
	}
	path, _ = built.Find(builds.Binary, built.Schemes[0].Row.Name)
	return path, nil
}

// rank tunes each way of ranking on the tuning set's lists, and applies it to those of the tests.
func (e *experiment) rank(ctx context.Context, rescorer *rescoring.Rescorer, s System, base row) ([]ranking, error) {
	development, err := e.prepareLists(ctx, rescorer, s, base, e.tune)
	if err != nil {
		return nil, err
	}
	systems, err := rescorer.Tune(ctx, development)
	if err != nil {
		return nil, err
	}
	rankings := make([]ranking, len(systems)+1)
	for _, test := range e.tests {
		lists, err := e.prepareLists(ctx, rescorer, s, base, test)
		if err != nil {
			return nil, err
		}
		chosen, err := lists.Rankings(systems)
		if err != nil {
			return nil, err
		}
		for i, r := range chosen[1:] { // the first is the decoder's own, which is the base row
			rankings[i] = ranking{r.Name, append(rankings[i].Translations, r.Translations)}
		}
	}
	return rankings, nil
}

func (e *experiment) prepareLists(
	ctx context.Context, rescorer *rescoring.Rescorer, s System, base row, set mt.Set,
) (*rescoring.Set, error) {
	decoded, err := e.decode(ctx, s, base, set, s.Rescore.NBest)
	if err != nil {
		return nil, err
	}
	lists := make([]nbest.List, len(decoded))
	for i, translations := range decoded {
		lists[i] = mt.List(translations)
	}
	return rescorer.Prepare(ctx, lists, set.References)
}
