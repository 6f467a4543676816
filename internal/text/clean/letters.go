package clean

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// HasArabic reports whether text holds a letter of the Arabic script.
func HasArabic(text []byte) bool { return bytes.ContainsFunc(text, isArabicLetter) }

// CountArabic returns the number of letters of the Arabic script in text.
func CountArabic(text []byte) (letters int) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if isArabicLetter(r) {
			letters++
		}
		text = text[size:]
	}
	return letters
}

func isArabicLetter(r rune) bool {
	const tatweel = '\u0640'
	if r <= 'ي' {
		return r >= 'ء' && r != tatweel
	}
	return unicode.Is(unicode.Arabic, r) && unicode.IsLetter(r)
}
