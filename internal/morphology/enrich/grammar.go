package enrich

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A role is what a token means to the rules of grammar, which cover what raw text teaches badly.
type role uint8

const (
	says       role = iota + 1 // a form of قال
	stops                      // ends a sentence or starts a quotation
	exclaims                   // ends a sentence, or only a quotation inside one
	takesAnna                  // is followed by أن, after قال too
	takesVerb                  // is followed by the first person, if by a verb that starts with alif
	pauses                     // may come before speech
	letterName                 // of the Latin alphabet, and seldom a word
)

var roles = func() map[string]role {
	byToken := map[string]role{}
	for r, tokens := range map[role]string{
		says: "قال قالت قالوا قالا قلت قلنا قيل يقول تقول اقول نقول يقولون يقال قائلا قائلة قائلين قائلات " +
			"القول بالقول قوله قولها قولهم بقوله بقولها لقوله يقولوا ليقول لتقول ساقول سيقول للقول",
		stops:    ". :",
		exclaims: "؟ ? !",
		takesAnna: "لو كيف بد لابد قبل بعد منذ دون الا غير كما بما من علي الي في عن هو هي يجب ينبغي " +
			"يمكن يبدو يريد اريد اظن يظن اعتقد يعتقد تعتقد نعتقد امل نامل اتمني نتمني " +
			"نريد اتوقع نتوقع اعرف اعلم نعلم " +
			"المطلوب الضروري المهم الصعب المرجح المؤكد المفترض الواضح الممكن المتوقع المقرر المحتمل",
		takesVerb: "لن ولن سوف وسوف لم ولم فلم كي لكي انا وانا فانا " +
			"انني اني لانني لاني لكنني لكني ولكنني ولكني كنت وكنت زلت مازلت دعني دعوني يجعلني جعلني",
		pauses:     `، , " « “`,
		letterName: "بي سي تي جي دي كيه دبليو اس اف اتش اكس",
	} {
		for token := range strings.FieldsSeq(tokens) {
			byToken[token] = r
		}
	}
	return byToken
}()

// roleOf takes a reduced word, with and without its conjunction.
func roleOf(word, lessConj string) role {
	if roles[strings.TrimLeft(lessConj, "وف")] == says {
		return says
	}
	return roles[word]
}

// Bonuses, in nats, for the spelling that a rule prefers. A careful writer is overruled from about 2.5.
const (
	sayingBonus      = 4 // قال إن
	openingBonus     = 3 // إنه at the start of a sentence
	firstPersonBonus = 6 // لن أرحل
	beliefBonus      = 2 // أعتقد أن at the start of speech
	acronymBonus     = 4 // سي إن إن, إتش آر
)

// heedsGrammar reports whether grammarPrior can be other than zero for one of the word's spellings.
func (w *Word) heedsGrammar() bool {
	return w.inna || w.verb || w.letter || w.stem == believe
}

func grammarPrior(line []*Word, i int, o *option) float32 {
	switch w := line[i]; {
	case w.inna && roleBefore(line, i) == takesAnna:
		return 0
	case o.first() == 'إ' && w.bare && followsSaying(line, i):
		return sayingBonus
	case o.first() == 'إ' && w.inna && w.bare && len(o.text) > len("إن") && opensSentence(line, i):
		return openingBonus
	case o.first() != 'ا' && w.verb && roleBefore(line, i) == takesVerb:
		return firstPersonBonus
	case o.first() == 'أ' && statesBelief(line, i):
		return beliefBonus
	case len(o.text) <= len("إيه") && inAcronym(line, i) && isLetterName(string(o.text)):
		return acronymBonus
	}
	return 0
}

func roleBefore(line []*Word, i int) role {
	if i == 0 {
		return stops
	}
	return line[i-1].role
}

func opensSentence(line []*Word, i int) bool {
	return roleBefore(line, i) == stops || roleBefore(line, i) == exclaims
}

var believe = arabic.Key("اعتقد")

// statesBelief reports whether line[i] is اعتقد with no subject on either side.
func statesBelief(line []*Word, i int) bool {
	return line[i].stem == believe && i+1 < len(line) && line[i+1].inna &&
		(opensSentence(line, i) || roleBefore(line, i) == pauses)
}
