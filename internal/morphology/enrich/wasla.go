package enrich

import (
	"regexp"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// hasWasla reports whether a reduced base starts with an alif that never carries
// hamza, however often writers give it one: that of ابن, of اسم, and of the verbal
// nouns of forms VII, VIII and X. Some names look like those: أنطوان.
func hasWasla(base string) bool {
	stem := inflect.LightStem(base)
	if stem == "ابن" || stem == "اسم" && len(base) == len(stem) {
		return true
	}
	letters, n := []rune(stem), arabic.Len(stem)
	if n < 6 || letters[0] != 'ا' || letters[n-2] != 'ا' || strings.Count(stem, "ا") != 2 {
		return false
	}
	return n == 6 && (letters[1] == 'ن' || letters[2] == 'ت') || n == 7 && strings.HasPrefix(stem, "است")
}

// hasSureWasla keeps to forms VIII and X, whose ت few names have.
func hasSureWasla(base string) bool {
	return hasWasla(base) && strings.HasSuffix(arabic.First(base, 3), "ت")
}

// isAlwaysBare lists the reduced bases that are often given a hamza, and that hasWasla misses.
func isAlwaysBare(base string) bool {
	switch base {
	case "اثنين", "اثنان", "اثنتين", "اثنتان", "ادعاء", "ادعاءات", "امراة":
		return true
	}
	return false
}

// The reduced bases that may start with a bare alif. Form VIII's ت can turn into ط or د, or merge with the first
// radical.
const (
	formVIII    = "ا(?:.ت|[صض]ط|زد|[تطد])"
	derivedVerb = "(?:ان[^او]..?|" + formVIII + "..?|است...?|اطم..|اضمحل|اقشعر|اكفهر)"
	personal    = "(?:|ت|ا|تا|و|وا|ن|نا|تم|تن|تما|ي)"
	verbalNoun  = "(?:ان..ا.|" + formVIII + ".ا.|است..?ا.|اطمئنان|اضمحلال|ا..(?:را|قا|لا|دا|ضا|جا)[رقلدضج])"
	declined    = "(?:|ة|ه|ت|ات|ا|ان|ين|تان|تين|ي|ية|يه|يا|يات|يو|يي|يون|يين|يان|يتان|يتين)"
)

var (
	bareNoun  = regexp.MustCompile("^(?:" + verbalNoun + "|ابن|اسم|اثنت?|امر[ائؤ]ة?)" + declined + "$")
	bareVerb  = regexp.MustCompile("^(?:" + derivedVerb + "|ا...?)" + personal + "$")
	bareLoan  = regexp.MustCompile("^اس[تك]...") // commonly left bare: استوديو, اسكتلندا
	plainVerb = regexp.MustCompile("^(?:" + derivedVerb + "|ا[^ل]..?)$")
)

// needsHamza reports whether a reading's base starts with an alif that cannot be bare. Only the article, a few
// nouns, imperatives, and the verbs and verbal nouns of the longer forms start with one that can.
func needsHamza(r *clitic.Reading) bool {
	if !strings.HasPrefix(r.Base, "ا") || arabic.Len(r.Base) < 2 ||
		!r.Article && strings.HasPrefix(r.Base, clitic.Article) {
		return false
	}
	takesNoPast := r.Article || r.Particle != "" && r.Particle != "ل"
	return !bareNoun.MatchString(r.Base) && !bareLoan.MatchString(r.Base) &&
		(takesNoPast || !bareVerb.MatchString(r.Base))
}

// mayBeFirstPerson reports whether a reading can be a verb that has أ in the first person,
// and a bare alif in the past or the imperative.
func mayBeFirstPerson(r *clitic.Reading) bool {
	return strings.HasPrefix(r.Base, "ا") && !r.Article && r.Particle != "ب" && r.Particle != "ك" &&
		plainVerb.MatchString(r.Base) && !bareNoun.MatchString(r.Base)
}
