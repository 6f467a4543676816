// Package wordstats keeps what raw text says about each Arabic form: how often
// it is seen with each clitic and ending, and beside which kinds of neighbour. That is the
// analyser's strongest evidence, and it needs no labels. Forms are reduced.
package wordstats

import (
	"math"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Slot is a way in which a form can occur in a word.
type Slot int

// The slots. A word counts towards every reading it has, right or wrong.
const (
	Bare      Slot = iota
	Definite       // after ال, وال or بال
	AfterWa        // after و alone
	AfterBi        // after ب alone
	AfterLi        // after ل alone
	Possessed      // before a third-person pronoun
	Future         // after س
	Declined       // before ة, ات, ون or ين
	Inflected      // as another person or tense of the same verb
	Slots
	NoSlot = Slots
)

// Company is a kind of neighbour.
type Company int

// The kinds of neighbour.
const (
	AfterPreposition Company = iota
	AfterVerbCue             // قد, لم, a relative pronoun and the like
	AfterPause               // punctuation, or the start of a line
	AfterDefinite
	BeforeDefinite
	BeforeConjunction // a word in وال
	BeforeParticle    // a word in بال or لل
	Companies
)

// Level is a count on a logarithmic scale: 0 for none, 1 for one, and Octave
// more for each doubling.
type Level uint8

// Octave is the step in Level, and in lift, that a factor of two makes.
const Octave = 4

// LevelOf returns the level nearest to a count.
func LevelOf(count float64) Level {
	if count < 0.5 {
		return 0
	}
	return Level(min(1+math.Round(Octave*math.Log2(max(count, 1))), math.MaxUint8))
}

// Count is the inverse of LevelOf, to within a tenth.
func (l Level) Count() float64 {
	if l == 0 {
		return 0
	}
	steps := [Octave]float64{1, 1.189207115, 1.414213562, 1.681792831}
	return steps[(l-1)%Octave] * float64(uint64(1)<<((l-1)/Octave))
}

// Profile is the statistics of one form. The zero value is an unseen form.
type Profile struct {
	Levels [Slots]Level
	// Lifts is the logarithm of how much likelier than chance each kind of
	// neighbour is beside the bare form, shrunk towards zero for a rare form.
	Lifts [Companies]int8
}

const profileSize = int(Slots) + int(Companies)

func (p Profile) put(dst []byte) {
	for i, level := range p.Levels {
		dst[i] = byte(level)
	}
	for i, lift := range p.Lifts {
		dst[int(Slots)+i] = byte(lift)
	}
}

func profileOf(record []byte) (p Profile) {
	if len(record) == profileSize {
		for i := range p.Levels {
			p.Levels[i] = Level(record[i])
		}
		for i := range p.Lifts {
			p.Lifts[i] = int8(record[int(Slots)+i])
		}
	}
	return p
}

// Table holds the profiles of a corpus.
type Table hashtable.Ordered

// Validate reports whether t has the layout that Count gives.
func (t Table) Validate() error { return hashtable.Ordered(t).Validate(profileSize) }

// Profile returns the statistics of a form in any of its spellings.
func (t Table) Profile(form string) Profile { return t.ProfileByKey(arabic.Key(form)) }

// ProfileByKey is Profile for a caller that has the form's arabic.Key.
func (t Table) ProfileByKey(key uint64) Profile {
	return profileOf(hashtable.Ordered(t).Find(hashtable.FingerprintOf(key)))
}

// SlotOf returns the slot of its base's profile that a reading counts towards, or NoSlot.
func SlotOf(r *clitic.Reading) Slot {
	switch {
	case r.Base == "" || r.Conj == "ف" || r.IsExtended():
		return NoSlot
	case r.Pronoun != "":
		if r.Conj == "" && r.Particle == "" && arabic.First(r.Pronoun, 1) == "ه" {
			return Possessed
		}
		return NoSlot
	case r.Article:
		if r.Particle == "" || r.Particle == "ب" && r.Conj == "" {
			return Definite
		}
		return NoSlot
	}
	switch [2]string{r.Conj, r.Particle} {
	case [2]string{"", ""}:
		return Bare
	case [2]string{"و", ""}:
		return AfterWa
	case [2]string{"", "ب"}:
		return AfterBi
	case [2]string{"", "ل"}:
		return AfterLi
	case [2]string{"", "س"}, [2]string{"و", "س"}:
		return Future
	}
	return NoSlot
}
