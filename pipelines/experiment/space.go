package experiment

import (
	"cmp"
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Forecast is a guess at the bytes that an experiment needs on disk when it starts from nothing.
type Forecast struct {
	Systems []SystemForecast
	// Scratch is the most that is needed besides at one time.
	Scratch int64
	// Free is the room on the work folder's disk, or negative if that is unknown.
	Free int64
}

// A SystemForecast is what a system adds to those before it.
type SystemForecast struct {
	Name                         string
	Text, Tables, LanguageModels int64
}

// Total returns the most disk space that the experiment needs at one time.
func (f Forecast) Total() int64 {
	total := f.Scratch
	for _, s := range f.Systems {
		total += s.Text + s.Tables + s.LanguageModels
	}
	return total
}

// DryRun checks a config as [Run] would, and writes nothing.
func DryRun(ctx context.Context, config Config) (Forecast, error) {
	e, err := start(ctx, config)
	if err != nil {
		return Forecast{}, err
	}
	f := forecaster{experiment: e, forecast: Forecast{Free: store.FreeSpace(e.Work)}, seen: map[string]bool{}}
	for _, s := range e.systems() {
		if err := f.add(ctx, s); err != nil {
			return Forecast{}, fmt.Errorf("system %s: %w", s.name(), err)
		}
	}
	return f.forecast, nil
}

type forecaster struct {
	*experiment
	forecast Forecast
	seen     map[string]bool
}

// isNew reports whether it is asked for the first time about the thing that some values describe.
func (f *forecaster) isNew(values ...any) bool {
	key := stage.Key(values...)
	seen := f.seen[key]
	f.seen[key] = true
	return !seen
}

func (f *forecaster) add(ctx context.Context, s System) error {
	training, added := f.training(s), SystemForecast{Name: s.name()}
	if f.isNew(training.Output) {
		model, err := f.dryRun(ctx, training)
		if err != nil {
			return err
		}
		added.Text, added.LanguageModels = model.Text, model.LanguageModels
		tables := training
		tables.Output, tables.Order, tables.Monolingual, tables.Methods = "", 0, nil, nil
		if f.isNew(tables) {
			added.Tables = model.Tables
		}
	}
	for _, m := range cmp.Or(s.Rescore, &Rescoring{}).Models {
		if !f.isNew(training.Output, m) {
			continue
		}
		// A joint model is about as large as a 5-gram model.
		like := training
		like.Scheme, like.Order, like.Methods = cmp.Or(m.Scheme, s.Scheme), m.Order, []string{tuningMethod}
		model, err := f.dryRun(ctx, like)
		if err != nil {
			return err
		}
		added.LanguageModels += model.LanguageModels
	}
	f.forecast.Systems = append(f.forecast.Systems, added)
	return nil
}

func (f *forecaster) dryRun(ctx context.Context, training mt.Config) (mt.Forecast, error) {
	model, err := mt.DryRun(ctx, training)
	f.forecast.Scratch = max(f.forecast.Scratch, model.Scratch)
	return model, err
}
