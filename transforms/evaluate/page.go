package evaluate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/io/report"
)

func (f *findings) page() report.Page {
	page := report.Page{Title: "Segmentation schemes compared", Summary: f.summary()}
	if len(f.build.Warnings) > 0 {
		page.Sections = append(page.Sections, report.Section{Title: "Warnings", Warnings: f.build.Warnings})
	}
	for _, section := range []report.Section{
		f.predictionSection(), f.vocabularySection(), f.detokenizationSection(),
		f.mistakesSection(), f.ambiguitySection(), f.inputSection(),
	} {
		if slices.ContainsFunc(section.Tables, func(t report.Table) bool { return len(t.Rows) > 0 }) {
			page.Sections = append(page.Sections, section)
		}
	}
	return page
}

func (f *findings) vocabularySection() report.Section {
	section := report.Section{
		Title: "Vocabulary",
		Text: fmt.Sprintf("The training text under each scheme, in the norm %s. "+
			"Finer schemes have more tokens of fewer types.", f.build.Norm),
	}
	if len(f.Sizes) == 0 {
		return section
	}
	base := slices.MinFunc(f.Sizes, func(a, b schemes.Size) int { return cmp.Compare(a.Tokens, b.Tokens) })
	against := "% against " + base.Scheme
	table := report.Table{Columns: []string{"Scheme", "Tokens", against, "Types", against, "Types, reduced", against}}
	tokens, types := report.Chart{Title: "Tokens"}, report.Chart{Title: "Types"}
	for _, s := range f.Sizes {
		reduced := report.Count(s.ReducedTypes)
		if s.ReducedTypes == 0 {
			reduced = report.Number(math.NaN(), 0)
		}
		table.Add(report.Text(s.Scheme), report.Count(s.Tokens), change(s.Tokens, base.Tokens),
			report.Count(s.Types), change(s.Types, base.Types), reduced, change(s.ReducedTypes, base.ReducedTypes))
		tokens.Add(s.Scheme, float64(s.Tokens))
		types.Add(s.Scheme, float64(s.Types))
	}
	section.Charts, section.Tables = []report.Chart{tokens, types}, []report.Table{table}
	return section
}

func change(value, base int64) report.Cell {
	if value == 0 || base == 0 {
		return report.Number(math.NaN(), 1)
	}
	return report.Change(100*float64(value-base)/float64(base), 1)
}

func (f *findings) predictionSection() report.Section {
	table := report.Table{Columns: []string{
		"Scheme", "Perplexity per word", "The same, without spelling", "Perplexity per token", "The same, without OOVs",
		"OOV, % of words", "OOV, % of tokens", "The same, reduced", "OOV tokens", "Tokens",
	}}
	perWord := report.Chart{Title: "Perplexity per word", Decimals: 1}
	oov := report.Chart{Title: "OOV, % of words", Decimals: 2}
	var words int64
	for _, s := range f.Sizes {
		if s.OOVPerToken == nil {
			continue
		}
		words = s.HeldOutWords
		table.Add(report.Text(s.Scheme),
			report.Number(orNaN(s.PerplexityWithSpelling), 1), report.Number(orNaN(s.PerplexityPerWord), 1),
			report.Number(orNaN(s.Perplexity), 1), report.Number(orNaN(s.PerplexityWithoutOOV), 1),
			report.Number(*s.OOVPerWord, 2), report.Number(*s.OOVPerToken, 2), report.Number(*s.ReducedOOVPerToken, 2),
			report.Count(s.OOVTokens), report.Count(s.HeldOutTokens))
		oov.Add(s.Scheme, *s.OOVPerWord)
		if s.PerplexityWithSpelling != nil {
			perWord.Add(s.Scheme, *s.PerplexityWithSpelling)
		}
	}
	return report.Section{
		Title: "Perplexity and unknown words",
		Text: fmt.Sprintf("Measured on %s held-out lines of %s words, counting punctuation marks as words. ",
			humanize.Comma(int64(f.sentences)), humanize.Comma(words)) +
			"Lower is better. Compare schemes per original word, since figures per token fall as a scheme splits " +
			"more. A word is out of vocabulary (OOV) if any of its tokens is. Perplexity per word charges for " +
			"spelling each OOV token letter by letter, so that a scheme gains nothing by knowing fewer words.",
		Charts: slices.DeleteFunc([]report.Chart{perWord, oov}, func(c report.Chart) bool { return len(c.Bars) == 0 }),
		Tables: []report.Table{table},
	}
}

func orNaN(figure *float64) float64 {
	if figure == nil {
		return math.NaN()
	}
	return *figure
}
