package clean

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// pdfDamage counts the words that show what goes wrong when glyphs are turned back into letters.
type pdfDamage struct{ swapped, unmapped, loneLetters, loneMarks int }

// swappedStarts are what the article and an alif become when the two letters of their ligature change places.
var swappedStarts = []string{"األ", "اإل", "اآل", "اال"}

func (d *pdfDamage) add(word []byte) {
	first, size := utf8.DecodeRune(word)
	stem := bytes.TrimLeft(word, "وفبك")
	hasStart := func(start string) bool { return bytes.HasPrefix(stem, []byte(start)) }
	switch {
	case slices.ContainsFunc(swappedStarts, hasStart) || string(stem) == "هللا":
		d.swapped++
	case bytes.Contains(word, []byte("(cid:")) || bytes.ContainsFunc(word, isPrivate) && HasArabic(word):
		d.unmapped++
	case size == len(word) && isArabicLetter(first) && first != 'و':
		d.loneLetters++
	case isVowelMark(first):
		d.loneMarks++
	}
}

func isPrivate(r rune) bool { return unicode.Is(unicode.Co, r) }

// describe names the damage if it is more than the slips of so many Arabic words, or is empty.
func (d *pdfDamage) describe(words int) string {
	switch {
	case d.swapped*100 > words:
		return "lam and alif have changed places (األول for الأول)"
	case d.unmapped*50 > words:
		return "some letters are a font's own codes"
	case d.loneLetters >= 2*fewestToJudge && d.loneLetters*2 > words:
		return "words have come apart into letters"
	case d.loneMarks >= 2 && d.loneMarks*20 > words:
		return "vowel marks have come away from their letters"
	}
	return ""
}
