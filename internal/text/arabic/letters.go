// Package arabic knows the Arabic script: its letters and marks, the reduced
// and enriched spellings, Buckwalter's transliteration, and where words end.
package arabic

import (
	"fmt"
	"strings"
	"unicode"
)

// LetterSize is the length in UTF-8 of every rune that IsLetter accepts, so a
// word can be cut by letters without being decoded.
const LetterSize = 2

const (
	tatweel    = '\u0640'
	daggerAlif = '\u0670'

	// The Quran's signs for where a reader may pause.
	firstPauseMark = '\u06d6'
	lastPauseMark  = '\u06dc'
)

// IsLetter reports whether r is a letter of the Arabic block, which includes
// those that dialects borrow from Persian.
func IsLetter(r rune) bool {
	if r >= 'ء' && r <= 'ي' {
		return r != tatweel
	}
	return r > daggerAlif && r <= '\u06d3'
}

// IsMark reports whether r is a diacritic, a mark of Quranic spelling or the tatweel.
func IsMark(r rune) bool {
	if r >= 'ء' && r <= 'ي' {
		return r == tatweel
	}
	return r >= '\u0610' && unicode.Is(marks, r)
}

// marks leaves out the hamza above, U+0654, which stands for a letter.
var marks = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x0610, Hi: 0x061A, Stride: 1}, // honorifics and small vowels
	{Lo: 0x064B, Hi: 0x0653, Stride: 1}, // nunation, vowels, shadda, sukun and madda
	{Lo: 0x0655, Hi: 0x065F, Stride: 1},
	{Lo: daggerAlif, Hi: daggerAlif, Stride: 1},
	{Lo: firstPauseMark, Hi: lastPauseMark, Stride: 1},
	{Lo: 0x06DF, Hi: 0x06E8, Stride: 1}, // marks of recitation, small waw and ya
	{Lo: 0x06EA, Hi: 0x06ED, Stride: 1},
	{Lo: 0x0898, Hi: 0x089F, Stride: 1},
	{Lo: 0x08CA, Hi: 0x08E1, Stride: 1},
	{Lo: 0x08E3, Hi: 0x08FF, Stride: 1}, // with the open nunation
}}

// IsWord reports whether s is made of one or more Arabic letters and nothing else.
func IsWord(s string) bool {
	rest := s
	for len(rest) >= LetterSize && isCommonLetter(rest[0], rest[1]) && commonLetter(rest[0], rest[1]) != tatweel {
		rest = rest[LetterSize:]
	}
	for _, r := range rest {
		if !IsLetter(r) {
			return false
		}
	}
	return s != ""
}

// IsPunctuation reports whether token starts as punctuation or a symbol does
// and holds no letter or digit.
func IsPunctuation(token string) bool {
	for i, r := range token {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || i == 0 && unicode.IsMark(r) {
			return false
		}
	}
	return token != ""
}

// StripMarks removes diacritics and tatweel.
func StripMarks(s string) string {
	return strings.Map(func(r rune) rune {
		if IsMark(r) {
			return -1
		}
		return r
	}, s)
}

// Reduce writes every form of alif as bare alif, and alif maqsura as ya
// (El Kholy and Habash 2010, section 3.1). The length in bytes is unchanged.
func Reduce(s string) string { return strings.Map(ReduceLetter, s) }

// ReduceLetter is Reduce for one rune.
func ReduceLetter(r rune) rune {
	switch r {
	case 'أ', 'إ', 'آ', 'ٱ':
		return 'ا'
	case 'ى':
		return 'ي'
	}
	return r
}

// Norm is a way to spell alif and final ya.
type Norm string

// The three spellings. All of them drop diacritics and tatweel.
const (
	Raw      Norm = "raw" // letters as written
	Enriched Norm = "enr" // the right hamza, and the right one of ya and alif maqsura
	Reduced  Norm = "red" // bare alif and dotted ya throughout
)

// ParseNorm returns the norm with the given name; the empty name means Raw.
func ParseNorm(name string) (Norm, error) {
	switch norm := Norm(strings.ToLower(name)); norm {
	case "":
		return Raw, nil
	case Raw, Enriched, Reduced:
		return norm, nil
	}
	return "", fmt.Errorf("unknown norm %q: use raw (as written), enr (enriched) or red (reduced)", name)
}

// Key hashes the reduced form of s without making it. Models store keys in
// place of words, so a change here is a change of their format.
func Key(s string) uint64 {
	const offset, prime = 0xcbf29ce484222325, 0x100000001b3
	h := uint64(offset)
	for len(s) >= LetterSize && isCommonLetter(s[0], s[1]) { // far faster than decoding any rune
		h = (h ^ uint64(ReduceLetter(commonLetter(s[0], s[1])))) * prime
		s = s[LetterSize:]
	}
	for _, r := range s {
		h = (h ^ uint64(ReduceLetter(r))) * prime
	}
	h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// Len returns the number of letters in a word that passes IsWord.
func Len(word string) int { return len(word) / LetterSize }

// First returns the first n letters of a word that passes IsWord, or all it has.
func First(word string, n int) string { return word[:min(len(word), n*LetterSize)] }

// Last returns the last n letters of a word that passes IsWord, or all it has.
func Last(word string, n int) string { return word[max(0, len(word)-n*LetterSize):] }

// Template hashes the derivational pattern of a word: the letters that patterns
// add are kept and the others, which must be radicals, all count as one.
func Template(word string) uint64 {
	var h uint64
	for _, r := range word {
		switch r = ReduceLetter(r); r {
		case 'ا', 'و', 'ي', 'ت', 'م', 'ن', 'ة', 'ء', 'ئ':
		default:
			r = 1
		}
		h = h*0x100000001b3 + uint64(r)
	}
	return h
}
