package experiment

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// metricNames are the metrics of Al-Haj and Lavie's tables.
var metricNames = []string{"bleu", "ter", "meteor"}

// A Table is the outcome of one comparison on one test set.
type Table struct {
	Comparison, Test string
	// Results are by metric and then by system. The first system is the baseline.
	Results [][]metrics.Result
}

// An experiment is a run of a checked config.
type experiment struct {
	Config
	job    stage.Job
	tune   mt.Set
	tests  []mt.Set
	models map[string]*mtmodel.Model // by folder
}

// Run brings the report in config.Output up to date, and returns its tables.
func Run(ctx context.Context, config Config) ([]Table, error) {
	e, err := start(ctx, config)
	if err != nil {
		return nil, err
	}
	ctx, unlock, err := store.Lock(ctx, store.Join(e.Output, ".wasl.lock"))
	if err != nil {
		return nil, err
	}
	defer unlock()

	var outcomes []outcome
	for i, comparison := range e.Comparisons {
		o, err := e.compare(ctx, i+1, comparison)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, o)
	}
	return e.writeReport(ctx, outcomes)
}

func start(ctx context.Context, config Config) (e *experiment, err error) {
	e = &experiment{Config: config, models: map[string]*mtmodel.Model{}}
	if e.Work, err = store.Absolute(cmp.Or(e.Work, store.Join(e.Output, "work"))); err != nil {
		return nil, err
	}
	if err := e.validate(); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if err := runner.Check(ctx, e.Runner, e.Output, e.Work); err != nil {
		return nil, err
	}
	e.job = stage.Job{Scratch: store.Join(e.Work, "steps")}
	if e.tune, err = mt.ReadSet(ctx, e.Tune.Source, e.Tune.References, e.Tune.Reader); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	e.tests = make([]mt.Set, len(e.Tests))
	for i, test := range e.Tests {
		if e.tests[i], err = mt.ReadSet(ctx, test.Source, test.References, test.Reader); err != nil {
			return nil, fault.Invalid.Mark(err)
		}
	}
	return e, nil
}

// An outcome is all that the report says of a comparison.
type outcome struct {
	title  string
	rows   []row
	tables []Table // by test
}

// A row is a system that has run.
type row struct {
	name         string
	model        *mtmodel.Model
	tuned        mt.Tuned
	translations [][]string // by test
}

func (e *experiment) compare(ctx context.Context, number int, c Comparison) (outcome, error) {
	o := outcome{title: cmp.Or(c.Title, fmt.Sprint("Comparison ", number))}
	for i, s := range c.Systems {
		slog.Info(fmt.Sprintf("%s: system %d of %d, %s", o.title, i+1, len(c.Systems), s.name()))
		rows, err := e.runSystem(ctx, s.or(e.Defaults))
		for k := 0; k < len(rows) && err == nil; k++ {
			err = e.writeTranslations(ctx, number, rows[k])
		}
		if err != nil {
			return o, fmt.Errorf("system %s: %w", s.name(), err)
		}
		o.rows = append(o.rows, rows...)
	}
	for test := range e.tests {
		table := Table{Comparison: o.title, Test: e.Tests[test].Name}
		for _, name := range metricNames {
			results, err := e.score(ctx, name, cmp.Or(arabic.Norm(c.Spelling), arabic.Raw), o.rows, test)
			if err != nil {
				return o, err
			}
			table.Results = append(table.Results, results)
		}
		o.tables = append(o.tables, table)
	}
	return o, nil
}

func (e *experiment) writeTranslations(ctx context.Context, comparison int, r row) error {
	for test, lines := range r.translations {
		name := fileName(r.name) + "." + fileName(e.Tests[test].Name) + ".txt"
		path := store.Join(e.Output, "translations", strconv.Itoa(comparison), name)
		if _, err := store.WriteFile(ctx, path, []byte(strings.Join(lines, "\n")+"\n")); err != nil {
			return err
		}
	}
	return nil
}

func (e *experiment) score(
	ctx context.Context, name string, spelling arabic.Norm, rows []row, test int,
) ([]metrics.Result, error) {
	metric, err := metrics.New(name, mt.Scoring(spelling))
	if err != nil {
		return nil, err
	}
	references := e.tests[test].References
	names, stats := make([]string, len(rows)), make([][]metrics.Stats, len(rows))
	for i, r := range rows {
		key := stage.Key(metric.Signature(len(references)), references, r.translations[test])
		collected, err := stage.Cached(ctx, e.job, name, key, func(string) ([][]metrics.Stats, error) {
			return metric.Collect(references, r.translations[test])
		})
		if err != nil {
			return nil, err
		}
		names[i], stats[i] = r.name, collected[0]
	}
	return metric.Results(names, stats, len(references), e.Bootstrap), nil
}
