package paradigm

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// List is lemmas with their forms, all without vowels. The zero value is empty.
type List struct {
	lexemes []*lexeme
	byKey   map[lexemeKey]*lexeme
}

// A lexeme is forms whose frequencies rise and fall together. A noun's singular, dual and plurals are separate lexemes,
// since any of them can be missing.
type lexeme struct {
	lexemeKey
	lemma  string // empty if it is not known
	forms  []form
	parent *lexeme // whose frequency says something of this one's, or nil
	tally          // in the corpus, once it is estimated
}

type lexemeKey struct {
	head   string
	family Kind
}

type form struct {
	spelling string
	class    Class
	share    float64 // of the lexeme's occurrences, once it is estimated
}

func (l *List) lexeme(head string, family Kind, lemma string) *lexeme {
	key := lexemeKey{head, family}
	if l.byKey[key] == nil {
		if l.byKey == nil {
			l.byKey = map[lexemeKey]*lexeme{}
		}
		l.byKey[key] = &lexeme{lexemeKey: key, lemma: lemma}
		l.lexemes = append(l.lexemes, l.byKey[key])
	}
	return l.byKey[key]
}

// add adds a form. If the lexeme has it, from another list or another vowelling, it takes the objects of both.
func (x *lexeme) add(spelling string, class Class, share float64) {
	const objectFlags = Transitive | Ditransitive
	i := slices.IndexFunc(x.forms, func(f form) bool {
		return f.spelling == spelling && f.class&^objectFlags == class&^objectFlags
	})
	if i >= 0 {
		x.forms[i].class |= class
		x.forms[i].share = max(x.forms[i].share, share)
	} else if arabic.IsWord(spelling) {
		x.forms = append(x.forms, form{spelling, class, share})
	}
}

// AddWord adds a word that does not inflect.
func (l *List) AddWord(word string, kind Kind) { l.lexeme(word, kind, "").add(word, Class(kind), 1) }

// AddFunctionWords adds the closed classes of the standard language.
func (l *List) AddFunctionWords() {
	kindOf := map[inflect.Class]Kind{
		inflect.Preposition: Preposition, inflect.Quantifier: Governor, inflect.Inna: Governor,
		inflect.Particle: Particle, inflect.Personal: Particle,
		inflect.Demonstrative: Pronoun, inflect.Definite: Pronoun,
	}
	for word, class := range inflect.ClosedWords() {
		if kind, listed := kindOf[class]; listed {
			l.AddWord(word, kind)
		}
	}
	l.AddWord("ب", Preposition)
	l.AddWord("ل", Preposition)
}
