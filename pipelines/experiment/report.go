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
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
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

func (e *experiment) writeReport(ctx context.Context, outcomes []outcome) ([]Table, error) {
	page := report.Page{Title: cmp.Or(e.Title, "Translation experiment"), Summary: outcomes[0].answers()}
	var tables []Table
	for _, o := range outcomes {
		page.Sections, tables = append(page.Sections, e.section(o)), append(tables, o.tables...)
	}
	page.Sections[0].Text, page.Sections[0].Warnings = e.Summary, e.doubts() // its answers open the page
	page.Sections = append(page.Sections, e.methodSection(tables))
	if err := writeResults(ctx, store.Join(e.Output, ResultsFile), tables); err != nil {
		return nil, err
	}
	_, err := store.Write(ctx, store.Join(e.Output, ReportFile), func(w io.Writer) error {
		return report.Write(w, page)
	})
	return tables, err
}

func (o outcome) answers() string {
	var sentences []string
	for _, t := range o.tables {
		sentences = append(sentences, t.Answer)
	}
	return strings.Join(sentences, "\n")
}

func (e *experiment) section(o outcome) report.Section {
	s := report.Section{Title: o.title, Text: o.answers()}
	for _, t := range o.tables {
		chart := report.Chart{Title: "BLEU on " + t.Test, Decimals: 2}
		for _, result := range t.Results[0] {
			chart.Add(result.System, result.Score)
		}
		s.Charts, s.Tables = append(s.Charts, chart), append(s.Tables, t.Cells())
	}
	s.Tables = append(s.Tables, e.systemsTable(o.rows), e.disagreements(o.rows))
	return s
}

func (e *experiment) systemsTable(rows []row) report.Table {
	table := report.Table{Caption: "The systems", Folded: true, Columns: []string{
		"System", "Scheme", "Spelling", "Order", "Sentence pairs", "Phrase pairs kept",
	}}
	for _, test := range e.tests {
		table.Columns = append(table.Columns, "Tuning BLEU for "+test.name+", before", "after")
	}
	for _, r := range rows {
		cells := []report.Cell{
			report.Text(r.name), report.Text(r.model.Scheme), report.Text(string(r.model.Build.Norm)),
			report.Count(int64(r.model.Order)), report.Count(r.model.Pairs), report.Count(r.model.PhrasePairs),
		}
		for _, runs := range r.runs {
			var after float64
			for _, run := range runs {
				after += run.tuned.After / float64(len(runs))
			}
			cells = append(cells, report.Number(runs[0].tuned.Before, 2), report.Number(after, 2))
		}
		table.Add(cells...)
	}
	return table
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
	if t.Runs != nil && len(t.Runs[0][0]) > 1 {
		table.Columns = append(table.Columns, "BLEU range of seeds")
		for i, scores := range t.Runs[0] {
			table.Rows[i] = append(table.Rows[i], report.Number(slices.Max(scores)-slices.Min(scores), 2))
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
		translation := func(r row) string { return r.runs[0][0].translations[i] }
		if !slices.ContainsFunc(rows, func(r row) bool { return translation(r) != translation(rows[0]) }) {
			continue
		}
		shown++
		line := slices.Index(test.places, i) + 1
		table.Add(report.Text(fmt.Sprint("Source, line ", line)), report.Corpus(test.Source[i]))
		table.Add(report.Text("Reference"), report.Corpus(test.References[0][i]))
		for _, r := range rows {
			table.Add(report.Text(r.name), report.Corpus(translation(r)))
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
	sets := report.Table{Caption: "Sentences", Columns: []string{"Test", "Tested on", "Tuned on"}}
	for _, t := range e.tests {
		sets.Add(report.Text(t.name), report.Count(int64(len(t.Source))), report.Count(int64(len(t.tune.Source))))
	}
	return report.Section{Title: "Method", Tables: []report.Table{sets, signatures}, Text: fmt.Sprintf(
		"A score is the mean over the seeds, of which there are %d. Tuning takes up to %d rounds, by %s unless a "+
			"system says otherwise. The decoder has a beam of %d and a distortion limit of %d. "+
			"Changes are from a table's first row, and lower is better for TER. A star marks a change with p < %v, "+
			"which covers the choice of test sentences and the variation between seeds. The answers also allow "+
			"for the number of systems compared, so they claim less than the stars do.",
		e.Seeds, e.Tuning.Rounds, strings.ToUpper(string(cmp.Or(e.Tuning.Tuner, tuning.MIRA))),
		e.Decoder.Beam, e.Decoder.Distortion, significance)}
}
