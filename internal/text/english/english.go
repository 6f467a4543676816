// Package english prepares the English side of a parallel corpus as phrase-based
// translation expects it: tokenized and in lower case.
package english

import (
	"bytes"
	"slices"
	"unicode"
)

// These keep their full stop, as single letters and rows of initials do.
var abbreviations = []string{
	"mr", "mrs", "ms", "dr", "prof", "st", "gen", "sen", "rep", "gov", "lt", "col", "sgt", "capt", "rev", "jr", "sr",
	"inc", "corp", "ltd", "co", "vs", "etc", "jan", "feb", "aug", "sept", "oct", "nov", "dec",
}

// AppendTokens appends the lower-cased tokens of line to dst, parted by single
// spaces. Punctuation is split off, but not inside numbers (1,000.5), hyphenated
// words or abbreviations; a contraction is a token (don 't).
// Tokenizing its own output changes nothing.
func AppendTokens(dst, line []byte) []byte {
	start := len(dst)
	var word []rune
	for field := range bytes.FieldsSeq(line) {
		word = word[:0]
		for _, r := range string(field) {
			word = append(word, fold(r))
		}
		for rest := word; len(rest) > 0; {
			if len(dst) > start {
				dst = append(dst, ' ')
			}
			n := tokenLength(rest)
			dst, rest = append(dst, string(rest[:n])...), rest[n:]
		}
	}
	return dst
}

// fold lower-cases a letter and straightens a quotation mark.
func fold(r rune) rune {
	switch r {
	case '’', '‘':
		return '\''
	case '“', '”', '„':
		return '"'
	}
	return unicode.ToLower(r)
}

// tokenLength measures the token that starts text.
func tokenLength(text []rune) int {
	switch first := text[0]; {
	case isWordPart(first):
		return wordLength(text)
	case first == '\'' && isContraction(text[1:]):
		return 1 + countWhile(text[1:], isWordPart)
	case first == '.' || first == '-':
		return countWhile(text, func(r rune) bool { return r == first })
	}
	return 1
}

func wordLength(text []rune) int {
	n := countWhile(text, isWordPart)
	for n+1 < len(text) && joins(text[n-1], text[n], text[n+1]) {
		n += 1 + countWhile(text[n+1:], isWordPart)
	}
	if countWhile(text[n:], func(r rune) bool { return r == '.' }) == 1 && isAbbreviation(text[:n]) {
		n++
	}
	return n
}

func joins(before, r, after rune) bool {
	if r == ',' || r == ':' {
		return unicode.IsDigit(before) && unicode.IsDigit(after)
	}
	return (r == '-' || r == '.') && isWordPart(after)
}

func isAbbreviation(word []rune) bool {
	last := len(word) - 1
	if unicode.IsLetter(word[last]) && (last == 0 && word[0] != 'i' || last > 0 && word[last-1] == '.') {
		return true
	}
	return slices.Contains(abbreviations, string(word))
}

func isContraction(text []rune) bool {
	ending := string(text[:countWhile(text, isWordPart)])
	return slices.Contains([]string{"s", "t", "d", "m", "re", "ve", "ll", "clock"}, ending)
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func countWhile(text []rune, holds func(rune) bool) int {
	n := 0
	for n < len(text) && holds(text[n]) {
		n++
	}
	return n
}
