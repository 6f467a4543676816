package experiment

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/report"
	"github.com/wasl-nlp/wasl/io/store"
)

// The files that a run writes in its output folder, beside the translations.
const (
	ReportFile  = "report.html"
	ResultsFile = "results.parquet"
)

const (
	significance = 0.05
	examples     = 3 // sentences shown for each comparison
)

var resultsFormat = parquetfile.Format{Name: "experiment's results", Version: 1}

func (e *experiment) writeReport(ctx context.Context, outcomes []outcome) ([]Table, error) {
	page := report.Page{Title: cmp.Or(e.Title, "Translation experiment"), Summary: e.Summary}
	var tables []Table
	for _, o := range outcomes {
		page.Sections, tables = append(page.Sections, e.section(o)), append(tables, o.tables...)
	}
	page.Sections = append(page.Sections, e.methodSection(tables))
	_, err := store.Write(ctx, store.Join(e.Output, ResultsFile), func(w io.Writer) error {
		return parquetfile.Write(w, resultsFormat, nil, resultRows(tables))
	})
	if err == nil {
		_, err = store.Write(ctx, store.Join(e.Output, ReportFile), func(w io.Writer) error {
			return report.Write(w, page)
		})
	}
	return tables, err
}

func (e *experiment) section(o outcome) report.Section {
	s := report.Section{Title: o.title, Text: fmt.Sprintf(
		"Changes are from %s. A star marks one that paired bootstrap resampling finds significant (p < %v). Lower is "+
			"better for TER.",
		o.rows[0].name, significance)}
	for _, t := range o.tables {
		chart := report.Chart{Title: "BLEU on " + t.Test, Decimals: 2}
		for _, result := range t.Results[0] {
			chart.Add(result.System, result.Score)
		}
		s.Charts, s.Tables = append(s.Charts, chart), append(s.Tables, t.Cells())
	}
	systems := report.Table{Caption: "The systems", Folded: true, Columns: []string{
		"System", "Scheme", "Spelling", "Order", "Sentence pairs", "Phrase pairs", "Tuning BLEU before", "after",
	}}
	for _, r := range o.rows {
		systems.Add(report.Text(r.name), report.Text(r.model.Scheme), report.Text(string(r.model.Build.Norm)),
			report.Count(int64(r.model.Order)), report.Count(r.model.Pairs), report.Count(r.model.PhrasePairs),
			report.Number(r.tuned.Before, 2), report.Number(r.tuned.After, 2))
	}
	s.Tables = append(s.Tables, systems, e.disagreements(o.rows))
	return s
}

// Cells lays the table out: a row for each system, with each metric's score and its change from the baseline.
func (t Table) Cells() report.Table {
	table := report.Table{Caption: t.Comparison + ", on " + t.Test, Columns: []string{"System"}}
	for _, result := range t.Results[0] {
		table.Add(report.Text(result.System))
	}
	for _, results := range t.Results {
		table.Columns = append(table.Columns, strings.ToUpper(results[0].Metric), "change")
		best := bestScore(results)
		for i, result := range results {
			score, change := report.Number(result.Score, 2), report.Number(math.NaN(), 2)
			score.Best = result.Score == best
			if d := result.Difference; d != nil {
				change = report.Change(d.Score, 2)
				if d.P < significance {
					change.Value += "*"
				}
			}
			table.Rows[i] = append(table.Rows[i], score, change)
		}
	}
	return table
}

func bestScore(results []metrics.Result) float64 {
	byScore := func(a, b metrics.Result) int { return cmp.Compare(a.Score, b.Score) }
	if results[0].Metric == "ter" {
		return slices.MinFunc(results, byScore).Score
	}
	return slices.MaxFunc(results, byScore).Score
}

// disagreements shows the first sentences of the first test set that the systems translate differently.
func (e *experiment) disagreements(rows []row) report.Table {
	table := report.Table{
		Caption: "Some sentences on which they differ", Folded: true, Columns: []string{"System", "Text"},
	}
	test := e.tests[0]
	for i, shown := 0, 0; i < len(test.Source) && shown < examples; i++ {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.translations[0][i] != rows[0].translations[0][i] }) {
			continue
		}
		shown++
		table.Add(report.Text(fmt.Sprint("Source, line ", i+1)), report.Corpus(test.Source[i]))
		table.Add(report.Text("Reference"), report.Corpus(test.References[0][i]))
		for _, r := range rows {
			table.Add(report.Text(r.name), report.Corpus(r.translations[0][i]))
		}
	}
	return table
}

func (e *experiment) methodSection(tables []Table) report.Section {
	signatures := report.Table{Caption: "Signatures", Columns: []string{"Metric", "Signature"}}
	seen := map[string]bool{}
	for _, t := range tables {
		for _, results := range t.Results {
			if r := results[0]; !seen[r.Signature] {
				seen[r.Signature] = true
				signatures.Add(report.Text(strings.ToUpper(r.Metric)), report.Text(r.Signature))
			}
		}
	}
	return report.Section{Title: "Method", Tables: []report.Table{signatures}, Text: fmt.Sprintf(
		"Each system is tuned on %d sentences for up to %d rounds, "+
			"and decoded with a beam of %d and a distortion limit of %d. "+
			"Resampling covers the choice of test sentences, but not the luck of tuning: to see that, "+
			"list one system with several seeds.",
		len(e.tune.Source), e.Tuning.Rounds, e.Decoder.Beam, e.Decoder.Distortion)}
}

// A resultRow's last four columns compare it with the baseline, for which they are null.
type resultRow struct {
	Comparison string   `parquet:"comparison"`
	Test       string   `parquet:"test"`
	System     string   `parquet:"system"`
	Metric     string   `parquet:"metric"`
	Signature  string   `parquet:"signature"`
	Score      float64  `parquet:"score"`
	Low        float64  `parquet:"low"`
	High       float64  `parquet:"high"`
	Change     *float64 `parquet:"change"`
	ChangeLow  *float64 `parquet:"change_low"`
	ChangeHigh *float64 `parquet:"change_high"`
	P          *float64 `parquet:"p"`
}

func resultRows(tables []Table) (rows []resultRow) {
	for _, t := range tables {
		for _, r := range slices.Concat(t.Results...) {
			row := resultRow{
				Comparison: t.Comparison, Test: t.Test, System: r.System, Metric: r.Metric, Signature: r.Signature,
				Score: r.Score, Low: r.Interval[0], High: r.Interval[1],
			}
			if d := r.Difference; d != nil {
				row.Change, row.ChangeLow, row.ChangeHigh, row.P = &d.Score, &d.Interval[0], &d.Interval[1], &d.P
			}
			rows = append(rows, row)
		}
	}
	return rows
}
