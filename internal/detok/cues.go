package detok

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/arabic"
)

// An n-gram model of whole words sees neither far nor by class. Cues make up for that where grammar
// decides a spelling. They are in the model's unit, log10, and were set on held-out news and Wikipedia text.
const (
	caseCue     = 2   // for or against the genitive's seat of hamza
	analyserCue = 0.5 // for the analyser's spelling, when enriching jointly
	annaCue     = 1.5 // more for its أن or إن, which depend on words out of an n-gram's reach
)

// cue returns what the grammar of the line says for a form of slots[i].
func cue(slots []slot, i int, surface string) (score float32) {
	if surface == slots[i].analysed {
		score += analyserCue
		if isAnna(surface) {
			score += annaCue
		}
	}
	// Before ي the seat is the same in every case.
	if strings.Contains(slots[i].tokens, "اء +") && strings.Contains(surface, "ائ") && !strings.HasSuffix(surface, "ئي") {
		score += caseCue * genitive(slots, i)
	}
	return score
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
	anna         = lazyOneOf("[أإا]ن(|ه|ها|هم|هما|هن|ك|كم|ي|ني|نا)")
)

func isAnna(word string) bool { return len(word) <= 6*arabic.LetterSize && anna().MatchString(word) }
