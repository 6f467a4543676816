package evaluate

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/report"
)

var conditions = [...]struct {
	schemes.Condition
	title string
}{
	{schemes.Raw, "as written"},
	{schemes.Enriched, "enriched"},
	{schemes.Reduced, "reduced"},
	{schemes.After, "reduced, enriched afterwards"},
	{schemes.Joint, "reduced, enriched jointly"},
}

// scoresUnder returns each scheme's scores under a condition, the simplest method first.
func (f *findings) scoresUnder(condition schemes.Condition) [][]schemes.Score {
	scores := slices.DeleteFunc(slices.Clone(f.Scores), func(s schemes.Score) bool { return s.Condition != condition })
	return slices.Collect(adjacent.Runs(scores, func(s *schemes.Score) string { return s.Scheme }))
}

func (f *findings) detokenizationSection() report.Section {
	section := report.Section{
		Title: "Detokenization",
		Text: "The held-out text was segmented, joined again, " +
			"and compared with its unsegmented form. A sentence is a line, and is wrong if any word in it is. " +
			"C concatenates, R applies spelling rules, T takes the table's most frequent form, " +
			"and LM lets a model of whole words choose.",
	}
	if f.build.Norm == arabic.Raw {
		section.Text += " This build keeps the spelling as written, so enrichment is judged against that, " +
			"with its writers' slips."
	}
	for _, c := range conditions {
		byScheme := f.scoresUnder(c.Condition)
		if len(byScheme) == 0 {
			continue
		}
		if len(section.Charts) == 0 {
			section.Charts = methodCharts(byScheme, c.title)
		}
		words := errorTable("Word error, %: "+c.title, byScheme, 3, func(s schemes.Score) float64 {
			return s.WordError
		})
		words.Folded = true
		sentences := errorTable("Sentence error, %: "+c.title, byScheme, 2, func(s schemes.Score) float64 {
			return s.SentenceError
		})
		section.Tables = append(section.Tables, sentences, words)
	}
	return section
}

// methodCharts leaves out the schemes that no method gets wrong, and C and T, whose bars would dwarf the rest.
func methodCharts(byScheme [][]schemes.Score, condition string) (charts []report.Chart) {
	for _, scores := range byScheme {
		chart := report.Chart{
			Title: fmt.Sprintf("%s: sentence error, %%, %s", scores[0].Scheme, condition), Decimals: 2,
		}
		for _, s := range scores {
			if s.Method != string(detok.Concatenate) && s.Method != string(detok.TableOnly) {
				chart.Add(s.Method, s.SentenceError)
			}
		}
		if slices.ContainsFunc(chart.Bars, func(b report.Bar) bool { return b.Value > 0 }) {
			charts = append(charts, chart)
		}
	}
	return charts
}

// errorTable has a row for each scheme, in which the lowest rate stands out, and a column for each method that was
// tried.
func errorTable(
	caption string, byScheme [][]schemes.Score, decimals int, rate func(schemes.Score) float64,
) report.Table {
	table := report.Table{Caption: caption, Columns: []string{"Scheme"}}
	all := slices.Concat(byScheme...)
	for _, method := range detok.Methods() {
		if slices.ContainsFunc(all, func(s schemes.Score) bool { return s.Method == string(method) }) {
			table.Columns = append(table.Columns, string(method))
		}
	}
	for _, scores := range byScheme {
		row := slices.Repeat([]report.Cell{report.Number(math.NaN(), 0)}, len(table.Columns))
		row[0] = report.Text(scores[0].Scheme)
		lowest, highest := math.Inf(1), 0.0
		for _, s := range scores {
			lowest, highest = min(lowest, rate(s)), max(highest, rate(s))
		}
		for _, s := range scores {
			cell := report.Number(rate(s), decimals)
			cell.Best = rate(s) == lowest && lowest < highest
			row[slices.Index(table.Columns, s.Method)] = cell
		}
		table.Add(row...)
	}
	return table
}

func (f *findings) mistakesSection() report.Section {
	section := report.Section{
		Title: "Frequent errors",
		Text:  "Those of the fullest method that was tried. The file errors.parquet has every method's.",
	}
	for _, c := range conditions {
		for _, scores := range f.scoresUnder(c.Condition) {
			last := scores[len(scores)-1]
			table := report.Table{
				Caption: fmt.Sprintf("%s, %s, %s: %s of %s words wrong",
					last.Scheme, c.title, last.Method, humanize.Comma(last.WrongWords), humanize.Comma(last.Words)),
				Columns: []string{"Tokens", "Expected", "Written", "Count"},
				Folded:  len(section.Tables) > 0,
			}
			for _, m := range f.Mistakes {
				if m.Scheme == last.Scheme && m.Condition == last.Condition && m.Method == last.Method {
					table.Add(report.Corpus(m.Segmented), report.Corpus(m.Expected), report.Corpus(m.Written),
						report.Count(m.Count))
				}
			}
			if len(table.Rows) > 0 {
				section.Tables = append(section.Tables, table)
			}
		}
	}
	return section
}

func (f *findings) ambiguitySection() report.Section {
	section := report.Section{
		Title: "Ambiguous forms",
		Text: "Tokens that stood for several words in the training text, " +
			"first those for which the most frequent word is most often the wrong one.",
	}
	for ofScheme := range adjacent.Runs(f.Ambiguous, func(form *schemes.Form) string { return form.Scheme }) {
		table := report.Table{
			Caption: ofScheme[0].Scheme, Columns: []string{"Tokens", "Count"}, Folded: len(section.Tables) > 0,
		}
		table.Columns = append(table.Columns, slices.Repeat([]string{"Word", "Probability"}, formsShown)...)
		for forms := range adjacent.Runs(ofScheme, func(form *schemes.Form) string { return form.Segmented }) {
			table.Add(ambiguityRow(forms)...)
		}
		section.Tables = append(section.Tables, table)
	}
	return section
}

// formsShown is enough for the three seats of hamza.
const formsShown = 3

func ambiguityRow(forms []schemes.Form) []report.Cell {
	var total int64
	cells := slices.Repeat([]report.Cell{report.Text("")}, 2*formsShown)
	for i, form := range forms {
		total += form.Count
		if i < formsShown {
			cells[2*i], cells[2*i+1] = report.Corpus(form.Surface), report.Number(form.Probability, 2)
		}
	}
	return append([]report.Cell{report.Corpus(forms[0].Segmented), report.Count(total)}, cells...)
}
