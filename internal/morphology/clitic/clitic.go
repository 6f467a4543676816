// Package clitic lists every way to read an Arabic word as clitics around a base:
//
//	question+ conjunction+ negation+ particle+ article+ BASE +pronoun +tail
//
// It undoes the spelling rules of El Kholy and Habash (2010, Table 1) and no
// others, so those rules can always spell a reading's word again.
package clitic

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Some clitics.
const (
	Article  = "ال"
	Question = "أ"
	Dative   = "+ل" // starts the tail of an indirect object
	Negative = "+ش" // ends the tail of a negated word
)

const minBase = 2 * arabic.LetterSize

// Reading is one way to cut a word.
type Reading struct {
	Conj, Negation, Particle string
	Base                     string // in its free-standing spelling; empty in له
	Pronoun                  string
	Tail                     string // the enclitics after the pronoun's place, each after a plus sign: +ل+ك+ش
	Host                     string // the end of the word that spells Base, Pronoun and Tail
	Question, Article        bool
	Rule                     Rule
}

// Rule is the spelling rule that was undone to get a base.
type Rule uint8

// The rules, each with a word that needs it.
const (
	NoRule      Rule = iota
	TaMarbuta        // مكتبتهم
	AlifMaqsura      // رواه
	PluralWaw        // كتبوه, كتبتموه
	HamzaSeat        // أبنائه
	Preposition      // عليه, عليّ, منّا
	SharedLam        // للجنة, للذي
)

// IsWhole reports whether the reading has no clitic.
func (r *Reading) IsWhole() bool {
	return r.Conj == "" && r.Particle == "" && !r.Article && r.Pronoun == "" && !r.IsExtended()
}

// IsExtended reports whether the reading has a clitic that few words have: the question, a negation or a tail.
func (r *Reading) IsExtended() bool { return r.Question || r.Negation != "" || r.Tail != "" }

// Bound returns the base as the word spells it.
func (r *Reading) Bound() string {
	return r.Host[:len(r.Host)-len(r.Pronoun)-tailLen(r.Pronoun, r.Tail)]
}

// Tidied returns the base without two habits of informal writing: drawing a letter out, and ه for ة.
func (r *Reading) Tidied() string {
	const size = arabic.LetterSize
	base := r.Base
	for i := 0; i+2*size <= len(base); i += size {
		letter := base[i : i+size]
		if rest := base[i+size:]; rest[:size] == letter && (letter == "ا" || strings.HasPrefix(rest[size:], letter)) {
			base = base[:i+size] + strings.TrimLeft(rest, letter)
		}
	}
	if stem, ok := strings.CutSuffix(base, "ه"); ok && r.Pronoun == "" {
		return stem + "ة"
	}
	return base
}

// IsConj reports whether form is a conjunction that is written as a proclitic.
func IsConj(form string) bool { return form == "و" || form == "ف" }

// AppendReadings appends the readings of a word that passes arabic.IsWord.
// The first is the word left whole.
func (g *Grammar) AppendReadings(dst []Reading, word string) []Reading {
	dst = g.appendAfterQuestion(dst, Reading{}, word)
	if rest, ok := strings.CutPrefix(word, Question); ok && g.Question && len(rest) >= minBase {
		dst = g.appendAfterQuestion(dst, Reading{Question: true}, rest)
	}
	return dst
}

func (g *Grammar) appendAfterQuestion(dst []Reading, r Reading, word string) []Reading {
	dst = g.appendAfterConj(dst, r, word)
	conj, rest := word[:arabic.LetterSize], word[arabic.LetterSize:]
	if IsConj(conj) && (len(rest) >= minBase || isPreposition(rest)) {
		r.Conj = conj
		dst = g.appendAfterConj(dst, r, rest)
	}
	return dst
}

func isPreposition(form string) bool { return form == "ب" || form == "ل" || form == "ك" }

func (g *Grammar) appendAfterConj(dst []Reading, r Reading, rest string) []Reading {
	dst = g.appendAfterNegation(dst, r, rest)
	for _, negation := range g.Negations {
		if negated, ok := strings.CutPrefix(rest, negation); ok && len(negated) >= minBase && !r.Question {
			r.Negation = negation
			dst = g.appendAfterNegation(dst, r, negated)
		}
	}
	return dst
}

func (g *Grammar) appendAfterNegation(dst []Reading, r Reading, rest string) []Reading {
	dst = g.appendHosts(dst, r, rest)
	dst = appendDefinite(dst, r, rest)
	for _, particle := range g.Particles {
		if host, ok := strings.CutPrefix(rest, particle); ok {
			r.Particle = particle
			dst = g.appendAfterParticle(dst, r, host)
		}
	}
	return dst
}

func (g *Grammar) appendAfterParticle(dst []Reading, r Reading, rest string) []Reading {
	if r.Particle == "ب" || r.Particle == "ل" {
		dst = g.appendBaseless(dst, r, rest)
	}
	if len(rest) < minBase {
		return dst
	}
	switch r.Particle {
	case "س":
		if len(rest) > minBase && strings.Contains("يتنأا", rest[:arabic.LetterSize]) {
			dst = g.appendHosts(dst, r, rest)
		}
		return dst
	case "ل":
		return appendAfterLam(g.appendHosts(dst, r, rest), r, rest)
	}
	return appendDefinite(g.appendHosts(dst, r, rest), r, rest)
}

// appendBaseless appends the reading of له and مالكش, if rest is only enclitics.
func (g *Grammar) appendBaseless(dst []Reading, r Reading, rest string) []Reading {
	r.Host, r.Pronoun = rest, rest
	if pronoun, negated := strings.CutSuffix(rest, Negative[1:]); negated && r.Negation != "" {
		r.Pronoun, r.Tail = pronoun, Negative
	}
	if slices.Contains(g.Pronouns, r.Pronoun) && r.Pronoun != "ني" {
		dst = append(dst, r)
	}
	return dst
}

func appendDefinite(dst []Reading, r Reading, rest string) []Reading {
	if base, ok := strings.CutPrefix(rest, Article); ok && len(base) >= minBase && !keepsArticle(rest) {
		r.Article, r.Base, r.Host = true, base, base
		dst = append(dst, r)
	}
	return dst
}

// keepsArticle reports whether a word's article is never split off.
func keepsArticle(word string) bool {
	switch word {
	case "الله", "اللهم", "الآن", "الذي", "الذى", "التي", "التى", "الذين",
		"اللذان", "اللذين", "اللتان", "اللتين", "اللواتي", "اللاتي", "اللائي":
		return true
	}
	return false
}

// appendAfterLam handles the article after ل, which loses its alif, and its lam
// too when the base starts with one.
func appendAfterLam(dst []Reading, r Reading, rest string) []Reading {
	base, ok := strings.CutPrefix(rest, "ل")
	if !ok {
		return dst
	}
	for _, lost := range [...]string{"ا", Article} {
		if keepsArticle(lost + rest) {
			r.Base, r.Host, r.Rule = lost+rest, lost+rest, SharedLam
			return append(dst, r)
		}
	}
	r.Article = true
	if len(base) >= minBase && !strings.HasPrefix(base, "ل") {
		r.Base, r.Host = base, base
		dst = append(dst, r)
	}
	r.Base, r.Host, r.Rule = rest, rest, SharedLam
	return append(dst, r)
}

// appendHosts appends host as a bare base, and as each base and pronoun it can spell.
func (g *Grammar) appendHosts(dst []Reading, r Reading, host string) []Reading {
	r.Base, r.Host = host, host
	dst = append(dst, r)
	if base, pronoun := contractedPreposition(host); base != "" {
		r.Base, r.Pronoun, r.Rule = base, pronoun, Preposition
		return append(dst, r)
	}
	return g.appendTailed(g.appendPossessed(dst, r, host), r)
}

// appendPossessed appends each base and pronoun that letters can spell.
func (g *Grammar) appendPossessed(dst []Reading, r Reading, letters string) []Reading {
	for _, pronoun := range g.Pronouns {
		bound := len(letters) - len(pronoun)
		if bound >= minBase && letters[len(letters)-1] == pronoun[len(pronoun)-1] && letters[bound:] == pronoun {
			r.Pronoun = pronoun
			dst = appendRestored(dst, r, letters[:bound])
		}
	}
	return dst
}

// contractedPreposition undoes the doubled letter that is written once.
func contractedPreposition(host string) (base, pronoun string) {
	switch host {
	case "منا", "عنا":
		return arabic.First(host, 2), "نا"
	case "الي": // far likelier a careless إلى than a careless إليّ
		return "", ""
	}
	return prepositionInYa(host), "ي"
}

func prepositionInYa(bound string) string {
	switch bound {
	case "علي", "إلي", "الي", "لدي":
		return withLast(bound, "ى")
	}
	return ""
}

// appendRestored appends a reading for each base that is spelt bound before a pronoun.
func appendRestored(dst []Reading, r Reading, bound string) []Reading {
	with := func(base string, rule Rule) Reading {
		r.Base, r.Rule = base, rule
		return r
	}
	if base := prepositionInYa(bound); base != "" {
		if r.Question { // where أ stays on, the rules would not know على
			return dst
		}
		return append(dst, with(base, Preposition))
	}
	switch arabic.Last(bound, 1) {
	case "ة", "ى":
		return dst
	case "ت":
		dst = append(dst, with(withLast(bound, "ة"), TaMarbuta))
	case "ا":
		// The rules would spell على+ه as عليه, not علاه, and فى is a slip for في.
		if bound != "فا" && prepositionInYa(withLast(bound, "ي")) == "" {
			dst = append(dst, with(withLast(bound, "ى"), AlifMaqsura))
		}
	case "و":
		dst = append(dst, with(bound+"ا", PluralWaw))
		if arabic.Len(bound) > 4 && strings.HasSuffix(bound, "تمو") {
			return append(dst, with(withLast(bound, ""), PluralWaw))
		}
	case "ئ", "ؤ":
		dst = append(dst, with(withLast(bound, "ء"), HamzaSeat))
		if strings.HasPrefix(arabic.Last(bound, 2), "ا") {
			return dst
		}
	}
	return append(dst, with(bound, NoRule))
}

func withLast(word, letter string) string { return word[:len(word)-arabic.LetterSize] + letter }

// BeforeForeign reads the proclitics of a number or a Latin word, as in و2015
// and بال3D. It reports false if the token does not start with proclitics alone.
func BeforeForeign(token string) (Reading, bool) {
	var r Reading
	rest := token
	if first := arabic.First(rest, 1); IsConj(first) {
		r.Conj, rest = first, rest[len(first):]
	}
	if first := arabic.First(rest, 1); isPreposition(first) {
		r.Particle, rest = first, rest[len(first):]
	}
	if r.Particle == "ل" {
		rest, r.Article = strings.CutPrefix(rest, "ل")
	} else {
		rest, r.Article = strings.CutPrefix(rest, Article)
	}
	r.Base, r.Host = rest, rest
	return r, !r.IsWhole() && startsWithLatinOrDigit(rest)
}

func startsWithLatinOrDigit(s string) bool {
	for _, r := range s {
		return r >= '0' && r <= '9' || r >= '٠' && r <= '٩' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z'
	}
	return false
}
