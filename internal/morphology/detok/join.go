package detok

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const (
	article = "ال"
	lam     = "ل"
	future  = "س"
)

// pieces are the letters of a word's tokens, before any rule has changed them.
type pieces struct {
	prefix, base, pronoun string
	negated               bool // the prefix has لا, so that لال is not ل and the article
}

func piecesOf(s scheme.Scheme, w word) pieces {
	var prefix, pronoun strings.Builder
	for text := range clitics(s, w.proclitics) {
		prefix.WriteString(text)
	}
	host := w.base
	for text := range clitics(s, w.enclitics) {
		form := spellPronoun(host, text)
		if host == "كم" && pronoun.Len() > 0 && strings.HasPrefix(form, "ه") {
			pronoun.WriteString("و") // before a second object: أعطيتكموه
		}
		pronoun.WriteString(form)
		host = form
	}
	negated := strings.Contains(w.proclitics, "لا+")
	return pieces{prefix: prefix.String(), base: w.base, pronoun: pronoun.String(), negated: negated}
}

// spellPronoun turns features such as P:3FS into letters, and leaves letters alone.
func spellPronoun(base, text string) string {
	form, isFeatures := scheme.PronounOf(text)
	switch {
	case !isFeatures:
		return text
	case text == "O:1S" && base != "" && base != lam && !prepositions().MatchString(base):
		return "ني"
	}
	return form
}

func (p pieces) concatenated() string { return p.prefix + p.base + p.pronoun }

// joined applies the spelling rules.
func (p pieces) joined(s scheme.Scheme, norm arabic.Norm) string {
	return p.around(s, boundForm(p.base, p.pronoun, norm))
}

// around puts the clitics around one spelling of the base. After ل the article loses its alif,
// and three lams are written as two: ل+ ال+ مكتب → للمكتب, ل+ ال+ لجنة → للجنة.
func (p pieces) around(s scheme.Scheme, stem string) string {
	prefix := p.prefix
	if strings.HasSuffix(prefix, lam) && !strings.HasSuffix(prefix, article) && p.startsWithArticle(s, stem) {
		prefix, stem = prefix+article, stem[len(article):]
	}
	if before, ok := strings.CutSuffix(prefix, lam+article); ok && !p.negated {
		prefix = before + lam + lam
		stem = strings.TrimPrefix(stem, lam)
	}
	return prefix + stem + p.pronoun
}

// startsWithArticle tells the article from the same letters in a word such as التزام.
func (p pieces) startsWithArticle(s scheme.Scheme, stem string) bool {
	switch {
	case len(stem) <= len(article) || !strings.HasPrefix(stem, article) || p.pronoun != "":
		return false
	case s.Article:
		return fusedArticle().MatchString(stem)
	}
	return !falseArticle().MatchString(stem)
}
