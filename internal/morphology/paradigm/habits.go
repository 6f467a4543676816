package paradigm

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
)

// A word makes one choice in each facet, and its class has a habit for each choice. Stored tables depend on the order
// of the facets and of their choices.
const (
	questionFacet = iota
	conjFacet
	frontFacet // the particle and the article
	pronounFacet
	tailFacet
	negationFacet
	spellingFacet
	facets

	maxChoices = 24
)

type choices [facets]uint8

// unasked is the choice in a facet that others have settled, as the article does the pronoun. It costs nothing.
const unasked = maxChoices - 1

// The last of each list stands for whatever else a treebank has taught the grammar.
var (
	conjunctions = []string{"", "و", "ف"}
	particles    = []string{"", "ب", "ل", "ك", "س", "ح", "ه", "ع", "د", "يا", "?"}
	pronouns     = []string{"", "ه", "ها", "هم", "هما", "هن", "ك", "كم", "كما", "كن", "ي", "ني", "نا", "و", "كي", "?"}
)

// The choices of tailFacet.
const (
	noTail = iota
	secondObject
	dative
)

// The choices of negationFacet: a negation before the base, and ش after it.
const (
	affirmed = iota
	negatedBefore
	negatedAround
	negatedAfter
	negatedByLetter // م without ش, or before an alif that more likely belongs to ما
)

func choiceAmong(forms []string, form string) uint8 {
	if i := slices.Index(forms, form); i >= 0 {
		return uint8(i)
	}
	return uint8(len(forms) - 1)
}

// PronounChoice numbers a pronoun, with one number for its spellings and for those that are used alike.
func PronounChoice(pronoun string) uint8 {
	switch pronoun {
	case "":
		return 0
	case "ى":
		pronoun = "ي"
	case "نى":
		pronoun = "ني"
	case "كى", "كو", "كوا", "ج", "چ":
		pronoun = "كي"
	case "هو":
		pronoun = "و"
	}
	return choiceAmong(pronouns, pronoun)
}

// choicesOf returns the form that a reading's clitics are attached to, and its choices but for the spelling.
func choicesOf(r *clitic.Reading) (form string, c choices) {
	form, particle := r.Base, r.Particle
	if form == "" {
		form, particle = particle, "" // له is the preposition with a pronoun
	}
	c[conjFacet] = choiceAmong(conjunctions, r.Conj)
	c[frontFacet] = 2 * choiceAmong(particles, particle)
	c[pronounFacet] = PronounChoice(r.Pronoun)
	if r.Article {
		c[frontFacet]++
		c[pronounFacet] = unasked
	}
	if r.IsExtended() {
		c.extend(r)
	}
	return form, c
}

func (c *choices) extend(r *clitic.Reading) {
	if r.Question {
		c[questionFacet] = 1
	}
	switch {
	case clitic.IsSecondObject(r.Tail):
		c[tailFacet] = secondObject
	case strings.HasPrefix(r.Tail, clitic.Dative):
		c[tailFacet] = dative
	}
	switch after := strings.HasSuffix(r.Tail, clitic.Negative); {
	case r.Negation == "م" && (!after || r.Particle == "" && strings.HasPrefix(r.Base, "ا")):
		c[negationFacet] = negatedByLetter
	case r.Negation != "" && after:
		c[negationFacet] = negatedAround
	case r.Negation != "":
		c[negationFacet] = negatedBefore
	case after:
		c[negationFacet] = negatedAfter
	}
}

func (c choices) hasPronoun() bool { return c[pronounFacet] != 0 && c[pronounFacet] != unasked }

// habits gives each choice of each class a probability.
type habits [classes][facets][maxChoices]float64

func (h *habits) probability(class Class, c choices) float64 {
	p := 1.0
	for facet, choice := range c {
		p *= h[class][facet][choice]
	}
	return p
}

// pronounShare returns the share of a lexeme's occurrences that have a pronoun.
func (h *habits) pronounShare(forms []form) (share float64) {
	for _, f := range forms {
		indefinite := 0.0
		for choice := 0; choice < unasked; choice += 2 {
			indefinite += h[f.class][frontFacet][choice]
		}
		share += float64(f.share * indefinite * (1 - h[f.class][pronounFacet][0]))
	}
	return share
}

// normalise turns weights into probabilities.
func (h *habits) normalise() {
	for class := range h {
		for facet := range h[class] {
			weights, sum := h[class][facet][:unasked], 0.0
			for _, weight := range weights {
				sum += weight
			}
			for choice := range weights {
				weights[choice] /= max(sum, 1e-30)
			}
			h[class][facet][unasked] = 1
		}
	}
}
