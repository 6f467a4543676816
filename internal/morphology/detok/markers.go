package detok

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// singleSpaced returns the tokens of a line with one space between two, and with the markers
// of CAMeL Tools and Farasa turned into those of MADAMIRA.
func singleSpaced(line string) string {
	line = strings.Trim(line, " ")
	if isSingleSpaced(line) {
		return line
	}
	var tokens []string
	for field := range strings.FieldsFuncSeq(line, isSpace) {
		if split := splitFarasa(field); split != nil {
			tokens = append(tokens, split...)
		} else {
			tokens = scheme.AppendUnjoined(tokens, field)
		}
	}
	return strings.Join(tokens, " ")
}

func isSpace(r rune) bool { return r == ' ' || '\t' <= r && r <= '\r' }

// isSingleSpaced reports whether a trimmed line has no other white space, and no plus sign inside a field.
func isSingleSpaced(line string) bool {
	for i := range len(line) {
		switch c := line[i]; {
		case c > '+':
		case c == ' ' && line[i+1] == ' ', '\t' <= c && c <= '\r':
			return false
		case c == '+' && 0 < i && i+1 < len(line) && line[i-1] != ' ' && line[i+1] != ' ':
			return false
		}
	}
	return true
}

var (
	farasaProclitics  = []string{"و", "ف", "ب", "ل", "ك", "س", "ال"}
	farasaInflections = []string{"ة", "ت", "ات", "ا", "ان", "ون", "ين", "وا", "و", "ي", "ن", "نا", "تم"}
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
