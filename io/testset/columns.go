package testset

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
)

// columns splits a text at its tabs into so many texts, as sacreBLEU does.
func (t Text) columns(count int) (Texts, error) {
	if count == 1 {
		return Texts{t}, nil
	}
	var texts Texts
	for line, segment := range t.Segments {
		cells := strings.SplitN(segment, "\t", count)
		if segment == "" && line > 0 {
			cells = make([]string, len(texts))
		}
		if len(cells) != count {
			return nil, fmt.Errorf("%s:%d: the line has %d tab-separated translations, not %d",
				t.Name, line+1, len(cells), count)
		}
		for i, cell := range cells {
			if line == 0 {
				texts = append(texts, Text{Name: fmt.Sprintf("%s:%d", t.Name, i+1)})
			}
			texts[i].Segments = append(texts[i].Segments, cell)
		}
	}
	if texts == nil {
		return Texts{t}, nil
	}
	return texts, nil
}

// translations returns the columns of a text, or nil unless each line has the same number, all in one script.
func (t Text) translations() Texts {
	if len(t.Segments) == 0 || !strings.Contains(t.Segments[0], "\t") {
		return nil
	}
	texts, err := t.columns(1 + strings.Count(t.Segments[0], "\t"))
	isUnlike := func(column Text) bool {
		return !column.isProse() || metrics.IsArabic(column.Segments) != metrics.IsArabic(texts[0].Segments)
	}
	if err != nil || slices.ContainsFunc(texts, isUnlike) {
		return nil
	}
	return texts
}

// isProse is false for a column of ids, labels or scores, and for one that holds further columns.
func (t Text) isProse() bool {
	isPhrase := func(segment string) bool {
		return strings.Contains(strings.TrimSpace(segment), " ") && strings.ContainsFunc(segment, unicode.IsLetter)
	}
	hasTab := func(segment string) bool { return strings.Contains(segment, "\t") }
	return slices.ContainsFunc(t.Segments, isPhrase) && !slices.ContainsFunc(t.Segments, hasTab)
}

// warnOfTabs is for a text whose lines are scored whole.
func (t Text) warnOfTabs() {
	lines := 0
	for _, segment := range t.Segments {
		if strings.Contains(strings.TrimSpace(segment), "\t") {
			lines++
		}
	}
	if 2*lines > len(t.Segments) {
		slog.Warn(t.Name + ": most lines have tabs, and are scored whole; --field picks a column")
	}
}
