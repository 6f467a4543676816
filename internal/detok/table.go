package detok

import (
	"cmp"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/arabic"
)

// A form is one way to write a word.
type form struct {
	surface string
	logProb float32 // log10, given the word's tokens
}

// A table gives the forms that were seen for a word's tokens, the most frequent first.
type table struct {
	spans map[string]span
	forms []form
}

type span struct{ from, to uint32 }

// rarestShare is the least share of its best form's count that a form needs. Rarer ones are
// misspellings or slips of the analyser: they would cost a search at each use and never win it.
const rarestShare = 0.01

// newTable indexes summed entries. For reduced output, forms that reduce alike count as one.
func newTable(entries []Entry, reducedOutput bool) *table {
	t := &table{spans: make(map[string]span, len(entries)), forms: make([]form, 0, len(entries))}
	var ranked []Entry
	for group, total := range Groups(entries) {
		ranked = append(ranked[:0], group...)
		if slices.SortStableFunc(ranked, ByFallingCount); reducedOutput && len(ranked) > 1 {
			ranked = mergeSpellings(ranked)
		}
		from := len(t.forms)
		for _, e := range ranked {
			if float64(e.Count) >= rarestShare*float64(ranked[0].Count) {
				t.forms = append(t.forms, form{e.Surface, logRatio(float64(e.Count), float64(total))})
			}
		}
		t.spans[group[0].Segmented] = span{uint32(from), uint32(len(t.forms))}
	}
	return t
}

func (t *table) lookup(tokens string) []form {
	s := t.spans[tokens]
	return t.forms[s.from:s.to]
}

// mergeSpellings adds the count of each entry to the first that reduces alike. That one keeps
// its full spelling, which is the one that the language model knows.
func mergeSpellings(ranked []Entry) []Entry {
	merged := ranked[:0]
	for _, e := range ranked {
		reduced := arabic.Reduce(e.Surface)
		if i := slices.IndexFunc(merged, func(m Entry) bool { return arabic.Reduce(m.Surface) == reduced }); i >= 0 {
			merged[i].Count += e.Count
		} else {
			merged = append(merged, e)
		}
	}
	slices.SortStableFunc(merged, ByFallingCount)
	return merged
}

// ByFallingCount orders the most frequent entry first.
func ByFallingCount(a, b Entry) int { return cmp.Compare(b.Count, a.Count) }

func logRatio(part, whole float64) float32 {
	if part == whole {
		return 0
	}
	return float32(math.Log10(part / whole))
}
