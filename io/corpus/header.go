package corpus

import (
	"slices"
	"strings"
)

const (
	maxTitleRows = 10
	longestName  = 4 // words
)

// header returns the index of the row that names the columns, or -1. Unless it
// has one of the fields, only a title may stand above it.
func (s shape) header(fields ...string) int {
	for i, row := range s.rows[:min(len(s.rows), maxTitleRows)] {
		if len(row) == s.width && hasName(row, fields) {
			return i
		}
	}
	candidates := 1
	for candidates < min(len(s.rows), maxTitleRows) && s.isTitle(s.rows[candidates-1]) {
		candidates++
	}
	rows := s.rows[:min(candidates, len(s.rows))]
	for i, row := range rows {
		if len(row) == s.width && hasName(row, usualNames()) && !s.looksLikeData(i) {
			return i
		}
	}
	for i, row := range slices.Backward(rows) {
		if len(row) == s.width && looksLikeNames(row) && s.standsOut(i) && !s.looksLikeData(i) {
			return i
		}
	}
	return -1
}

// looksLikeData reports whether a row is one of the table's own, though a cell such as "ara" could be a column's name.
func (s shape) looksLikeData(index int) bool {
	row, below := s.rows[index], s.rows[index+1:]
	hasArabic := slices.ContainsFunc(row, func(cell string) bool { return kindOf(cell) == arabicWords })
	for i, cell := range row {
		// A header that is repeated where two files were joined is still one.
		recurs := slices.ContainsFunc(below, func(other []string) bool {
			return i < len(other) && other[i] == cell && !slices.Equal(other, row)
		})
		switch kind := kindOf(cell); {
		case kind == numeric && hasArabic, kind == otherWords && recurs:
			return true
		case kind == arabicWords && (isSentence(cell) || s.hasLanguageCode(row)):
			return true
		}
	}
	return false
}

func isSentence(cell string) bool {
	return len(strings.Fields(cell)) > longestName || strings.TrimRight(cell, ".!") != cell
}

// hasLanguageCode reports whether a row says "ar" in a column that holds no Arabic.
func (s shape) hasLanguageCode(row []string) bool {
	i := slices.IndexFunc(row, func(cell string) bool { return hasName([]string{cell}, arabicNames) })
	holdsArabic := func(other []string) bool { return i < len(other) && kindOf(other[i]) == arabicWords }
	return i >= 0 && !slices.ContainsFunc(s.rows, holdsArabic)
}

func usualNames() []string { return slices.Concat(textNames, arabicNames, englishNames) }

func hasName(row, names []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool {
		return kindOf(cell) > numeric &&
			slices.ContainsFunc(names, func(name string) bool { return sameName(cell, name) })
	})
}

func (s shape) isTitle(row []string) bool {
	return s.width > 1 && (filledCells(row) == 1 || len(row) != s.width)
}

func looksLikeNames(row []string) bool {
	return !slices.ContainsFunc(row, func(cell string) bool {
		return kindOf(cell) == numeric || len(strings.Fields(cell)) > longestName
	})
}

// standsOut reports whether a cell of the row is unlike nearly all below it, as "id" is above numbers.
func (s shape) standsOut(row int) bool {
	for i, cell := range s.rows[row] {
		like, unlike := 0, 0
		for _, below := range s.rows[row+1:] {
			switch {
			case i >= len(below) || kindOf(below[i]) == blank:
			case kindOf(below[i]) == kindOf(cell):
				like++
			default:
				unlike++
			}
		}
		if kindOf(cell) != blank && unlike > 10*like {
			return true
		}
	}
	return false
}
