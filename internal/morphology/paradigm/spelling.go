package paradigm

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Spelling is what reducing a form loses at its two ends.
type Spelling uint8

const (
	initialAlif Spelling = 3 // as Initial returns it
	maqsura     Spelling = 4
)

func spellingOf(form string) Spelling {
	var s Spelling
	switch arabic.First(form, 1) {
	case "أ":
		s = 1
	case "إ":
		s = 2
	case "آ":
		s = 3
	}
	if strings.HasSuffix(form, "ى") {
		s |= maqsura
	}
	return s
}

// Initial returns the form of the first letter, if that is an alif: 0 to 3 for ا, أ, إ and آ.
func (s Spelling) Initial() int { return int(s & initialAlif) }

// EndsInMaqsura reports whether the last letter is ى.
func (s Spelling) EndsInMaqsura() bool { return s&maqsura != 0 }

// The choices of spellingFacet: how a word departs from the listed form.
const (
	asListed = iota
	hamzaLeftOut
	wrongHamza
	maqsuraForYa
	yaForMaqsura
	haForTaMarbuta
	drawnOut
	misread // no writer does that
)

var (
	carefulSpelling  = [misread]float64{100, 8, .5, 1.5, 1.5, .5, .001}
	carelessSpelling = [misread]float64{100, 100, 3, 20, 6, 50, 20}
)

// departure compares a reading's spelling with a listed one.
func departure(written, listed Spelling, hasEnclitic bool) uint8 {
	switch differences := written ^ listed; {
	case differences == 0:
		return asListed
	case differences&maqsura != 0 && hasEnclitic:
		return misread // the letter before an enclitic leaves no doubt
	case differences&initialAlif != 0 && written&initialAlif == 0:
		return hamzaLeftOut
	case differences&initialAlif != 0:
		return wrongHamza
	case written.EndsInMaqsura():
		return maqsuraForYa
	}
	return yaForMaqsura
}

// informal returns the form that an informal writer may have meant, and how the word departs from it.
func informal(r *clitic.Reading) (form string, how uint8) {
	switch tidied := r.Tidied(); {
	case tidied == r.Base:
		return "", misread
	case len(tidied) == len(r.Base):
		return tidied, haForTaMarbuta
	default:
		return tidied, drawnOut
	}
}
