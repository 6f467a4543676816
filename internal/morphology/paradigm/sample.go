package paradigm

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
)

// Sample returns n readings that the estimate makes up, without their hosts. They are the same on every run.
func (e *Estimate) Sample(n int) []clitic.Reading {
	const flattening = 0.75 // gives the rarer lexemes a larger share, since the frequent ones are soon learnt
	random := rand.New(rand.NewPCG(1, 2))
	cumulative, total := make([]float64, len(e.lexemes)), 0.0
	for i, x := range e.lexemes {
		if len(x.forms) > 0 {
			total += math.Pow(x.count, flattening)
		}
		cumulative[i] = total
	}
	readings := make([]clitic.Reading, n)
	for i := range readings {
		drawn, _ := slices.BinarySearch(cumulative, random.Float64()*total)
		forms := e.lexemes[drawn].forms
		f := forms[draw(random, len(forms), func(i int) float64 { return forms[i].share })]
		var c choices
		for facet := range c {
			c[facet] = uint8(draw(random, unasked, func(i int) float64 { return e.habits[f.class][facet][i] }))
		}
		readings[i] = c.reading(f.spelling, random)
	}
	return readings
}

// draw returns one of n outcomes, whose probabilities sum to 1.
func draw(random *rand.Rand, n int, probability func(int) float64) int {
	rest := random.Float64()
	for i := range n {
		rest -= probability(i)
		if rest < 0 {
			return i
		}
	}
	return 0
}

// reading is the inverse of choicesOf. It picks at random what the choices leave open.
func (c choices) reading(form string, random *rand.Rand) clitic.Reading {
	oneOf := func(list string) string {
		forms := strings.Fields(list)
		return forms[random.IntN(len(forms))]
	}
	r := clitic.Reading{
		Question: c[questionFacet] != 0, Conj: conjunctions[c[conjFacet]],
		Particle: particles[c[frontFacet]/2], Article: c[frontFacet]%2 != 0, Base: form,
	}
	if r.Article {
		return r
	}
	r.Pronoun = pronouns[c[pronounFacet]]
	if r.Pronoun == "كي" {
		r.Pronoun = oneOf("كي كو ج ج")
	}
	if c[tailFacet] == dative {
		r.Tail = clitic.Dative + "+" + oneOf("ي ي ي ك ك ك ه ه و ها هم نا كم ج")
	}
	switch c[negationFacet] {
	case negatedBefore:
		r.Negation = oneOf("ما ما ما لا")
	case negatedAround:
		r.Negation, r.Tail = oneOf("ما م م"), r.Tail+clitic.Negative
		if r.Particle == "" && strings.HasPrefix(form, "ا") {
			r.Negation = "ما"
		}
	case negatedAfter:
		r.Tail += clitic.Negative
	}
	return r
}
