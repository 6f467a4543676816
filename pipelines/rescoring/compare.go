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
// On the development set, no system scores below one whose features it has too.
func (r *Rescorer) Tune(ctx context.Context, development *Set) ([]System, error) {
	if development == nil || development.judged == nil {
		return nil, fault.Invalid.Errorf("tuning needs a set that was prepared with references")
	}
	// A row comes after all that it contains, whose weights it starts from.
	rows := r.rows()
	order := slices.Clone(rows)
	slices.SortStableFunc(order, func(a, b row) int { return b.leftOut() - a.leftOut() })
	tuned := map[string]rescore.Weights{}
	for i, row := range order {
		for _, smaller := range order[:i] {
			if row.contains(smaller) {
				row.Starts = append(row.Starts, tuned[smaller.name])
			}
		}
		weights, err := development.judged.Tune(ctx, row.Tuning)
		if err != nil {
			return nil, fault.Invalid.Mark(err)
		}
		slog.Info(fmt.Sprintf("%s: BLEU %.2f on the tuning set",
			row.name, development.judged.Score(weights.Choose(development.Lists))))
		tuned[row.name] = weights
	}
	systems := make([]System, len(rows))
	for i, row := range rows {
		systems[i] = System{row.name, tuned[row.name]}
	}
	return systems, nil
}

type row struct {
	name string
	rescore.Tuning
}

func (r row) leftOut() int { return len(r.Ignore) + len(r.Cancel) }

// contains reports whether r has every feature that the other has.
func (r row) contains(other row) bool {
	otherLacks := slices.Concat(other.Ignore, other.Cancel)
	return !slices.ContainsFunc(slices.Concat(r.Ignore, r.Cancel), func(name string) bool {
		return !slices.Contains(otherLacks, name)
	})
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
		return row{name, rescore.Tuning{
			Ignore: others, Cancel: cancel, Tuner: r.config.Tuner, Seed: r.config.Bootstrap.Seed,
		}}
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
