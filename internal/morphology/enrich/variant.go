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
	finalMaqsura variant = 1 << (2 * maxAlifs)
	hamzas               = finalMaqsura - 1
)

var alifs = [...]rune{'ا', 'أ', 'إ', 'آ'}

func variantOf(word string) variant {
	var v variant
	seen := 0
	for _, r := range word {
		if arabic.ReduceLetter(r) != 'ا' || seen == maxAlifs {
			continue
		}
		for form, alif := range alifs {
			if r == alif {
				v |= variant(form) << (2 * seen)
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
			dst = append(dst, site{offset, 2 * seen})
			seen++
		} else if r == 'ي' && offset+arabic.LetterSize == len(reduced) {
			dst = append(dst, site{offset, 2 * maxAlifs})
		}
	}
	return dst
}

func (s site) isYa() bool { return s.shift == 2*maxAlifs }

func (s site) forms() int {
	if s.isYa() {
		return 2
	}
	return len(alifs)
}

func (s site) form(v variant) int { return int(v>>s.shift) & (s.forms() - 1) }
