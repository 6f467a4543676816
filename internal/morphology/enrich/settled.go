package enrich

import (
	"bytes"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// settle drops the spellings that a dictionary would not list, however many writers use them.
func (w *Word) settle(e *evidence) {
	const knownCount = 10 // from this count on, the corpus's spelling outweighs the writer's and the patterns
	base, known := e.reading.Base, e.used[0].level.Count() >= knownCount
	switch {
	case needsHamza(&e.reading):
		w.requireHamza(e, known)
	case isAlwaysBare(base), !known && !w.written.hasHamza() && hasSureWasla(base):
		w.add(e, w.written.withAlif(e.procliticAlifs(), bareAlif), 0)
		w.drop(func(o option) bool { return o.first() != 'ا' })
	}
	w.verb = mayBeFirstPerson(&e.reading)
	if w.verb {
		w.allowFirstPerson(e)
	}
	if strings.HasSuffix(e.reduced, "اي") { // a long ā cannot follow another
		w.add(e, w.written&hamzas, 0)
		w.drop(func(o option) bool { return bytes.HasSuffix(o.text, []byte("اى")) })
	}
	if known && !e.hasLists && hasOneMeaning(base) {
		if usual := w.usualHamza(); usual != nil {
			kept := usual.variant & hamzas
			w.drop(func(o option) bool { return o.variant&hamzas != kept })
		}
	}
}

// requireHamza drops the spellings that leave the base's first alif bare. What looks like a proclitic may be
// the start of a name, as in واشبورن or آلام, so there the corpus must agree. After the article,
// a long, rare word is given the hamza unless its writer is careful.
func (w *Word) requireHamza(e *evidence, known bool) {
	const longBase = 6
	switch {
	case w.bare:
		w.add(e, e.guess.bestWithHamza(0), 0)
	case e.hasLists && e.reading.Article && !known && arabic.Len(e.reading.Base) >= longBase:
		if w.usual().first() == 'ا' {
			w.favour(e, e.guess.bestWithHamza(e.procliticAlifs()))
		}
		return
	case e.used[0].level == 0 || w.usualHamza() == nil:
		return
	}
	w.drop(func(o option) bool { return !o.variant.firstAlifs(e.procliticAlifs() + 1).hasHamza() })
}

// allowFirstPerson offers أحتاج for احتاج even if the corpus lacks it, since print seldom uses the first person.
func (w *Word) allowFirstPerson(e *evidence) {
	const rarer = 4 // in nats
	if usual := w.options[0]; usual.first() == 'ا' {
		o := w.add(e, usual.variant|hamzaAbove, 0)
		o.score = max(o.score, usual.score-rarer)
	}
}

// favour makes a variant the likeliest, but by too little to overrule a careful writer.
func (w *Word) favour(e *evidence, v variant) *option {
	const lead = 2 // in nats
	top := w.usual().score
	o := w.add(e, v, 0)
	o.score = top + lead
	return o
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
		top = max(top, o.score)
		if o.first() != 'ا' && (usual == nil || o.score > usual.score) {
			usual = o
		}
	}
	if usual == nil || usual.score < top-seldom {
		return nil
	}
	return usual
}

// hasOneMeaning reports whether a reduced base is the same word however its first alif is written,
// as إفريقيا and أفريقيا are. That holds for long stems, most of them loans, outside the few patterns
// that a hamza tells apart: أحداث and إحداث, أعتقد and اعتقد, أستخدم and استخدم, ألفريد and الفريد.
func hasOneMeaning(base string) bool {
	letters := []rune(inflect.LightStem(base))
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
