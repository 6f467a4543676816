package detok

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A form is one way to write a word.
type form struct {
	surface string
	logProb float32 // log10, given the word's tokens
	doubt   float32 // log10, what the speller holds against it in the line at hand
}

// tableWeight scales the table's log probabilities against the language model's. The model has
// learned how frequent each form is too, so a weight of 1 would count that twice.
const tableWeight = 0.3

// prior is the form's score before the language model is asked.
func (f form) prior() float32 { return tableWeight*f.logProb - f.doubt }

// A table gives the forms that were seen for a word's tokens, the most frequent first.
//
// A lookup's time is that of its cache misses. So the few words that make up most of any text have a
// map of their own, which stays in the cache, and a simple word that was only ever concatenated is in neither.
type table struct {
	frequent, rare map[string][]form
	complete       bool // whether those simple words are kept too
	hasSimple      bool // whether any simple word has an entry
}

// frequentShare is the share of the training text above which a word is frequent.
const frequentShare = 4e-6

// rarestShare is the least share of its best form's count that a form needs. Rarer ones are
// misspellings or slips of the analyser: they would cost a search at each use and seldom win it.
const rarestShare = 0.02

// newTable indexes the entries of o.
func newTable(o *Options) *table {
	t := &table{frequent: map[string][]form{}, rare: map[string][]form{}}
	// Having been seen spares a word a guess under joint enrichment, and staying segmented under T.
	t.complete = o.Enrichment == Joint || o.Method == TableOnly
	var words float64
	for _, e := range o.Entries {
		words += float64(e.Count)
	}
	all := make([]form, 0, len(o.Entries))
	for group, total := range Groups(o.Entries) {
		tokens, start := group[0].Segmented, len(all)
		if o.Expected != nil && !o.Expected[tokens] {
			continue
		}
		w, _ := nextWord(o.Scheme, tokens)
		if prefix, simple := w.simplePrefix(); simple {
			if !t.complete && len(group) == 1 && group[0].Surface == prefix+w.base {
				continue
			}
			t.hasSimple = true
		}
		all = appendForms(all, group, total, o.reducedOutput())
		forms := all[start:]
		if float64(total) < frequentShare*words {
			t.rare[tokens] = forms
		} else {
			t.frequent[strings.Clone(tokens)] = cloneForms(forms)
		}
	}
	return t
}

// cloneForms moves forms next to the others that are cloned, and so into the same cache lines.
func cloneForms(forms []form) []form {
	forms = slices.Clone(forms)
	for i := range forms {
		forms[i].surface = strings.Clone(forms[i].surface)
	}
	return forms
}

func (t *table) lookup(tokens string) []form {
	if forms, ok := t.frequent[tokens]; ok {
		return forms
	}
	return t.rare[tokens]
}

// appendForms ranks the entries of one segmented form. For reduced output, those that reduce alike count as one.
func appendForms(forms []form, group []Entry, total int64, reducedOutput bool) []form {
	if len(group) > 1 {
		group = slices.SortedStableFunc(slices.Values(group), ByFallingCount)
		if reducedOutput {
			group = mergeSpellings(group)
		}
	}
	for _, e := range group {
		if float64(e.Count) >= rarestShare*float64(group[0].Count) {
			forms = append(forms, form{surface: e.Surface, logProb: logRatio(float64(e.Count), float64(total))})
		}
	}
	return forms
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
