// Package parsetree is the morphological-lexical parse tree of Sarikaya and Deng
// (2007, section 4) and its bracket notation:
//
//	[!S! [NMP شباب=stem NMP] [NFS [المنطقة ال=prefix منطقة=stem المنطقة] NFS] !S!]
//
// A sentence is words, each under its attributes, and a word is morphemes, each
// with its role. A word that is one morpheme needs no brackets of its own.
package parsetree

import (
	"regexp"
	"sync"
)

// A Tree is a sentence.
type Tree []Word

// Tokens returns the tree's leaves as [Morpheme.Token] spells them.
func (t Tree) Tokens() []string {
	var tokens []string
	for _, word := range t {
		for _, m := range word.Morphemes {
			tokens = append(tokens, m.Token())
		}
	}
	return tokens
}

// A Word is a lexical item. None of its strings holds white space.
type Word struct {
	Surface string
	// Attributes are the type (N, V or O), then the gender (M or F) and the
	// number (S, D or P) where the word has them. They may be left out whole.
	Attributes string
	Morphemes  []Morpheme
}

// A Morpheme is a leaf of the tree.
type Morpheme struct {
	Text string
	Role Role
}

// A Role is a morpheme's attribute.
type Role string

// The roles.
const (
	Prefix Role = "prefix"
	Stem   Role = "stem"
	Suffix Role = "suffix"
)

// Token returns the morpheme with a + on the side where it joins its stem.
func (m Morpheme) Token() string {
	switch m.Role {
	case Prefix:
		return m.Text + "+"
	case Suffix:
		return "+" + m.Text
	default:
		return m.Text
	}
}

var attributesPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[NVO][MF]?[SDP]?$`) })
