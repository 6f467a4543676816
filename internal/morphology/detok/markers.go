package detok

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// singleSpaced returns the tokens of a line with one space between two, with the markers of CAMeL Tools
// and Farasa turned into those of MADAMIRA, and with no diacritics in the words that have markers.
func singleSpaced(line string) string {
	line = strings.Trim(line, " ")
	if isRegular(line) {
		return line
	}
	var tokens []string
	fields := strings.FieldsFunc(line, isSpace)
	for i, field := range fields {
		if isSegmented(fields, i) {
			field = cmp.Or(arabic.StripMarks(field), field)
		}
		if split := splitFarasa(field); split != nil {
			tokens = append(tokens, split...)
		} else {
			tokens = scheme.AppendUnjoined(tokens, field)
		}
	}
	return strings.Join(tokens, " ")
}

// isSegmented reports whether a field has a marker, or a neighbour whose marker points at it.
func isSegmented(fields []string, i int) bool {
	return strings.Contains(fields[i], "+") ||
		i > 0 && strings.HasSuffix(fields[i-1], "+") ||
		i+1 < len(fields) && strings.HasPrefix(fields[i+1], "+")
}

func isSpace(r rune) bool { return r == ' ' || '\t' <= r && r <= '\r' }

// notable has the bytes that isRegular must look at: white space, the plus sign, and those that end
// the usual diacritics and the tatweel in UTF-8.
var notable = func() (set [256]bool) {
	for _, r := range " \t\n\v\f\r+\u0640\u064B\u064C\u064D\u064E\u064F\u0650\u0651\u0652\u0670" {
		set[string(r)[utf8.RuneLen(r)-1]] = true
	}
	return set
}()

// isRegular reports whether a trimmed line has only single spaces, no diacritic, and no plus sign inside a field.
func isRegular(line string) bool {
	const diacriticLead = 0xD9
	for i := range len(line) {
		switch c := line[i]; {
		case !notable[c]:
		case c == ' ' && line[i+1] == ' ', '\t' <= c && c <= '\r':
			return false
		case c == '+' && 0 < i && i+1 < len(line) && line[i-1] != ' ' && line[i+1] != ' ':
			return false
		case c >= utf8.RuneSelf && i > 0 && line[i-1] == diacriticLead:
			return false
		}
	}
	return true
}

var (
	farasaProclitics  = []string{"و", "ف", "ب", "ل", "ك", "س", "ال"}
	farasaInflections = []string{"ة", "ت", "ات", "ا", "ان", "ون", "ين", "وا", "و", "ي", "ن", "نا", "تم", "تما", "تن"}
	farasaPronouns    = []string{"ه", "ها", "هم", "هما", "هن", "ك", "كم", "كما", "كن", "ي", "ني", "نا"}
)

// splitFarasa returns the tokens of a field such as و+مكتب+ة+هم, or nil for any other. Farasa's
// markers point neither way, so the affixes must be known ones; inflections go back on their stem.
func splitFarasa(field string) (tokens []string) {
	parts := strings.Split(field, "+")
	if len(parts) < 2 || slices.ContainsFunc(parts, func(part string) bool { return !arabic.IsWord(part) }) {
		return nil
	}
	for len(parts) > 1 && slices.Contains(farasaProclitics, parts[0]) {
		tokens, parts = append(tokens, parts[0]+"+"), parts[1:]
	}
	var pronoun []string
	if last := len(parts) - 1; last > 0 && slices.Contains(farasaPronouns, parts[last]) {
		pronoun, parts = []string{"+" + parts[last]}, parts[:last]
	}
	if slices.ContainsFunc(parts[1:], func(part string) bool { return !slices.Contains(farasaInflections, part) }) {
		return nil
	}
	return slices.Concat(tokens, []string{strings.Join(parts, "")}, pronoun)
}

// withInflections puts back on the stem the inflections that Farasa's pieces have when they are written
// with spaces, as in ال+ طالب +ات. It reports whether there were any.
func withInflections(s scheme.Scheme, w word) (word, bool) {
	stem, enclitics := w.base, w.enclitics
	for stem != "" && enclitics != "" && !strings.HasSuffix(stem, "ة") && !strings.HasSuffix(stem, "ى") {
		first, rest, _ := strings.Cut(enclitics, " ")
		suffix := strings.TrimPrefix(first, "+")
		// ي is an adjective's ending where it cannot be "my": after the article, or before another suffix.
		isEnding := suffix == "ي" && (strings.HasSuffix(w.proclitics, article+"+") || rest != "" && rest != first)
		if !isEnding && (!slices.Contains(farasaInflections, suffix) || isPronoun(first)) {
			break
		}
		stem, enclitics = stem+suffix, rest
	}
	if stem == w.base {
		return w, false
	}
	w, _ = nextWord(s, strings.TrimSpace(w.proclitics+" "+stem+" "+enclitics))
	return w, true
}
