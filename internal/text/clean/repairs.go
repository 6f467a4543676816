package clean

import (
	"iter"
	"slices"
	"strings"
)

// Repairs is the set of things that were wrong with a line.
type Repairs uint8

// The kinds of repair.
const (
	PresentationForm Repairs = 1 << iota // a shaped glyph or ligature became its letters
	Decomposed                           // a letter and its hamza, madda or accent were joined
	LookAlike                            // a Persian or Urdu letter or digit became its Arabic twin
	Invisible                            // a direction mark or zero-width character was removed
	Spacing                              // white space became single spaces between words
	Control                              // a control character was removed
	Undecodable                          // bytes that are not UTF-8 became U+FFFD
)

// The names are stored in manifests, in the order of the bits.
var repairNames = [...]string{
	"presentation_forms", "decomposed_letters", "look_alike_letters",
	"invisible_characters", "spacing", "control_characters", "undecodable",
}

// Names yields the name of each repair in the set.
func (r Repairs) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for bit, name := range &repairNames {
			if r&(1<<bit) != 0 && !yield(name) {
				return
			}
		}
	}
}

func (r Repairs) String() string {
	return strings.Join(slices.Collect(r.Names()), ",")
}
