package scheme

import (
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Kind says which neighbour a token joins.
type Kind uint8

// The kinds of token.
const (
	Plain     Kind = iota // a base, a stem, punctuation or foreign text
	Proclitic             // joins the next token; under Parts, prefixes too
	Enclitic              // joins the previous token; under Parts, suffixes too
)

// Classify returns the kind of a token that the scheme wrote, and its text
// without marker or class.
func (s Scheme) Classify(token string) (Kind, string) {
	if s.Parts {
		return s.classifyPart(token)
	}
	return Classify(token)
}

// Classify reads the + markers of a token. A plus sign is a marker only beside
// Arabic letters or pronoun features, so C++, +966 and + are plain. The text of
// a feature pronoun is its features, such as O:3MS: see PronounOf.
func Classify(token string) (Kind, string) {
	if text, ok := strings.CutSuffix(token, "+"); ok && arabic.IsWord(text) {
		return Proclitic, text
	}
	if text, ok := strings.CutPrefix(token, "+"); ok {
		if _, features := PronounOf(text); features || arabic.IsWord(text) {
			return Enclitic, text
		}
	}
	return Plain, token
}

// PronounOf spells features such as P:3FS. O:1S gives ي, which a verb writes ني.
func PronounOf(features string) (string, bool) {
	if role, person, _ := strings.Cut(features, ":"); role == "O" || role == "P" {
		for _, p := range pronouns {
			if p.person == person {
				return p.form, true
			}
		}
	}
	return "", false
}

func (s Scheme) classifyPart(token string) (Kind, string) {
	cut := strings.LastIndexByte(token, '_')
	if cut <= 0 {
		return Plain, token
	}
	switch token[cut:] {
	case procliticClass, prefixClass:
		return Proclitic, token[:cut]
	case suffixClass, encliticClass:
		return Enclitic, token[:cut]
	}
	for range s.Features.count() - 1 {
		if earlier := strings.LastIndexByte(token[:cut], '_'); earlier > 0 {
			cut = earlier
		}
	}
	return Plain, token[:cut]
}

func (f Features) count() int {
	n := 0
	for _, selected := range [...]bool{f.POS, f.Class, f.Gender, f.Number} {
		if selected {
			n++
		}
	}
	return n
}

// Style is a way to mark the tokens of one word.
type Style string

// The marker styles.
const (
	MADAMIRA Style = "madamira" // و+ كتاب +ها
	CAMeL    Style = "camel"    // و+_كتاب_+ها
)

// ParseStyle returns the style with the given name; the empty name means MADAMIRA.
func ParseStyle(name string) (Style, error) {
	switch style := Style(strings.ToLower(name)); style {
	case "":
		return MADAMIRA, nil
	case MADAMIRA, CAMeL:
		return style, nil
	}
	return "", fmt.Errorf("unknown marker style %q: use %s or %s", name, MADAMIRA, CAMeL)
}

// AppendUnjoined appends the tokens of a field of segmented text to dst: those
// that CAMeL Tools joined with underscores, or else the field itself.
func AppendUnjoined(dst []string, field string) []string {
	for {
		head, rest, found := strings.Cut(field, "_")
		if kind, _ := Classify(head); !found || kind != Proclitic || rest == "" {
			break
		}
		dst, field = append(dst, head), rest
	}
	if cut := strings.LastIndex(field, "_+"); cut > 0 {
		if kind, _ := Classify(field[cut+1:]); kind == Enclitic {
			return append(AppendUnjoined(dst, field[:cut]), field[cut+1:])
		}
	}
	return append(dst, field)
}
