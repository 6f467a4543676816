package detok

import "strings"

// caseCue returns what grammar says for the genitive's seat of hamza in a form of slots[i], in log10.
// An n-gram model of whole words cannot learn that, since it does not see words by class.
func caseCue(slots []slot, i int, surface string) float32 {
	const weight = 2 // set on held-out news and Wikipedia text
	// Before ي the seat is the same in every case.
	if strings.Contains(slots[i].tokens, "اء +") && strings.Contains(surface, "ائ") &&
		!strings.HasSuffix(surface, "ئي") {
		return weight * genitive(slots, i)
	}
	return 0
}

// genitive is 1 if slots[i] must be in the genitive, -1 if it cannot be, and 0 if that is not known.
func genitive(slots []slot, i int) float32 {
	switch tokens := slots[i].tokens; {
	case strings.Contains(tokens, "+ "):
		return 0 // a preposition is in the table's counts, and a conjunction hides the case
	case i == 0:
		return -1
	}
	switch before := slots[i-1]; {
	case governsGenitive().MatchString(before.surface):
		return 1
	case closesPhrase().MatchString(before.surface), strings.Contains(before.tokens, " +"):
		return -1
	}
	return 0
}

var (
	governsGenitive = lazyOneOf(prepositionPatterns + " خلال عبر رغم بسبب منذ [أا]ثناء عقب كل بعض [أا]حد جميع")
	// closesPhrase are words that no noun can be annexed to: definite nouns, plural verbs and particles.
	closesPhrase = lazyOneOf("([بك]?ال|لل)...+ ...+(ون|وا) [يس]*تم [أإا]ن لكن كان")
)
