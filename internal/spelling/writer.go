package spelling

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/morph"
)

// Writer is how much the spelling of a line can be trusted.
type Writer uint8

const (
	careful  Writer = iota
	careless        // has made a plain slip
	reducing        // wrote no hamza on an alif and no alif maqsura
	writers
)

// WriterOf judges a line by its words.
func WriterOf(line []*Word) Writer {
	switch {
	case !slices.ContainsFunc(line, func(w *Word) bool { return w.marked }):
		return reducing
	case slices.ContainsFunc(line, func(w *Word) bool { return w.slip }):
		return careless
	}
	return careful
}

// costs is what it takes, in nats, to overrule each kind of writer.
type costs [writers]float32

var (
	addHamza    = costs{careful: 2.5, careless: 0.3}
	changeHamza = costs{careful: 4.5, careless: 3}
	toYa        = costs{careful: 3, careless: 1.5}
	toMaqsura   = costs{careful: 4.5, careless: 3}
)

// costOf sums the changes that turn what was written into what was meant.
func costOf(sites []site, written, meant variant) (total costs) {
	for _, s := range sites {
		var change costs
		switch from := s.form(written); {
		case from == s.form(meant):
		case s.isYa() && from == 0:
			change = toMaqsura
		case s.isYa():
			change = toYa
		case from == 0:
			change = addHamza
		default:
			change = changeHamza
		}
		for writer := range total {
			total[writer] += change[writer]
		}
	}
	return total
}

// hasWasla reports whether a reduced base starts with an alif that never carries
// hamza, however often writers give it one: that of ابن, of اسم, and of the verbal
// nouns of forms VII, VIII and X.
func hasWasla(base string) bool {
	stem := morph.LightStem(base)
	if stem == "ابن" || stem == "اسم" && len(base) == len(stem) {
		return true
	}
	letters, n := []rune(stem), arabic.Len(stem)
	if n < 6 || letters[0] != 'ا' || letters[n-2] != 'ا' || strings.Count(stem, "ا") != 2 {
		return false
	}
	return n == 6 && (letters[1] == 'ن' || letters[2] == 'ت') || n == 7 && strings.HasPrefix(stem, "است")
}
