// Package scheme writes analysed words as tokens, and reads such tokens back.
//
// A scheme is a row of switches that says which clitics are split off. The
// built-in rows are those of Al-Haj and Lavie (2010), El Kholy and Habash
// (2010) and Khemakhem et al. (2013).
package scheme

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Scheme says which clitics become tokens. A clitic that is not split off stays
// on the token that follows it.
type Scheme struct {
	Name         string      `json:"name" yaml:"name"`
	Wa           bool        `json:"wa,omitempty" yaml:"wa,omitempty"`                     // و+
	Fa           bool        `json:"fa,omitempty" yaml:"fa,omitempty"`                     // ف+
	Prepositions bool        `json:"prepositions,omitempty" yaml:"prepositions,omitempty"` // ب+ ل+ ك+ and the like
	Future       bool        `json:"future,omitempty" yaml:"future,omitempty"`             // س+
	Article      bool        `json:"article,omitempty" yaml:"article,omitempty"`           // ال+
	Pronouns     PronounForm `json:"pronouns,omitempty" yaml:"pronouns,omitempty"`
	Fused        bool        `json:"fused,omitempty" yaml:"fused,omitempty"` // all proclitics in one token

	// Question splits the interrogative أ. Where that stays on, so do the proclitics behind it.
	Question bool `json:"question,omitempty" yaml:"question,omitempty"`
	// Contractions writes مما, ممن, عما, عمن and ألا as their two words: من +ما.
	Contractions bool `json:"contractions,omitempty" yaml:"contractions,omitempty"`

	// Parts writes the five parts of each word, each joined to its class, in
	// place of clitics. Features are what the stem is joined to.
	Parts    bool     `json:"parts,omitempty" yaml:"parts,omitempty"`
	Features Features `json:"features,omitzero" yaml:"features,omitempty"`

	// Affixes leaves each word to an AffixSplitter, in place of clitics.
	Affixes bool `json:"affixes,omitempty" yaml:"affixes,omitempty"`
}

// PronounForm is how a scheme writes an enclitic pronoun.
type PronounForm string

// The forms of a pronoun.
const (
	Attached   PronounForm = ""         // not split off
	AsWritten  PronounForm = "written"  // +ها
	AsFeatures PronounForm = "features" // +P:3FS
)

// Features selects what follows a stem under Scheme.Parts, in this order.
type Features struct {
	POS    bool `json:"pos,omitempty" yaml:"pos,omitempty"`
	Gender bool `json:"gender,omitempty" yaml:"gender,omitempty"`
	Number bool `json:"number,omitempty" yaml:"number,omitempty"`
	// Class is the paper's four word classes: VERB, NOUN, PART and PROPN. It stands in the place of POS.
	Class bool `json:"class,omitempty" yaml:"class,omitempty"`
}

// builtIn lists each row under its names. Lookup keeps the name that was asked for.
var builtIn = [...]struct {
	names string
	row   Scheme
}{
	{"UT D0", Scheme{}},
	{"S0", Scheme{Wa: true}},
	{"S1 D1", Scheme{Wa: true, Fa: true}},
	{"S2 D2", Scheme{Wa: true, Fa: true, Prepositions: true, Future: true}},
	{"S3", Scheme{Wa: true, Fa: true, Prepositions: true, Pronouns: AsFeatures}},
	{"S4", Scheme{Wa: true, Fa: true, Prepositions: true, Future: true, Pronouns: AsFeatures}},
	{"S5", Scheme{Wa: true, Fa: true, Prepositions: true, Future: true, Article: true, Pronouns: AsFeatures}},
	{"TB S4SF", Scheme{Wa: true, Fa: true, Prepositions: true, Future: true, Pronouns: AsWritten}},
	{"D3 S5SF", Scheme{Wa: true, Fa: true, Prepositions: true, Future: true, Article: true, Pronouns: AsWritten}},
	{"BADR", Scheme{
		Wa: true, Fa: true, Prepositions: true, Future: true, Article: true, Pronouns: AsWritten, Fused: true,
	}},
	{"SFLM", Scheme{Parts: true, Features: Features{POS: true}}},
	{"IRAQI", Scheme{Affixes: true}},
}

// Names returns the names of the built-in schemes, aliases included.
func Names() []string {
	var names []string
	for _, b := range builtIn {
		names = append(names, strings.Fields(b.names)...)
	}
	return names
}

// Lookup returns the built-in scheme with the given name or alias, in any case.
// Its Name is the one asked for, in capitals.
func Lookup(name string) (Scheme, error) {
	for _, b := range builtIn {
		for alias := range strings.FieldsSeq(b.names) {
			if strings.EqualFold(alias, name) {
				b.row.Name = alias
				return b.row, nil
			}
		}
	}
	return Scheme{}, fmt.Errorf("unknown scheme %q: use one of %s", name, strings.Join(Names(), ", "))
}

// Same reports whether two schemes write the same tokens, whatever their names.
func (s Scheme) Same(other Scheme) bool {
	s.Name = other.Name
	return s == other
}

// NeedsTags reports whether the scheme writes anything that depends on the part of speech.
func (s Scheme) NeedsTags() bool { return s.Parts || s.Pronouns == AsFeatures }

// Validate checks a row that a user wrote.
func (s Scheme) Validate() error {
	if err := s.validate(); err != nil {
		return fmt.Errorf("scheme %q: %w", s.Name, err)
	}
	return nil
}

func (s Scheme) validate() error {
	if !regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`).MatchString(s.Name) {
		return errors.New("give it a name made of letters, digits, - and _")
	}
	if known, err := Lookup(s.Name); err == nil && !known.Same(s) {
		return errors.New("a built-in scheme has this name and other switches: choose another name")
	}
	if s.Pronouns != Attached && s.Pronouns != AsWritten && s.Pronouns != AsFeatures {
		return fmt.Errorf("pronouns is %q: use %s or %s, or leave it out", s.Pronouns, AsWritten, AsFeatures)
	}
	if s.Parts && !s.Same(Scheme{Parts: true, Features: s.Features}) {
		return errors.New("parts cuts every word in five, so leave out the clitic switches")
	}
	if s.Affixes && !s.Same(Scheme{Affixes: true}) {
		return errors.New("affixes cuts words by lists, so leave out the other switches")
	}
	if s.Features.POS && s.Features.Class {
		return errors.New("class is a coarser pos, so choose one of them")
	}
	if !s.Parts && s.Features != (Features{}) {
		return errors.New("features are joined to stems, so they need parts: true")
	}
	return nil
}
