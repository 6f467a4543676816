// Package vowels tells which readings of a word its diacritics rule out. A letter without marks rules nothing out,
// except in a word that is fully vowelled.
package vowels

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// marks is the diacritics of one letter.
type marks uint8

const (
	fatha marks = 1 << iota
	damma
	kasra
	sukun
	nunation
	shadda
)

var marksByRune = map[rune]marks{
	'\u064b': nunation, '\u064c': nunation, '\u064d': nunation,
	'\u064e': fatha, '\u064f': damma, '\u0650': kasra, '\u0651': shadda, '\u0652': sukun,
}

// fits reports whether the letter's vowel is one of those allowed, or is not written.
func (m marks) fits(allowed marks) bool { return m&^shadda == 0 || m&allowed != 0 }

func (m marks) has(mark marks) bool { return m&mark != 0 }

// Word has the marks of each letter of a word. It is nil if there are none.
type Word []marks

// Of returns the marks of a token that is a word once they are stripped.
func Of(token string) (w Word) {
	var seen marks
	for _, r := range token {
		if !arabic.IsMark(r) {
			w = append(w, 0)
		} else if len(w) > 0 {
			w[len(w)-1] |= marksByRune[r]
			seen |= marksByRune[r]
		}
	}
	if seen == 0 {
		return nil
	}
	return w
}

// isFull reports whether the writer vowelled the whole word, and not just a letter that was in doubt.
func (w Word) isFull() bool {
	marked := 0
	for _, m := range w {
		if m != 0 {
			marked++
		}
	}
	return marked >= 2 && 2*marked >= len(w)
}

func (w Word) isNunated() bool { return (w[len(w)-1] | w[max(len(w)-2, 0)]).has(nunation) }

// pronounAt returns the place of a reading's first enclitic letter.
func (w Word) pronounAt(r *clitic.Reading) int {
	return len(w) - arabic.Len(r.Host) + arabic.Len(r.Bound())
}

// Allows reports whether the marks fit a reading's clitics.
func (w Word) Allows(r *clitic.Reading) bool {
	if w == nil {
		return true
	}
	if w.isNunated() && (r.Article || r.Pronoun != "") {
		return false
	}
	return w.allowsProclitics(r) && (r.Pronoun == "" || w.allowsPronoun(r))
}

func (w Word) allowsProclitics(r *clitic.Reading) bool {
	at, fit := 0, true
	take := func(form string, allowed marks) {
		fit = fit && (form == "" || w[at].fits(allowed))
		at += arabic.Len(form)
	}
	if r.Question {
		take(clitic.Question, fatha)
	}
	take(r.Conj, fatha)
	take(r.Negation, fatha)
	switch {
	case r.Particle == "ب":
		take(r.Particle, kasra)
	case r.Particle == "ل" && r.Conj != "":
		take(r.Particle, kasra|fatha|sukun) // وَلْيكتب
	case r.Particle == "ل":
		take(r.Particle, kasra|fatha)
	default:
		take(r.Particle, fatha)
	}
	switch {
	case !fit:
		return false
	case r.Article && r.Rule != clitic.SharedLam:
		return w.allowsArticle(r.Base)
	case at == 0 || r.Base == "" || r.Rule == clitic.SharedLam:
		return true
	}
	return !w[at].has(shadda) && (!w[at].has(sukun) || mayStartWithSukun(r.Base))
}

// mayStartWithSukun holds for the words that lose their first vowel after a proclitic: وَهْوَ, فَأْتِ.
func mayStartWithSukun(base string) bool {
	return base == "هو" || base == "هي" || strings.HasPrefix(base, "أ")
}

// allowsArticle looks at the lam, which has a vowel only before a silent alif, and is silent before a sun letter.
func (w Word) allowsArticle(base string) bool {
	lam, first := w[len(w)-arabic.Len(base)-1], arabic.First(base, 1)
	if strings.Contains("تثدذرزسشصضطظن", first) {
		return lam == 0
	}
	return first == "ا" || lam.fits(sukun)
}

func (w Word) allowsPronoun(r *clitic.Reading) bool {
	at := w.pronounAt(r)
	first, last := w[at], w[at+arabic.Len(r.Pronoun)-1]
	var before marks
	if at > 0 {
		before = w[at-1]
	}
	switch r.Pronoun {
	case "ي":
		if first.has(shadda) { // يدَيّ and عليّ, but not مصرِيّ
			return before.has(fatha) || r.Rule == clitic.Preposition
		}
		return before.fits(kasra) && first.fits(fatha|sukun) || r.Rule == clitic.Preposition
	case "ني":
		return first.fits(kasra) && !last.has(shadda) && last.fits(fatha|sukun)
	case "نا":
		return first.fits(fatha)
	case "ه":
		return first.fits(damma|kasra|sukun) && !first.has(shadda)
	case "ها":
		return first.fits(fatha) && !first.has(shadda)
	case "ك":
		return first.fits(fatha|kasra|sukun) && !first.has(shadda)
	case "هم", "هما", "هن":
		return first.fits(damma|kasra) && (r.Pronoun != "هم" || !last.has(fatha|shadda))
	case "كم", "كما", "كن":
		return first.fits(damma) && (r.Pronoun != "كم" || !last.has(fatha|shadda))
	}
	return true
}

// AllowsKind reports whether the marks fit a reading whose base is of some kind.
func (w Word) AllowsKind(r *clitic.Reading, kind paradigm.Kind) bool {
	if w == nil || arabic.Len(r.Base) < 2 || r.Rule == clitic.SharedLam {
		return true
	}
	end := w.pronounAt(r) // of the base
	switch {
	case kind.IsVerb() && w.isNunated():
		return false
	case kind == paradigm.Nisba:
		return w[end-1].has(shadda) || !w.isFull()
	case kind == paradigm.BoundDual:
		return w[end-2].fits(fatha)
	case kind == paradigm.Accusative:
		return w.isNunated() || !w[end-2].has(fatha)
	case kind == paradigm.PerfectWe:
		return end < 3 || w[end-2].has(shadda) || w[end-3].fits(sukun)
	case r.Pronoun == "" && kind.IsVerb() && strings.HasSuffix(r.Base, "ي"):
		return !w[end-1].has(shadda)
	case r.Pronoun == "" && strings.HasSuffix(r.Base, "تم"):
		return true
	}
	return !w[end-1].has(sukun) || mayEndInSukun(r.Base, kind)
}

// mayEndInSukun tells دَعْنا and كتبَتْه, which have a pronoun, from كتبْنا, which has none, and فقدْ from فقدَ.
func mayEndInSukun(base string, kind paradigm.Kind) bool {
	last := arabic.Last(base, 1)
	if strings.Contains("اوىي", last) {
		return true
	}
	return !kind.IsNominal() && (kind != paradigm.Perfect || last == "ت")
}
