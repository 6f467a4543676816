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
	// Answer says in a sentence which system is best by BLEU, or that the data cannot tell.
	Answer string
	// Results are by metric and then by system. The first system is the baseline. A score is the mean over the seeds.
	Results [][]metrics.Result
	// Runs are the score of each seed, by metric and then by system.
	Runs [][][]float64
}

// An experiment is a run of a checked config.
type experiment struct {
	Config
	job    stage.Job
	tests  []test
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

	for _, doubt := range e.doubts() {
		slog.Warn(doubt)
	}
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
	e.Seeds = cmp.Or(e.Seeds, defaultSeeds)
	for _, files := range e.Tests {
		t, err := e.readTest(ctx, files)
		if err != nil {
			return nil, fault.Invalid.Mark(err)
		}
		e.tests = append(e.tests, t)
	}
	return e, nil
}

// doubts lists what in the design of the experiment may mislead.
func (e *experiment) doubts() (doubts []string) {
	if e.Seeds == 1 {
		doubts = append(doubts, "Each system is tuned once, so the luck of tuning may pass for a difference: "+
			"set seeds to 3 or more.")
	}
	for _, t := range e.tests {
		doubts = append(doubts, t.doubts()...)
	}
	return doubts
}

// An outcome is all that the report says of a comparison.
type outcome struct {
	title  string
	rows   []row
	tables []Table // by test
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
	for i, test := range e.tests {
		table := Table{Comparison: o.title, Test: test.name}
		for _, name := range metricNames {
			scored, err := e.score(ctx, name, e.spellingOf(c), o.rows, i)
			if err != nil {
				return o, err
			}
			if name == "bleu" {
				table.Answer = answer(test.name, o.rows, scored)
			}
			table.Results, table.Runs = append(table.Results, scored.Results), append(table.Runs, scored.Scores)
		}
		o.tables = append(o.tables, table)
	}
	return o, nil
}

// writeTranslations writes a file for each test and seed. Those after the first seed's carry its number.
func (e *experiment) writeTranslations(ctx context.Context, comparison int, r row) error {
	for i, test := range e.tests {
		for number, run := range r.runs[i] {
			name := fileName(r.name) + "." + fileName(test.name)
			if number > 0 {
				name += fmt.Sprint(".run", number+1)
			}
			path := store.Join(e.Output, "translations", strconv.Itoa(comparison), name+".txt")
			text := strings.Join(test.lines(run.translations), "\n") + "\n"
			if _, err := store.WriteFile(ctx, path, []byte(text)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *experiment) score(
	ctx context.Context, name string, spelling arabic.Norm, rows []row, test int,
) (metrics.Comparison, error) {
	metric, err := metrics.New(name, mt.Scoring(spelling))
	if err != nil {
		return metrics.Comparison{}, err
	}
	references := e.tests[test].References
	count := metrics.CountReferences(references)
	names, systems := make([]string, len(rows)), make([]metrics.Runs, len(rows))
	for i, r := range rows {
		var translations [][]string
		for _, run := range r.runs[test] {
			translations = append(translations, run.translations)
		}
		key := stage.Key(metric.Signature(count), references, translations)
		names[i] = r.name
		systems[i], err = stage.Cached(ctx, e.job, name, key, func(string) (metrics.Runs, error) {
			return metric.Collect(references, translations...)
		})
		if err != nil {
			return metrics.Comparison{}, err
		}
	}
	return metrics.Compare(metric, names, systems, count, e.Bootstrap), nil
}
