package rescoring

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/fault"
	"github.com/wasl-nlp/wasl/internal/metrics"
	"github.com/wasl-nlp/wasl/internal/rescore"
)

// A System is one way to rank the lists.
type System struct {
	Name    string
	Weights rescore.Weights
}

// Tune returns a system for each row of the comparison: the decoder's features
// alone, then with each model and with all, and then the same in place of
// Config.Replace. The last is therefore the one that uses all it was given.
func (r *Rescorer) Tune(ctx context.Context, development *Set) ([]System, error) {
	if development.judged == nil {
		return nil, errors.New("tuning needs references")
	}
	var systems []System
	for _, row := range r.rows() {
		slog.Info("tuning " + row.name)
		weights, err := development.judged.Tune(ctx, row.Tuning)
		if err != nil {
			return nil, fault.Invalid.Mark(err)
		}
		systems = append(systems, System{row.name, weights})
	}
	return systems, nil
}

type row struct {
	name string
	rescore.Tuning
}

func (r *Rescorer) rows() []row {
	all := r.names()
	var choices [][]string
	for i := range all {
		choices = append(choices, all[i:i+1])
	}
	if len(all) > 1 {
		choices = append(choices, all)
	}
	using := func(name string, models, cancel []string) row {
		others := slices.DeleteFunc(slices.Clone(all), func(model string) bool { return slices.Contains(models, model) })
		return row{name, rescore.Tuning{Ignore: others, Cancel: cancel, Seed: r.config.Bootstrap.Seed}}
	}

	// Tuning again can gain or lose by itself, which must not be put down to a model.
	rows := []row{using("retuned", nil, nil)}
	for _, models := range choices {
		rows = append(rows, using("with "+strings.Join(models, " + "), models, nil))
	}
	for _, models := range choices {
		if replaced := r.config.Replace; len(replaced) > 0 {
			rows = append(rows, using(strings.Join(models, " + ")+" in place of "+strings.Join(replaced, " + "), models, replaced))
		}
	}
	return rows
}

// Compare returns the BLEU of the decoder's own choices, which are the
// baseline, then of each system's, and last of the oracle's.
func (r *Rescorer) Compare(test *Set, systems []System) ([]metrics.Result, error) {
	if test.judged == nil {
		return nil, errors.New("a comparison needs references")
	}
	var names []string
	var choices [][]int
	for _, system := range append([]System{{Name: "decoder"}}, systems...) {
		chosen, err := test.choose(system.Weights)
		if err != nil {
			return nil, err
		}
		names, choices = append(names, system.Name), append(choices, chosen)
	}
	names, choices = append(names, "oracle"), append(choices, test.judged.Oracle(choices...))

	stats := make([][]metrics.Stats, len(choices))
	for i, chosen := range choices {
		stats[i] = test.judged.Stats(chosen)
	}
	return r.bleu.Results(names, stats, test.references, r.config.Bootstrap), nil
}

// CheckWeighed reports a model that stored weights would leave unused.
func (r *Rescorer) CheckWeighed(weights rescore.Weights) error {
	for _, name := range r.names() {
		if weights[name] == nil {
			return fmt.Errorf("there is no weight for the model %s: tune with it, or leave it out", name)
		}
	}
	return nil
}
