package spelling

import (
	"bytes"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/morph"
)

// settle drops the spellings that a dictionary would not list, however many writers use them.
func (w *Word) settle(e *evidence) {
	const knownCount = 10 // the sightings from which the corpus knows a word better than a writer or a pattern does
	base, known := e.reading.Base, e.used[0].level.Count() >= knownCount
	switch {
	case w.bare && (strings.HasPrefix(base, "او") || strings.HasPrefix(base, "اي")):
		w.add(e, e.guess.bestWithHamza(), 0)
		w.drop(func(o option) bool { return o.first() == 'ا' })
	case isAlwaysBare(base), !known && w.written&hamzas == 0 && hasSureWasla(base):
		w.add(e, w.written&^(3<<(2*e.procliticAlifs())), 0)
		w.drop(func(o option) bool { return o.first() != 'ا' })
	}
	if strings.HasSuffix(e.reduced, "اي") { // a long ā cannot follow another
		w.add(e, w.written&hamzas, 0)
		w.drop(func(o option) bool { return bytes.HasSuffix(o.text, []byte("اى")) })
	}
	if known && hasOneMeaning(base) {
		if usual := w.usualHamza(); usual != nil {
			kept := usual.variant & hamzas
			w.drop(func(o option) bool { return o.variant&hamzas != kept })
		}
	}
}

// drop removes options, unless none would be left.
func (w *Word) drop(wrong func(option) bool) {
	if slices.ContainsFunc(w.options, func(o option) bool { return !wrong(o) }) {
		w.options = slices.DeleteFunc(w.options, wrong)
	}
}

// usualHamza returns the best option with a hamza on its first alif, or nil if the word seldom has one.
func (w *Word) usualHamza() (usual *option) {
	const seldom = 1.4 // in nats; writers leave hamzas out far more often than they add them
	top := w.options[0].score
	for i := range w.options {
		o := &w.options[i]
		if top = max(top, o.score); o.first() != 'ا' && (usual == nil || o.score > usual.score) {
			usual = o
		}
	}
	if usual == nil || usual.score < top-seldom {
		return nil
	}
	return usual
}

// isAlwaysBare lists the reduced bases that are often given a hamza, and that hasWasla misses.
func isAlwaysBare(base string) bool {
	switch base {
	case "اثنين", "اثنان", "اثنتين", "اثنتان", "ادعاء", "ادعاءات", "امراة":
		return true
	}
	return false
}

// hasWasla reports whether a reduced base starts with an alif that never carries
// hamza, however often writers give it one: that of ابن, of اسم, and of the verbal
// nouns of forms VII, VIII and X. Some names look like those: أنطوان.
func hasWasla(base string) bool {
	stem := morph.LightStem(base)
	if stem == "ابن" || stem == "اسم" && len(base) == len(stem) {
		return true
	}
	letters, n := []rune(stem), arabic.Len(stem)
	if n < 6 || letters[0] != 'ا' || letters[n-2] != 'ا' || strings.Count(stem, "ا") != 2 {
		return false
	}
	return n == 6 && (letters[1] == 'ن' || letters[2] == 'ت') || n == 7 && strings.HasPrefix(stem, "است")
}

// hasSureWasla keeps to forms VIII and X, whose ت few names have.
func hasSureWasla(base string) bool {
	return hasWasla(base) && strings.HasSuffix(arabic.First(base, 3), "ت")
}

// hasOneMeaning reports whether a reduced base is the same word however its first alif is written,
// as إفريقيا and أفريقيا are. That holds for long stems, most of them loans, outside the few patterns
// that a hamza tells apart: أحداث and إحداث, أعتقد and اعتقد, أستخدم and استخدم, ألفريد and الفريد.
func hasOneMeaning(base string) bool {
	letters := []rune(morph.LightStem(base))
	switch n := len(letters); {
	case n < 5 || letters[0] != 'ا' || n < 7 && letters[1] == 'ل':
		return false
	case n == 5:
		return letters[3] != 'ا' && letters[1] != 'ن' && !strings.ContainsRune("تطد", letters[2])
	case n == 6:
		return letters[1] != 'س' || letters[2] != 'ت' || letters[3] == 'و'
	}
	return true
}
