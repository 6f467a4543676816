package clitic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Grammar is the clitics of a language variety, other than و, ف and the article.
type Grammar struct {
	Particles []string `json:"particles"`
	Pronouns  []string `json:"pronouns"`
	// Question allows أ before all other clitics.
	Question bool `json:"question,omitempty"`
	// Negations come between the conjunction and the particle.
	Negations []string `json:"negations,omitempty"`
	// Tails may follow a pronoun, or stand in its place.
	Tails []string `json:"tails,omitempty"`
}

// Standard returns the clitics that every variety has. Word statistics are counted under it.
func Standard() Grammar {
	return Grammar{
		Particles: strings.Fields("ب ل ك س"),
		Pronouns:  strings.Fields("ه ها هم هما هن ك كم كما كن ي ني نا"),
	}
}

// Literary returns Standard with the question, and with a second object on a verb.
func Literary() Grammar {
	g := Standard()
	g.Question, g.Tails = true, strings.Fields("+ه +ها +هم +هما +هن")
	return g
}

// Dialectal returns Literary with the clitics of Egypt, the Gulf, Iraq and the Levant.
func Dialectal() Grammar {
	g := Literary()
	g.Particles = append(g.Particles, strings.Fields("ح ه ع د يا")...)
	g.Pronouns = append(g.Pronouns, strings.Fields("و هو كو كوا كي ج چ ى نى كى")...)
	g.Negations = strings.Fields("ما م لا")
	g.Tails = append(g.Tails, Negative)
	for dative := range strings.FieldsSeq("ه و ها هم هن ك كي كم كو كن ج چ ي ى نا") {
		g.Tails = append(g.Tails, Dative+"+"+dative, Dative+"+"+dative+Negative)
	}
	return g
}

// IsSpoken reports whether the grammar is that of Dialectal.
func (g *Grammar) IsSpoken() bool { return len(g.Negations) > 0 }

// Validate reports a clitic that is not made of Arabic letters.
func (g *Grammar) Validate() error {
	forms := slices.Concat(g.Particles, g.Pronouns, g.Negations)
	for _, tail := range g.Tails {
		if !strings.HasPrefix(tail, "+") {
			return fmt.Errorf("the tail %q lacks its plus sign", tail)
		}
		forms = append(forms, strings.Split(tail[1:], "+")...)
	}
	for _, form := range forms {
		if !arabic.IsWord(form) {
			return fmt.Errorf("the clitic %q is not Arabic", form)
		}
	}
	return nil
}
