package scheme

import (
	"slices"
	"strings"
)

// Word is one analysed word or punctuation token:
//
//	A+ Conj+ Negation+ Particle+ Al+ Base +Pronoun +Tail
//
// No string of a Word holds white space.
type Word struct {
	// What every scheme looks at comes first, to share the processor's cache lines.
	Surface  string // the whole word under the norm, as UT writes it
	Question bool   // it starts with the interrogative أ
	Article  bool
	Conj     string // و, ف or empty
	Negation string // a dialect's ما, م or لا, or empty
	Particle string // ب, ل, ك, س, a dialect's own, or empty
	Pronoun  string // as it is written alone, or empty
	Tail     string // a second object, or a dialect's indirect object and ش, each piece after a plus sign: +ل+ك+ش

	Base     string // in its free-standing spelling; empty in له, which is ل+ +ه
	Host     string // Base, Pronoun and Tail as they are spelt together: مكتبتهم
	Spelling string // Surface before any reduction: enriched unless the norm is raw

	// The rest is filled in only by an analyser that was asked for tags.
	POS     POS // of the base
	Gender  Gender
	Number  Number
	Cuts    [4]uint8 // the lengths in bytes of proclitic, prefix, suffix and enclitic
	Lemma   string
	LemmaID string // from a BAMA-format lexicon, if the model has one that knows the word
}

// TailPieces returns the enclitics of the Tail.
func (w *Word) TailPieces() []string {
	return strings.FieldsFunc(w.Tail, func(r rune) bool { return r == '+' })
}

// Parts are the five parts of Khemakhem et al. (2013). They are slices of the
// surface, so joining them spells the word. Only Stem is never empty.
type Parts struct{ Proclitic, Prefix, Stem, Suffix, Enclitic string }

// Parts cuts a tagged word in five.
func (w *Word) Parts() Parts {
	s := w.Surface
	prefix := int(w.Cuts[0])
	stem := prefix + int(w.Cuts[1])
	enclitic := len(s) - int(w.Cuts[3])
	suffix := enclitic - int(w.Cuts[2])
	return Parts{s[:prefix], s[prefix:stem], s[stem:suffix], s[suffix:enclitic], s[enclitic:]}
}

// Respell returns the word with a letter-for-letter change, such as reduction,
// applied to all that a scheme writes.
func (w *Word) Respell(change func(string) string) Word {
	out := *w
	fields := [...]*string{&out.Surface, &out.Particle, &out.Base, &out.Pronoun, &out.Tail, &out.Host, &out.Lemma}
	for _, field := range fields {
		*field = change(*field)
	}
	return out
}

// Possessive reports whether the pronoun of a tagged word is a possessor, not
// the object of a verb, preposition or particle.
func (w *Word) Possessive() bool {
	return TakesPossessor(w.POS) && w.Pronoun != "" && w.Pronoun != "ني"
}

// TakesPossessor reports whether a pronoun after a base with the tag is a possessor.
func TakesPossessor(pos POS) bool {
	switch pos {
	case Noun, ProperNoun, Adjective, Numeral, Determiner, Other:
		return true
	default:
		return false
	}
}

// pronouns is Table 1 of Al-Haj and Lavie (2010). Unvowelled text does not show
// the gender of ك, so it is written as masculine and read as either.
var pronouns = [...]struct{ form, person string }{
	{"ه", "3MS"}, {"ها", "3FS"}, {"هم", "3MP"}, {"هما", "3D"}, {"هن", "3FP"},
	{"ك", "2MS"}, {"ك", "2FS"}, {"كم", "2MP"}, {"كما", "2D"}, {"كن", "2FP"},
	{"نا", "1P"}, {"ي", "1S"}, {"ني", "1S"},
}

// Person returns the person, gender and number of the pronoun, such as 3MS, or
// nothing if the word has no pronoun of the standard language.
func (w *Word) Person() string { return personOf(w.Pronoun) }

func personOf(pronoun string) string {
	for _, p := range pronouns {
		if p.form == pronoun {
			return p.person
		}
	}
	return ""
}

// POS is a part of speech of Universal Dependencies. The zero value is untagged.
type POS uint8

// The universal parts of speech.
const (
	Noun POS = iota + 1
	ProperNoun
	Adjective
	Verb
	Auxiliary
	Adverb
	Adposition
	Pronoun
	Determiner
	Coordinator
	Subordinator
	Particle
	Numeral
	Interjection
	Punctuation
	Symbol
	Other
)

var posNames = [...]string{
	"_", "NOUN", "PROPN", "ADJ", "VERB", "AUX", "ADV", "ADP", "PRON", "DET",
	"CCONJ", "SCONJ", "PART", "NUM", "INTJ", "PUNCT", "SYM", "X",
}

func (p POS) String() string { return posNames[p] }

// class returns the one of Khemakhem et al.'s four word classes that a tag falls in, or Other.
func (p POS) class() POS {
	switch p {
	case Noun, Adjective, Adverb, Pronoun, Determiner, Numeral:
		return Noun
	case Verb, Auxiliary:
		return Verb
	case Adposition, Coordinator, Subordinator, Particle, Interjection:
		return Particle
	case ProperNoun, Punctuation, 0:
		return p
	default:
		return Other
	}
}

// ParsePOS is the inverse of POS.String.
func ParsePOS(name string) (POS, bool) {
	i := slices.Index(posNames[:], name)
	return POS(max(i, 0)), i >= 0
}

// Gender is grammatical gender. The zero value is for words that have none.
type Gender uint8

// The genders.
const (
	Masculine Gender = iota + 1
	Feminine
)

func (g Gender) String() string { return [...]string{"", "Masc", "Fem"}[g] }

// Number is grammatical number. The zero value is for words that have none.
type Number uint8

// The numbers.
const (
	Singular Number = iota + 1
	Dual
	Plural
)

func (n Number) String() string { return [...]string{"", "Sing", "Dual", "Plur"}[n] }
