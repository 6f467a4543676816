package paradigm

import (
	"strconv"
	"strings"
)

// The habits that estimation starts from, in percent and model-written. What is not listed cannot occur.

const (
	nominalFront = "- 45 ال 40 ب 4 بال 2 ل 4 لال 3 ك .4 كال .3"
	boundFront   = "- 85 ب 6 ل 8 ك .5"
	possessors   = "ه 7 ها 5 هم 2 هما .3 هن .1 ك 1 كم .3 كما .02 كن .01 ي 1.5 نا 1"
	objects      = "ه 7 ها 5 هم 1.5 هما .2 هن .1 ك 1 كم .3 كما .02 كن .01 ني 1.2 نا .8"

	spokenFront      = " ع .1 عال .8 هال .8 يا .5"
	spokenPossessors = " ي 7 ك 5 كم .8 نا 1.5 و .7 كي .5"
	spokenObjects    = " ني 4 ك 5 كم .8 نا 1 و .7 كي .6"
)

// A prior has the weights of a kind's particles and pronouns, and what a dialect adds to them.
type prior struct{ front, pronoun, spokenFront, spokenPronoun string }

var priors = [kinds]prior{
	Noun:        {nominalFront, "- 80 " + possessors, spokenFront, spokenPossessors},
	Adjective:   {"- 52 ال 44 ب .7 بال .6 ل .8 لال .8 ك .1 كال .1", "- 1500 " + possessors, " يا .5 عال .2", " ي 9"},
	Nisba:       {"- 35 ال 64 ب .1 بال .2 ل .1 لال .4 ك .03 كال .03", "- 20000 " + possessors, " عال .1", ""},
	Participle:  {"- 95 ال 3", "- 130 " + objects, "", spokenObjects},
	Unbound:     {nominalFront, "- 1", spokenFront, ""},
	Bound:       {boundFront, "- 25 " + possessors, "", ""},
	BoundDual:   {boundFront, "- 25 " + possessors, "", ""},
	Accusative:  {"- 99 ل .05", "- 1", "", ""},
	Name:        {"- 90 ال 3 ب 2.5 بال .3 ل 3 لال .3 ك .2", "- 1", " يا 1", ""},
	Perfect:     {"- 99 ل .6", "- 85 " + objects, "", spokenObjects},
	PerfectWe:   {"- 99 ل 1.5", "- 70 " + objects, "", " ك 3 و .5"},
	Imperfect:   {"- 90 ل 6 س 3", "- 85 " + objects, " ب 32 ح 4 ه 6 د .5", spokenObjects},
	Elided:      {"", "- 70 " + objects, "ب 70 ح 10 ه 20", spokenObjects},
	Energetic:   {"- 40 ل 60", "- 40 " + objects, "", ""},
	Imperative:  {"- 1", "- 70 ني 5 نا 2 ه 7 ها 5 هم 2 هما .2 هن .1", "", " ني 8 و .7"},
	Preposition: {"- 99 ل .2", "- 75 " + possessors, "", spokenPossessors},
	Governor:    {"- 85 ب 6 ل 8 ك .5", "- 65 ني .7 " + possessors, "", spokenPossessors},
	Particle:    {"- 99 ل .3 ب .02", "- 1", "", ""},
	Pronoun:     {"- 90 ب 4 ل 4 ك .5", "- 1", " ع .1", ""},
}

// weights yields the pairs of a list such as "ه 7 ها 5", in which - stands for nothing.
func weights(list string, visit func(form string, weight float64)) {
	fields := strings.Fields(list)
	for i := 0; i < len(fields); i += 2 {
		weight, _ := strconv.ParseFloat(fields[i+1], 64) // the lists are constants
		visit(strings.TrimPrefix(fields[i], "-"), weight)
	}
}

func priorHabits(spoken bool) *habits {
	h := new(habits)
	for class := range h {
		if kind := Class(class).Kind(); kind != Unlisted && kind < kinds {
			setPrior(&h[class], Class(class), spoken)
		}
	}
	h.normalise()
	return h
}

func setPrior(h *[facets][maxChoices]float64, class Class, spoken bool) {
	kind := class.Kind()
	p := priors[kind]
	if spoken {
		p.front, p.pronoun = p.front+p.spokenFront, p.pronoun+p.spokenPronoun
	}
	weights(p.front, func(front string, weight float64) {
		particle, definite := strings.CutSuffix(front, "ال")
		choice := 2 * choiceAmong(particles, particle)
		if definite {
			choice++
		}
		h[frontFacet][choice] += weight
	})
	weights(p.pronoun, func(pronoun string, weight float64) { h[pronounFacet][PronounChoice(pronoun)] += weight })
	if kind.IsVerb() && !class.Has(Transitive) {
		h[pronounFacet][0] *= 40 // the lists miss some objects
	}
	copy(h[questionFacet][:], []float64{100, questionWeight(kind)})
	copy(h[conjFacet][:], []float64{85, 12, 1})
	if kind.IsVerb() || kind == Particle {
		copy(h[conjFacet][:], []float64{68, 22, 8})
	}
	h[tailFacet][noTail], h[negationFacet][affirmed] = 100, 100
	switch {
	case class.Has(Ditransitive):
		h[tailFacet][secondObject] = 2
	case class.Has(Transitive):
		h[tailFacet][secondObject] = .1
	}
	copy(h[spellingFacet][:], carefulSpelling[:])
	if spoken {
		setSpokenPrior(h, kind)
	}
}

func questionWeight(kind Kind) float64 {
	switch kind {
	case Imperfect, Particle:
		return .3
	case Perfect, PerfectWe, Pronoun:
		return .03
	case Noun, Accusative, Preposition:
		return .003
	default:
		return 0
	}
}

func setSpokenPrior(h *[facets][maxChoices]float64, kind Kind) {
	copy(h[spellingFacet][:], carelessSpelling[:])
	h[questionFacet][1] /= 10
	if kind.IsVerb() || kind == Participle {
		h[tailFacet][dative] = 4
	}
	if kind.IsVerb() && kind != Imperative || kind == Preposition {
		h[negationFacet][negatedBefore] = 3
		h[negationFacet][negatedAround] = 3
		h[negationFacet][negatedAfter] = .6
		h[negationFacet][negatedByLetter] = .05
	}
}
