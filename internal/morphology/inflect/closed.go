// Package inflect knows the function words of Arabic and how its other words
// inflect: their lemma, gender and number, and their prefix, stem and suffix.
package inflect

import (
	_ "embed"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Class is a closed class of words, defined by the clitics that they take.
type Class uint8

// The classes, in the order of classNames. Most words are Open.
const (
	Open Class = iota
	Preposition
	Quantifier
	Inna // إنّ and its sisters
	Particle
	Personal
	Demonstrative
	Definite // has an article that is never split off
	Copula
)

var classNames = [...]string{
	"open", "preposition", "quantifier", "inna", "particle", "personal", "demonstrative", "definite", "copula",
}

//go:embed closed.txt
var closedList string

var closed = sync.OnceValue(func() map[uint64]Class {
	classes := map[uint64]Class{}
	for word, class := range ClosedWords() {
		classes[arabic.Key(word)] = class
	}
	return classes
})

// Records yields the fields of each line of a word list that is not a comment.
func Records(list string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(list) {
			if fields := strings.Fields(line); len(fields) > 0 && fields[0] != "#" && !yield(fields) {
				return
			}
		}
	}
}

// ClosedWords yields the words of the closed classes.
func ClosedWords() iter.Seq2[string, Class] {
	return func(yield func(string, Class) bool) {
		for fields := range Records(closedList) {
			for _, word := range fields[1:] {
				if !yield(word, Class(slices.Index(classNames[:], fields[0]))) {
					return
				}
			}
		}
	}
}

// ClassOf returns the class of the form with the given arabic.Key.
func ClassOf(key uint64) Class { return closed()[key] }

// Allows reports whether a word of a closed class can take the reading's clitics.
func (c Class) Allows(r *clitic.Reading) bool {
	if r.Particle == "س" {
		return c == Copula && r.Pronoun == ""
	}
	switch c {
	case Quantifier:
		return true
	case Preposition:
		return r.Particle == "" && !r.Article
	case Inna:
		return !r.Article
	case Demonstrative, Definite:
		return r.Pronoun == "" && !r.Article
	case Copula:
		return r.Pronoun == "" && !r.Article && (r.Particle == "" || r.Particle == "ل")
	case Particle, Personal:
		return r.Pronoun == "" && !r.Article && r.Particle == ""
	default:
		return false
	}
}
