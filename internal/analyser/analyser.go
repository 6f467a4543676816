// Package analyser finds the clitics, base, spelling and tags of Arabic words.
//
// It generates every reading that the clitic grammar allows and ranks them with
// a log-linear model whose main evidence is how the candidate base is used in a
// large corpus. That is done once for each word type. The sentence is consulted
// only for types that stay ambiguous, and for parts of speech.
package analyser

import (
	"cmp"
	"sync"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/linear"
	"github.com/wasl-nlp/wasl/internal/scheme"
	"github.com/wasl-nlp/wasl/internal/spelling"
)

// Options are the settings of an Analyser.
type Options struct {
	Norm arabic.Norm // Raw if empty
	Tags bool        // fill in part of speech, lemma, gender, number and parts
}

// cacheSize bounds the word types that an Analyser remembers, at about 200 MiB.
const cacheSize = 1 << 19

// Analyser analyses lines of text. It is safe for concurrent use, and goroutines
// that share one share its cache.
type Analyser struct {
	model     *Model
	options   Options
	types     *cache[wordType]
	spellings func() *cache[spelling.Word]
}

// New returns an analyser.
func New(m *Model, options Options) *Analyser { return newWithCache(m, options, cacheSize) }

func newWithCache(m *Model, options Options, size int) *Analyser {
	options.Norm = cmp.Or(options.Norm, arabic.Raw)
	a := &Analyser{model: m, options: options}
	a.types = newCache(size, a.analyseType)
	a.spellings = sync.OnceValue(func() *cache[spelling.Word] {
		return newCache(size, func(token string, w *spelling.Word) {
			*w = m.spelling.Word(plain(token), m.likeliestReading)
		})
	})
	return a
}

// plain strips a token's diacritics, unless they are all there is.
func plain(token string) string { return cmp.Or(arabic.StripMarks(token), token) }

// scratch is the working space of one line.
type scratch struct {
	tokens    [][]byte
	spellings []*spelling.Word
	types     []*wordType
	choices   []*choice
	set       linear.Set
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (s *scratch) tokenize(line []byte) {
	s.tokens = s.tokens[:0]
	for token, rest := arabic.NextToken(line); len(token) > 0; token, rest = arabic.NextToken(rest) {
		s.tokens = append(s.tokens, token)
	}
}

// Analyse appends the words and punctuation of a line to dst. The result depends
// on the line alone, and its clitics and spelling do not depend on Options.Tags.
//
// The words must not be changed. Equal analyses share a pointer for as long as
// the cache holds them, so a pointer may key a memo, but does not identify a word.
func (a *Analyser) Analyse(dst []*scheme.Word, line []byte) []*scheme.Word {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.tokenize(line)
	if a.options.Norm != arabic.Raw {
		a.respell(s, line, func(i int, enriched []byte) { s.tokens[i] = enriched })
	}
	return a.analyseTokens(dst, s)
}

func (a *Analyser) analyseTokens(dst []*scheme.Word, s *scratch) []*scheme.Word {
	s.types, s.choices = s.types[:0], s.choices[:0]
	for _, token := range s.tokens {
		s.types = append(s.types, a.types.get(token))
	}
	for i := range s.types {
		s.choices = append(s.choices, a.model.choose(s.types, i, &s.set))
	}
	if a.options.Tags {
		return a.appendTagged(dst, s)
	}
	for _, c := range s.choices {
		dst = append(dst, &c.word)
	}
	return dst
}

// respell visits the tokens that have more than one spelling, with the right one.
func (a *Analyser) respell(s *scratch, line []byte, visit func(i int, enriched []byte)) {
	spellings := a.spellings()
	s.spellings = s.spellings[:0]
	for _, token := range s.tokens {
		s.spellings = append(s.spellings, spellings.get(token))
	}
	reduced := spelling.IsReduced(line)
	for i := range s.tokens {
		if enriched := a.model.spelling.Choose(s.spellings, i, reduced, &s.set); enriched != nil {
			visit(i, enriched)
		}
	}
}

// Enrich appends a line to dst with the right forms of alif and final ya,
// whatever Options.Norm is. Nothing else changes: spaces and diacritics stay.
func (a *Analyser) Enrich(dst, line []byte) []byte {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	start := len(dst)
	dst = append(dst, line...)
	s.tokenize(dst[start:])
	a.respell(s, line, func(i int, enriched []byte) { overwriteLetters(s.tokens[i], enriched) })
	return dst
}

// overwriteLetters copies letters over those of token, stepping over its marks.
func overwriteLetters(token, letters []byte) {
	for ; len(token) > 0; token = token[arabic.LetterSize:] {
		if r, _ := utf8.DecodeRune(token); !arabic.IsMark(r) {
			letters = letters[copy(token[:arabic.LetterSize], letters):]
		}
	}
}
