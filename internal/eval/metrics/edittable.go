package metrics

import (
	"math"
	"slices"
)

const (
	// editBand is how far from the diagonal TER looks for the edit distance.
	editBand = 25
	// unreachable is the cost of cells outside the band. Adding to it cannot overflow.
	unreachable = math.MaxInt32 / 2
)

// An editTable finds the Levenshtein distance between one reference and
// hypotheses of one length. Row i holds the costs of the first i hypothesis words.
type editTable struct {
	reference []int32
	rows      []editRow
	scratch   [2][]int32
}

// An editRow is the part of a row that lies in the band.
type editRow struct {
	first int
	costs []int32
}

func (r editRow) at(column int) int32 {
	if i := column - r.first; 0 <= i && i < len(r.costs) {
		return r.costs[i]
	}
	return unreachable
}

func newEditTable(words int, reference []int32) *editTable {
	columns := len(reference) + 1
	slope := float64(len(reference)) / float64(words)
	band := editBand
	if slope/2 > editBand { // or neighbouring rows would not overlap
		band = int(math.Ceil(slope/2 + editBand))
	}
	width := min(2*band, columns)
	cells := make([]int32, columns+(words+2)*width)
	take := func(n int) []int32 {
		taken := cells[:n:n]
		cells = cells[n:]
		return taken
	}

	t := &editTable{reference: reference, rows: make([]editRow, words+1), scratch: [2][]int32{take(width), take(width)}}
	t.rows[0].costs = take(columns)
	for column := range columns {
		t.rows[0].costs[column] = int32(column)
	}
	for i := 1; i <= words; i++ {
		diagonal := int(float64(i) * slope)
		first := max(0, diagonal-band)
		t.rows[i] = editRow{first, take(min(columns, diagonal+band) - first)}
	}
	return t
}

// advance computes the row that follows above when the hypothesis goes on with word.
func (t *editTable) advance(row, above editRow, word int32) {
	left, diagonal := int32(unreachable), above.at(row.first-1)
	for i := range row.costs {
		column := row.first + i
		up := above.at(column)
		if column > 0 && t.reference[column-1] != word {
			diagonal++
		}
		left = min(diagonal, up+1, left+1)
		row.costs[i], diagonal = left, up
	}
}

// fill makes the table that of the hypothesis and returns its distance.
func (t *editTable) fill(hypothesis []int32) int {
	for i, word := range hypothesis {
		t.advance(t.rows[i+1], t.rows[i], word)
	}
	return int(t.rows[len(hypothesis)].at(len(t.reference)))
}

// distanceFrom returns the distance of a hypothesis that begins with the same
// words as the filled one, up to start. The table stays as it is.
func (t *editTable) distanceFrom(start int, hypothesis []int32) int {
	above := t.rows[start]
	for i := start; i < len(hypothesis); i++ {
		shape := t.rows[i+1]
		row := editRow{shape.first, t.scratch[i%2][:len(shape.costs)]}
		t.advance(row, above, hypothesis[i])
		above = row
	}
	return int(above.at(len(t.reference)))
}

// An editAlignment is a cheapest path through an editTable.
type editAlignment struct {
	// after[j] is how many hypothesis words go with the first j reference words.
	after                           []int
	hypothesisWrong, referenceWrong []bool
}

// align walks the filled table back. Of equal steps it takes a match or
// substitution first, and the deletion of a hypothesis word second.
func (t *editTable) align(hypothesis []int32) editAlignment {
	i, j := len(hypothesis), len(t.reference)
	a := editAlignment{make([]int, j+1), slices.Repeat([]bool{true}, i), slices.Repeat([]bool{true}, j)}
	for i > 0 && j > 0 {
		cost, above := t.rows[i].at(j), t.rows[i-1]
		same := hypothesis[i-1] == t.reference[j-1]
		a.after[j] = i
		switch {
		case same && cost == above.at(j-1), !same && cost == above.at(j-1)+1:
			i, j = i-1, j-1
			a.hypothesisWrong[i], a.referenceWrong[j] = !same, !same
		case cost == above.at(j)+1:
			i--
		default:
			j--
		}
	}
	return a
}

// misplaces reports whether a phrase that the hypothesis has at h and the
// reference at r is worth moving: both places have errors, and they differ.
func (a editAlignment) misplaces(h, r, length int) bool {
	partner := a.after[r+1] - 1
	return (partner < h || partner >= h+length) &&
		slices.Contains(a.hypothesisWrong[h:h+length], true) &&
		slices.Contains(a.referenceWrong[r:r+length], true)
}
