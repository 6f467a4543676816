package detok

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
)

// An Entry counts how often a word's tokens stood for one spelling.
type Entry struct {
	Segmented string // the word's tokens, joined by spaces
	Surface   string
	Count     int64
}

// Sum sorts entries by segmented form, then surface, and adds up the counts of equal pairs, in place.
func Sum(entries []Entry) []Entry {
	slices.SortFunc(entries, compareEntries)
	summed := entries[:0]
	for _, entry := range entries {
		if last := len(summed) - 1; last >= 0 && compareEntries(summed[last], entry) == 0 {
			summed[last].Count += entry.Count
		} else {
			summed = append(summed, entry)
		}
	}
	return summed
}

func compareEntries(a, b Entry) int {
	return cmp.Or(strings.Compare(a.Segmented, b.Segmented), strings.Compare(a.Surface, b.Surface))
}

// Groups yields each run of summed entries that share a segmented form, with the sum of their counts.
func Groups(entries []Entry) iter.Seq2[[]Entry, int64] {
	return func(yield func([]Entry, int64) bool) {
		for group := range adjacent.Runs(entries, func(e *Entry) string { return e.Segmented }) {
			var total int64
			for _, e := range group {
				total += e.Count
			}
			if !yield(group, total) {
				return
			}
		}
	}
}

// Check reports why e cannot follow the entries before it in a table, if it cannot.
func (e Entry) Check(before []Entry) error {
	switch {
	case e.Segmented == "" || e.Surface == "":
		return errors.New("a form is empty")
	case strings.IndexByte(e.Surface, '\n') >= 0:
		return errors.New("the surface holds a line break")
	case e.Count <= 0:
		return fmt.Errorf("the count is %d, not positive", e.Count)
	case len(before) > 0 && compareEntries(before[len(before)-1], e) >= 0:
		return errors.New("rows must be distinct and sorted by segmented form, then surface")
	}
	return nil
}
