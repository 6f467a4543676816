package corpus

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

const (
	sampleLines = 200
	sampleBytes = 4 << 20
	noDelimiter = "\n" // for a table of one column: no line holds it
)

// A shape is one way to read the first lines of a table.
type shape struct {
	delimiter string
	quoted    bool
	rows      [][]string // those that are not blank
	width     int        // the commonest number of cells
	agreement float64    // the share of rows that have it
}

// sniffShape finds the delimiter under which the most rows are equally wide.
func sniffShape(lines []string, usual string) shape {
	best := shape{agreement: 0.5}
	for _, delimiter := range []string{usual, "\t", ";", ",", " ||| ", "|"} {
		if s := shapeWith(lines, delimiter); s.width > 1 && s.agreement > best.agreement {
			best = s
		}
	}
	if best.width > 0 {
		return best
	}
	if s := shapeWith(lines, usual); len(s.rows) > 0 && len(s.rows[0]) > 1 && looksLikeNames(s.rows[0]) {
		s.width = len(s.rows[0]) // a header above ragged rows
		return s
	}
	return parseShape(lines, noDelimiter, usual != "\t")
}

// shapeWith takes CSV as quoted, and TSV only if that makes more sense of it.
func shapeWith(lines []string, delimiter string) shape {
	quoted := parseShape(lines, delimiter, true)
	if delimiter == "," || delimiter == ";" {
		return quoted
	}
	bare := parseShape(lines, delimiter, false)
	if quoted.agreement > bare.agreement || quoted.agreement == bare.agreement && bare.hasQuotedColumn() {
		return quoted
	}
	return bare
}

func parseShape(lines []string, delimiter string, quoted bool) shape {
	s := shape{delimiter: delimiter, quoted: quoted}
	parser := rowParser{delimiter: delimiter, quoted: quoted}
	widths := map[int]int{}
	for _, line := range lines {
		if parser.isComment(line, len(s.rows) == 0) || !parser.feed(line) || filledCells(parser.cells) == 0 {
			continue
		}
		s.rows = append(s.rows, parser.cells)
		width := len(parser.cells)
		if !parser.malformed {
			widths[width]++
			if widths[width] > widths[s.width] || widths[width] == widths[s.width] && width > s.width {
				s.width = width
			}
		}
	}
	s.agreement = float64(widths[s.width]) / float64(max(len(s.rows), 1))
	return s
}

// hasQuotedColumn reports whether a column is in quotation marks from top to bottom.
func (s shape) hasQuotedColumn() bool {
	for i := range s.width {
		isBare := func(row []string) bool { return i < len(row) && !strings.HasPrefix(row[i], `"`) }
		if len(s.rows) > 1 && !slices.ContainsFunc(s.rows, isBare) {
			return true
		}
	}
	return false
}

func (s shape) looksLikeTable() bool {
	if s.width < 2 || len(s.rows) < 2 || s.agreement < 0.9 {
		return false
	}
	if s.delimiter == "\t" {
		return filledCells(s.rows[0]) > 1 // and not merely indented
	}
	return s.header() >= 0
}

type cellKind int

const (
	blank cellKind = iota
	numeric
	arabicWords
	otherWords
)

func kindOf(cell string) cellKind {
	switch {
	case clean.HasArabic([]byte(cell)):
		return arabicWords
	case strings.ContainsFunc(cell, unicode.IsLetter):
		return otherWords
	case strings.TrimSpace(cell) != "":
		return numeric
	}
	return blank
}
