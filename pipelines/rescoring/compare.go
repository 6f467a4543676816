package rescoring

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/rescore"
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
	if development == nil || development.judged == nil {
		return nil, fault.Invalid.Errorf("tuning needs a set that was prepared with references")
	}
	var systems []System
	for _, row := range r.rows() {
		weights, err := development.judged.Tune(ctx, row.Tuning)
		if err != nil {
			return nil, fault.Invalid.Mark(err)
		}
		slog.Info(fmt.Sprintf("%s: BLEU %.2f on the tuning set",
			row.name, development.judged.Score(weights.Choose(development.Lists))))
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
		others := slices.DeleteFunc(slices.Clone(all), func(model string) bool {
			return slices.Contains(models, model)
		})
		return row{name, rescore.Tuning{Ignore: others, Cancel: cancel, Seed: r.config.Bootstrap.Seed}}
	}

	// Tuning again can gain or lose by itself, which must not be put down to a model.
	rows := []row{using("retuned", nil, nil)}
	for _, models := range choices {
		rows = append(rows, using("with "+strings.Join(models, " + "), models, nil))
	}
	for _, models := range choices {
		if replaced := r.config.Replace; len(replaced) > 0 {
			rows = append(rows,
				using(strings.Join(models, " + ")+" in place of "+strings.Join(replaced, " + "), models, replaced))
		}
	}
	return rows
}

// A Ranking is what one way of ranking a set's lists chose.
type Ranking struct {
	Name         string
	Translations []string
	choices      []int
}

// Rankings returns the decoder's own choices, then each system's, and last the oracle's.
func (s *Set) Rankings(systems []System) (rankings []Ranking, _ error) {
	if s == nil || s.judged == nil {
		return nil, fault.Invalid.Errorf("a comparison needs a set that was prepared with references")
	}
	var choices [][]int
	for _, system := range append([]System{{Name: "decoder"}}, systems...) {
		chosen, err := s.choose(system.Weights)
		if err != nil {
			return nil, err
		}
		rankings, choices = append(rankings, Ranking{system.Name, s.textsOf(chosen), chosen}), append(choices, chosen)
	}
	oracle := s.judged.Oracle(choices...)
	return append(rankings, Ranking{"oracle", s.textsOf(oracle), oracle}), nil
}

// Compare returns the BLEU of each of the test set's rankings. The decoder's is the baseline.
func (r *Rescorer) Compare(test *Set, systems []System) ([]metrics.Result, error) {
	rankings, err := test.Rankings(systems)
	if err != nil {
		return nil, err
	}
	names, stats := make([]string, len(rankings)), make([][]metrics.Stats, len(rankings))
	for i, ranking := range rankings {
		names[i], stats[i] = ranking.Name, test.judged.Stats(ranking.choices)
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
