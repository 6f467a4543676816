package paradigm

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Nominal is a noun or an adjective.
type Nominal struct {
	Form  string // the singular, or a broken plural
	Lemma string // empty if it is not known
	Kind  Kind   // Noun, Adjective, Nisba or Participle
}

// AddNominal adds a noun or an adjective with its sound duals and plurals.
func (l *List) AddNominal(n Nominal) {
	family, singular := n.Kind, l.lexeme(n.Form, n.Kind, n.Lemma)
	if family == Nisba {
		family = Adjective
	}
	singular.add(n.Form, Class(n.Kind), 1)
	stem, feminine := strings.CutSuffix(n.Form, "ة")
	declines := !feminine && !strings.HasSuffix(stem, "اء") && !strings.Contains("اىأ", arabic.Last(stem, 1))
	if declines {
		singular.add(stem+"ا", Class(Accusative), .1)
	}
	if declines && family != Noun {
		singular.add(stem+"ة", Class(family), .9)
	}
	if family == Participle {
		singular.add(stem+"ين", Class(Participle), .3)
		singular.add(stem+"ا", Class(Participle), .1) // the feminine before a pronoun: عايزاك
	}
	if n.Lemma != "" && n.Lemma != n.Form || !feminine && !declines {
		return
	}
	derived := func(head string, family Kind) *lexeme {
		x := l.lexeme(head, family, n.Lemma)
		x.parent = singular
		return x
	}
	derived(stem+"ات", Noun).add(stem+"ات", Class(Noun), 1)
	if feminine || family != Noun {
		addNumber(derived(stem+"تان", Unbound), stem+"ت", "ا")
	}
	if !feminine {
		addNumber(derived(stem+"ان", Unbound), stem, "ا")
		if n.Kind != Nisba {
			stem = strings.TrimSuffix(stem, "ي") // محامون
		}
		addNumber(derived(stem+"ون", Unbound), stem, "و")
	}
}

// addNumber adds the dual or the masculine plural, given the vowel of its nominative.
func addNumber(x *lexeme, stem, nominative string) {
	x.add(stem+nominative+"ن", Class(Unbound), .28)
	x.add(stem+"ين", Class(Unbound), .55)
	bound := Class(Bound)
	if nominative == "ا" {
		bound = Class(BoundDual)
	}
	x.add(stem+nominative, bound, .04)
	x.add(stem+"ي", bound, .13)
}
