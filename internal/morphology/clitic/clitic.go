// Package clitic lists every way to read an Arabic word as clitics around a base:
//
//	conjunction+ particle+ article+ BASE +pronoun
//
// It undoes the spelling rules of El Kholy and Habash (2010, Table 1) and no
// others, so those rules can always spell a reading's word again.
package clitic

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Article is the definite article.
const Article = "ال"

const minBase = 2 * arabic.LetterSize

// Reading is one way to cut a word.
type Reading struct {
	Conj, Particle string
	Base           string // in its free-standing spelling; empty in له
	Pronoun        string
	Host           string // the end of the word that spells Base and Pronoun
	Article        bool
	Rule           Rule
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
	return r.Conj == "" && r.Particle == "" && !r.Article && r.Pronoun == ""
}

// Grammar is the clitics of a language variety, other than و, ف and the article.
type Grammar struct {
	Particles []string `json:"particles"`
	Pronouns  []string `json:"pronouns"`
}

// Standard returns the grammar of Modern Standard Arabic.
func Standard() Grammar {
	return Grammar{
		Particles: strings.Fields("ب ل ك س"),
		Pronouns:  strings.Fields("ه ها هم هما هن ك كم كما كن ي ني نا"),
	}
}

// IsConj reports whether form is a conjunction that is written as a proclitic.
func IsConj(form string) bool { return form == "و" || form == "ف" }

// AppendReadings appends the readings of a word that passes arabic.IsWord.
// The first is the word left whole.
func (g *Grammar) AppendReadings(dst []Reading, word string) []Reading {
	dst = g.appendAfterConj(dst, Reading{}, word)
	conj, rest := word[:arabic.LetterSize], word[arabic.LetterSize:]
	if IsConj(conj) && (len(rest) >= minBase || isPreposition(rest)) {
		dst = g.appendAfterConj(dst, Reading{Conj: conj}, rest)
	}
	return dst
}

func isPreposition(form string) bool { return form == "ب" || form == "ل" || form == "ك" }

func (g *Grammar) appendAfterConj(dst []Reading, r Reading, rest string) []Reading {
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
	if (r.Particle == "ب" || r.Particle == "ل") && slices.Contains(g.Pronouns, rest) && rest != "ني" {
		bare := r
		bare.Host, bare.Pronoun = rest, rest
		dst = append(dst, bare)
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
	for _, pronoun := range g.Pronouns {
		bound := len(host) - len(pronoun)
		if bound >= minBase && host[len(host)-1] == pronoun[len(pronoun)-1] && host[bound:] == pronoun {
			r.Pronoun = pronoun
			dst = appendRestored(dst, r, host[:bound])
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
