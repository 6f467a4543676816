package enrich

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// IsInna reports whether a word is أن or إن in any spelling, with or without clitics.
func IsInna(word string) bool {
	for _, proclitics := range [...]string{"وف", "بل"} {
		if first := arabic.First(word, 1); strings.Contains(proclitics, first) {
			word = word[len(first):]
		}
	}
	switch arabic.First(word, 2) {
	case "ان", "أن", "إن", "آن":
		return slices.Contains(innaEndings, word[len("ان"):])
	}
	return false
}

var innaEndings = []string{"", "ه", "ها", "هم", "هما", "هن", "ك", "كم", "ي", "ني", "نا"}

// followsSaying reports whether line[i] is the first form of أن or إن after a form of قال.
func followsSaying(line []*Word, i int) bool { return saying(line, i) >= 0 }

const sayingReach = 40 // a speaker's titles can be long

// saying returns the place of the verb that followsSaying looks for, or -1.
func saying(line []*Word, i int) int {
	for j := i - 1; j >= max(0, i-sayingReach) && line[i].inna && !line[j].inna && line[j].role != stops; j-- {
		if line[j].role == says {
			return j
		}
	}
	return -1
}

// mistakesAnna reports whether line[i] is written أن where the grammar demands إن. Even careful writers do that.
func mistakesAnna(line []*Word, i int) bool {
	verb := saying(line, i)
	if verb < 0 || !line[i].bare || alifs[line[i].written&3] != 'أ' || roleBefore(line, i) == takesAnna {
		return false
	}
	return !slices.ContainsFunc(line[verb+1:i], func(w *Word) bool { return w.role == exclaims })
}
