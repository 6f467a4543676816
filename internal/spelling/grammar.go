package spelling

import "strings"

// A role is what a token means to the rules of this file, which cover what raw text teaches badly.
type role uint8

const (
	says       role = iota + 1 // a form of قال
	stops                      // ends a sentence or starts a quotation
	exclaims                   // ends a sentence, or only a quotation inside one
	takesAnna                  // is followed by أن, after قال too
	letterName                 // of the Latin alphabet, and seldom a word
)

var roles = func() map[string]role {
	byToken := map[string]role{}
	for r, tokens := range map[role]string{
		says:       "قال قالت قالوا قالا قلت قلنا قيل يقول تقول اقول نقول يقولون يقال قائلا قائلة القول بالقول",
		stops:      ". :",
		exclaims:   "؟ ? !",
		takesAnna:  "لو كيف بد لابد قبل بعد منذ دون الا غير كما بما من علي الي يجب ينبغي يمكن يبدو يريد اريد اظن يظن اعتقد يعتقد تعتقد الواضح الممكن المتوقع المقرر المحتمل",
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

// followsSaying reports whether line[i] is the first form of أن or إن after a form of قال.
func followsSaying(line []*Word, i int) bool { return saying(line, i) >= 0 }

// saying returns the place of the verb that followsSaying looks for, or -1.
func saying(line []*Word, i int) int {
	const reach = 40 // a speaker's titles can be long
	for j := i - 1; j >= max(0, i-reach) && line[i].inna && !line[j].inna && line[j].role != stops; j-- {
		if line[j].role == says {
			return j
		}
	}
	return -1
}

// mistakesAnna reports whether line[i] is written أن where the grammar demands إن. Even careful writers do that.
func mistakesAnna(line []*Word, i int) bool {
	verb := saying(line, i)
	if verb < 0 || !line[i].bare || alifs[line[i].written&3] != 'أ' {
		return false
	}
	for j := verb + 1; j < i; j++ {
		if line[j].role == exclaims || line[j].role == takesAnna && j == i-1 {
			return false
		}
	}
	return true
}

// grammarPrior is the bonus, in nats, for إن after قال, for إنه at the start of a sentence,
// and for the usual names of Latin letters: سي إن إن, إتش آر.
func grammarPrior(line []*Word, i int, o *option) float32 {
	const sayingBonus, openingBonus, acronymBonus = 2.5, 3, 4
	switch {
	case o.first() == 'إ' && line[i].bare && followsSaying(line, i):
		return sayingBonus
	case o.first() == 'إ' && line[i].inna && line[i].bare && len(o.text) > len("إن") && opensSentence(line, i):
		return openingBonus
	case len(o.text) <= len("إيه") && inAcronym(line, i) && isLetterName(o.text):
		return acronymBonus
	}
	return 0
}

func opensSentence(line []*Word, i int) bool {
	return i == 0 || line[i-1].role == stops || line[i-1].role == exclaims
}

func inAcronym(line []*Word, i int) bool {
	for j := max(0, i-2); j < min(len(line), i+3); j++ {
		between := line[(i+j)/2]
		if j != i && line[j].role == letterName && (j == i-1 || j == i+1 || between.spellsLetter()) {
			return true
		}
	}
	return false
}

func (w *Word) spellsLetter() bool {
	for _, o := range w.options {
		if isLetterName(o.text) {
			return true
		}
	}
	return false
}

func isLetterName(word []byte) bool {
	switch string(word) {
	case "إيه", "إي", "إف", "إتش", "آي", "إل", "إم", "إن", "آر", "إس", "إكس":
		return true
	}
	return false
}
