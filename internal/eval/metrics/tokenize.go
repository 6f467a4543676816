package metrics

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// A Tokenizer names one of sacreBLEU's ways to split a segment into words.
type Tokenizer string

const (
	// Tokenizer13a splits ASCII punctuation off, as NIST's mteval-v13a does.
	Tokenizer13a Tokenizer = "13a"
	// TokenizerIntl splits all Unicode punctuation and symbols off, Arabic's included.
	TokenizerIntl Tokenizer = "intl"
	// TokenizerNone splits at white space only.
	TokenizerNone Tokenizer = "none"
)

func (t Tokenizer) check() error {
	if t != Tokenizer13a && t != TokenizerIntl && t != TokenizerNone {
		return fmt.Errorf("unknown tokenizer %q: choose from 13a, intl, none", t)
	}
	return nil
}

// Words splits a segment.
func (t Tokenizer) Words(segment string) []string {
	segment = strings.TrimRightFunc(segment, isSpace)
	switch t {
	case TokenizerNone:
		return fields(segment)
	case TokenizerIntl:
		text := classify(segment, unicodeClass)
		text.cutAtPunctuation()
		text.isolateSymbols()
		return text.words()
	default:
		text := classify(" "+stripMarkup(segment)+" ", asciiClass)
		text.isolateSymbols()
		text.cutAtPunctuation()
		text.cutAtDashes()
		return text.words()
	}
}

// stripMarkup undoes what mteval-v13a takes for SGML. The replacements follow
// one another, so "&amp;lt;" ends as "<".
func stripMarkup(segment string) string {
	for _, pair := range [...][2]string{
		{"<skipped>", ""}, {"-\n", ""}, {"&quot;", `"`}, {"&amp;", "&"}, {"&lt;", "<"}, {"&gt;", ">"},
	} {
		segment = strings.ReplaceAll(segment, pair[0], pair[1])
	}
	return segment
}

type class uint8

const (
	letter class = iota
	space
	digit
	punctuation // split off, except inside a number
	symbol      // always split off
	dash        // split off after a digit
)

func asciiClass(r rune) class {
	switch {
	case isSpace(r):
		return space
	case r <= ' ' || r > '~' || r == '\'' || unicode.IsLetter(r):
		return letter
	case '0' <= r && r <= '9':
		return digit
	case r == '.' || r == ',':
		return punctuation
	case r == '-':
		return dash
	}
	return symbol
}

func unicodeClass(r rune) class {
	switch {
	case isSpace(r):
		return space
	case unicode.IsLetter(r):
		return letter
	case unicode.IsNumber(r):
		return digit
	case unicode.IsPunct(r):
		return punctuation
	case unicode.IsSymbol(r):
		return symbol
	}
	return letter
}

// cutText is a segment with the places where it is to be cut. The reference
// tokenizers are chains of substitutions that insert spaces; a cut stands for
// such a space, so that the text is never copied.
type cutText struct {
	segment string
	chars   []char // ends with a sentinel that holds the cut after the last character
}

type char struct {
	offset    int32
	class     class
	cutBefore bool
}

func classify(segment string, classOf func(rune) class) cutText {
	chars := make([]char, 0, utf8.RuneCountInString(segment)+1)
	for offset, r := range segment {
		chars = append(chars, char{offset: int32(offset), class: classOf(r)})
	}
	return cutText{segment, append(chars, char{offset: int32(len(segment)), class: space})}
}

func (t cutText) isolate(i int) {
	t.chars[i].cutBefore = true
	t.chars[i+1].cutBefore = true
}

func (t cutText) isolateSymbols() {
	for i, c := range t.chars {
		if c.class == symbol {
			t.isolate(i)
		}
	}
}

// cutAtPunctuation isolates each mark that follows something other than a
// digit, and then each that precedes such a thing. A substitution consumes both
// characters of its pair, so a mark that ends one pair cannot begin the next:
// "a.,1" leaves ",1" whole.
func (t cutText) cutAtPunctuation() {
	last := len(t.chars) - 2
	for i := 1; i <= last; i++ {
		if t.chars[i].class == punctuation && t.chars[i-1].class != digit {
			t.isolate(i)
			i++
		}
	}
	for i := 0; i <= last; i++ {
		if t.chars[i].class != punctuation {
			continue
		}
		if next := t.chars[i+1]; next.cutBefore {
			t.isolate(i)
		} else if i < last && next.class != digit {
			t.isolate(i)
			i++
		}
	}
}

func (t cutText) cutAtDashes() {
	for i := 1; i < len(t.chars); i++ {
		if t.chars[i].class == dash && t.chars[i-1].class == digit {
			t.isolate(i)
		}
	}
}

func (t cutText) words() []string {
	words := make([]string, 0, len(t.chars)/4)
	start := int32(-1)
	for _, c := range t.chars {
		if start >= 0 && (c.cutBefore || c.class == space) {
			words = append(words, t.segment[start:c.offset])
			start = -1
		}
		if start < 0 && c.class != space {
			start = c.offset
		}
	}
	return words
}

// isSpace is Python's idea of white space, which adds the four ASCII separators.
func isSpace(r rune) bool {
	if '\u00a0' < r && r < '\u1680' { // spares Arabic letters a table search
		return false
	}
	return unicode.IsSpace(r) || '\x1c' <= r && r <= '\x1f'
}

func fields(segment string) []string { return strings.FieldsFunc(segment, isSpace) }

// lower applies Unicode's full case mapping, which differs from the fast,
// simple one in two letters.
func lower(segment string) string {
	if strings.Contains(segment, "İ") || strings.Contains(segment, "Σ") {
		return cases.Lower(language.Und).String(segment)
	}
	return strings.ToLower(segment)
}

func (o Options) fold(segment string) string {
	if o.Lowercase {
		return lower(segment)
	}
	return segment
}

func (o Options) caseName() string {
	if o.Lowercase {
		return "lc"
	}
	return "mixed"
}

// A vocabulary numbers the words of one segment's references from zero.
type vocabulary map[string]int32

// unseen is the number of any word that no reference has.
const unseen = -1

func (v vocabulary) add(words []string) []int32 {
	ids := make([]int32, len(words))
	for i, word := range words {
		id, ok := v[word]
		if !ok {
			id = int32(len(v))
			v[word] = id
		}
		ids[i] = id
	}
	return ids
}

func (v vocabulary) find(words []string) []int32 {
	ids := make([]int32, len(words))
	for i, word := range words {
		id, ok := v[word]
		if !ok {
			id = unseen
		}
		ids[i] = id
	}
	return ids
}
