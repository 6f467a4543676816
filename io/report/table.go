package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Table has a cell for each column in each row.
type Table struct {
	Caption string
	Columns []string
	Rows    [][]Cell
	Folded  bool // show only the caption until it is clicked
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// alignment returns the kind of a column's cells, so that its heading can line up with them.
func (t Table) alignment(column int) kind {
	for _, row := range t.Rows {
		if column < len(row) && row[column].kind != textKind {
			return row[column].kind
		}
	}
	return textKind
}

// A Cell is made by [Text], [Corpus], [Count], [Number] or [Change].
type Cell struct {
	Value string
	Best  bool // stands out from its row or column
	kind  kind
}

// A kind says how a cell is set.
type kind string

const (
	textKind   kind = "text"
	numberKind kind = "number"
	corpusKind kind = "corpus"
)

// Text is a cell of English.
func Text(s string) Cell { return Cell{Value: s, kind: textKind} }

// Corpus is a cell of corpus text. It runs right to left if it holds any Arabic, and never reorders its neighbours.
func Corpus(s string) Cell { return Cell{Value: s, kind: corpusKind} }

// Count is a whole number, with separators.
func Count(n int64) Cell { return Cell{Value: humanize.Comma(n), kind: numberKind} }

// Number is a number with so many decimals. NaN stands for a value that does not apply.
func Number(x float64, decimals int) Cell { return Cell{Value: format(x, decimals), kind: numberKind} }

// Change is a Number that always has a sign.
func Change(x float64, decimals int) Cell {
	cell := Number(x, decimals)
	if x > 0 {
		cell.Value = "+" + cell.Value
	}
	return cell
}

// isArabic reports whether the cell runs right to left.
func (c Cell) isArabic() bool { return strings.ContainsFunc(c.Value, arabic.IsLetter) }

func format(x float64, decimals int) string {
	if math.IsNaN(x) {
		return "–"
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}
