package joint

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// The reserved symbols. <s> is the answer where there is no other: before a
// sentence, or for the attributes of a word that has none.
const (
	unknown uint32 = iota
	end
)

// rareWord is the outcome for a word of several morphemes that occurred less than twice.
const rareWord = "<word>"

// wordSymbol and attributesSymbol spell the outcomes that are not morphemes.
func wordSymbol(surface string) string          { return "<word=" + surface + ">" }
func attributesSymbol(attributes string) string { return "<attributes=" + attributes + ">" }

// A Census collects the symbols of a corpus. Its zero value is empty.
type Census struct {
	// Symbols tells for each whether it is a morpheme, and so an outcome.
	Symbols map[string]bool
	// Parents tells for the symbol of each split word and of all attributes whether it is an outcome of its own.
	Parents          map[string]bool
	Sentences, Words int64
	Morphemes        int64
}

// Add takes note of a sentence.
func (c *Census) Add(tree parsetree.Tree) {
	c.Sentences++
	for _, word := range tree {
		c.Words++
		c.note(word.Surface, false)
		c.note(attributesOf(word), false)
		c.noteParent(attributesSymbol(attributesOf(word)), true)
		if len(word.Morphemes) > 1 {
			c.noteParent(wordSymbol(word.Surface), false)
		}
		for _, m := range word.Morphemes {
			c.Morphemes++
			c.note(m.Token(), true)
			c.note(string(m.Role), false)
		}
	}
}

func (c *Census) note(symbol string, isMorpheme bool) {
	if c.Symbols == nil {
		c.Symbols = map[string]bool{}
	}
	if was, seen := c.Symbols[symbol]; !seen || isMorpheme && !was {
		c.Symbols[strings.Clone(symbol)] = isMorpheme // the clone lets go of the line
	}
}

// noteParent makes an outcome of a symbol that it is told of twice.
func (c *Census) noteParent(symbol string, isOutcome bool) {
	if c.Parents == nil {
		c.Parents = map[string]bool{}
	}
	_, seen := c.Parents[symbol]
	c.Parents[symbol] = isOutcome || seen
}

// Merge adds another census to c.
func (c *Census) Merge(other Census) {
	for symbol, isMorpheme := range other.Symbols {
		c.note(symbol, isMorpheme)
	}
	for symbol, isOutcome := range other.Parents {
		c.noteParent(symbol, isOutcome)
	}
	c.Sentences += other.Sentences
	c.Words += other.Words
	c.Morphemes += other.Morphemes
}

func attributesOf(word parsetree.Word) string { return cmp.Or(word.Attributes, ngram.BeginWord) }

// A vocabulary numbers all that can be an answer or an outcome.
type vocabulary struct {
	symbols []string
	ids     map[string]uint32
}

func newVocabulary() *vocabulary {
	v := &vocabulary{ids: map[string]uint32{}}
	v.intern(ngram.UnknownWord)
	v.intern(ngram.EndWord)
	return v
}

// vocabulary numbers the outcomes first, and says how many they are.
func (c *Census) vocabulary(withParents bool) (v *vocabulary, outcomes int) {
	v = newVocabulary()
	sorted := slices.Sorted(maps.Keys(c.Symbols))
	for _, symbol := range sorted {
		if c.Symbols[symbol] {
			v.intern(symbol)
		}
	}
	if withParents {
		v.intern(rareWord)
		for _, symbol := range slices.Sorted(maps.Keys(c.Parents)) {
			if c.Parents[symbol] {
				v.intern(symbol)
			}
		}
	}
	outcomes = len(v.symbols)
	for _, symbol := range append(sorted, ngram.BeginWord) {
		v.intern(symbol)
	}
	return v, outcomes
}

func (v *vocabulary) intern(symbol string) uint32 {
	id, ok := v.ids[symbol]
	if !ok {
		id, symbol = uint32(len(v.symbols)), strings.Clone(symbol)
		v.ids[symbol], v.symbols = id, append(v.symbols, symbol)
	}
	return id
}
