// Package enrich chooses the right form of each alif and final ya: the
// enrichment of El Kholy and Habash (2010). It learns from raw text alone.
//
// Three sources of evidence are combined: how the corpus spells the word, how it
// spells words with similar letters, and, for words with more than one right
// spelling, the words around it.
package enrich

import (
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// variant is one spelling of a reduced word: two bits for each of its first
// alifs, and one for a final alif maqsura. Zero is the reduced spelling.
type variant uint16

const (
	maxAlifs             = 7
	alifBits             = 2
	finalMaqsura variant = 1 << (alifBits * maxAlifs)
	hamzas               = finalMaqsura - 1
)

var alifs = [...]rune{'ا', 'أ', 'إ', 'آ'}

// Places in alifs.
const bareAlif, hamzaAbove = 0, 1

func (v variant) hasHamza() bool   { return v&hamzas != 0 }
func (v variant) hasMaqsura() bool { return v&finalMaqsura != 0 }

// withAlif gives the word's alif number n, counted from 0, one of the forms in alifs.
func (v variant) withAlif(n, form int) variant {
	const mask = 1<<alifBits - 1
	return v&^(mask<<(alifBits*n)) | variant(form)<<(alifBits*n)
}

// firstAlifs keeps only the forms of the first n alifs.
func (v variant) firstAlifs(n int) variant { return v & (1<<(alifBits*n) - 1) }

// afterAlifs returns the variant of what is left of the word without its first n alifs.
func (v variant) afterAlifs(n int) variant { return v&hamzas>>(alifBits*n) | v&finalMaqsura }

func variantOf(word string) variant {
	var v variant
	seen := 0
	for _, r := range word {
		if arabic.ReduceLetter(r) != 'ا' || seen == maxAlifs {
			continue
		}
		for form, alif := range alifs {
			if r == alif {
				v = v.withAlif(seen, form)
			}
		}
		seen++
	}
	if arabic.Last(word, 1) == "ى" {
		v |= finalMaqsura
	}
	return v
}

// spell writes the variant of a reduced word.
func (v variant) spell(reduced string) []byte {
	word := []byte(reduced)
	for _, s := range appendSites(make([]site, 0, maxAlifs+1), reduced) {
		if s.isYa() && s.form(v) == 1 {
			utf8.EncodeRune(word[s.offset:], 'ى')
		} else if !s.isYa() {
			utf8.EncodeRune(word[s.offset:], alifs[s.form(v)])
		}
	}
	return word
}

// site is a letter of a reduced word that has several forms.
type site struct {
	offset int // in the word, in bytes
	shift  int // in a variant, in bits
}

func appendSites(dst []site, reduced string) []site {
	seen := 0
	for offset, r := range reduced {
		if r == 'ا' && seen < maxAlifs {
			dst = append(dst, site{offset, alifBits * seen})
			seen++
		} else if r == 'ي' && offset+arabic.LetterSize == len(reduced) {
			dst = append(dst, site{offset, alifBits * maxAlifs})
		}
	}
	return dst
}

func (s site) isYa() bool { return s.shift == alifBits*maxAlifs }

func (s site) forms() int {
	if s.isYa() {
		return 2
	}
	return len(alifs)
}

func (s site) form(v variant) int { return int(v>>s.shift) & (s.forms() - 1) }
