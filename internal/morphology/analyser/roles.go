package analyser

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A role is the kind of a reading's base, and whether it has the article or which person its pronoun is.
type role uint8

// person is what closes a base.
type person uint8

const (
	open person = iota
	definite
	me
	us
	you
	them
	persons
)

func (r role) person() person { return person(r-1) % persons }

func roleOf(r *clitic.Reading, kind paradigm.Kind) role {
	p := them
	switch {
	case r.Article:
		p = definite
	case r.Pronoun == "":
		p = open
	case r.Pronoun == "نا":
		p = us
	case strings.Contains("يىن", arabic.First(r.Pronoun, 1)):
		p = me
	case strings.Contains("كجچ", arabic.First(r.Pronoun, 1)):
		p = you
	}
	if kind == paradigm.BoundDual {
		kind = paradigm.Bound
	}
	return 1 + role(kind)*role(persons) + role(p)
}

// shape returns the shape of reading i, with its role.
func (e *evidence) shape(i int) shape {
	s := shapeOf(&e.readings[i])
	if len(e.expected) > 0 {
		s.role = roleOf(&e.readings[i], e.expected[i].Class.Kind())
	}
	return s
}

// isPersonal reports whether the word is surely of the first or the second person.
func (e *evidence) isPersonal() bool {
	switch strings.TrimPrefix(e.word, e.readings[e.best].Conj) {
	case "أنا", "انا", "نحن", "أنت", "انت", "أنتم", "يا", "لي", "كنت":
		return true
	}
	best, sure := e.clearlyExpected()
	p := e.shape(best).role.person()
	return sure && (e.expected[best].Class.Has(paradigm.Personal) || me <= p && p <= you)
}

// side is whether a pronoun is a possessor or an object, as far as the paradigms tell.
type side uint8

const (
	eitherSide side = iota
	possessorSide
	objectSide
)

func sideOf(r *clitic.Reading, kind paradigm.Kind) side {
	switch {
	case kind.IsVerb(), kind == paradigm.Preposition:
		return objectSide
	case kind.IsNominal() && kind != paradigm.Participle:
		return possessorSide
	case kind == paradigm.Governor && inflect.ClassOf(arabic.Key(r.Base)) == inflect.Inna:
		return objectSide
	}
	return eitherSide
}

// side returns the side of reading i's pronoun, unless a sense that is not much rarer has another.
func (e *evidence) side(i int) side {
	const rarer = 3 * wordstats.Octave
	r := &e.readings[i]
	if len(e.expected) == 0 || r.Pronoun == "" {
		return eitherSide
	}
	likeliest := sideOf(r, e.expected[i].Class.Kind())
	for _, s := range e.senses {
		if s.reading == i && s.Level > e.expected[i].Level-rarer && sideOf(r, s.Class.Kind()) != likeliest {
			return eitherSide
		}
	}
	return likeliest
}
