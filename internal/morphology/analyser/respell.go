package analyser

import (
	"slices"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"

	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// speltType is a token's spellings, with the types of the first few once they have been chosen. That spares nearly
// every token a second look-up.
type speltType struct {
	types [3]atomic.Pointer[wordType]
	enrich.Word
}

func (m *Model) spellingsOf(token string, w *speltType) {
	w.Word = m.spelling.Word(plain(token), m.analyseReduced)
}

// text returns a token in one of its spellings. It keeps its diacritics, which bear on the choice of a reading.
func (t *speltType) text(option int, token []byte) []byte {
	if letters := t.Letters(option); letters != nil {
		return overwriteLetters(slices.Clone(token), letters)
	}
	return token
}

func neighbourOf(token string, w *enrich.Word) { *w = enrich.Neighbour(plain(token)) }

// chooseSpellings visits each token with the number of its right spelling.
func (a *Analyser) chooseSpellings(s *scratch, visit func(i, option int)) {
	s.spelt, s.spellings = a.spellings().appendValues(s.spelt[:0], s.tokens), s.spellings[:0]
	for _, t := range s.spelt {
		s.spellings = append(s.spellings, &t.Word)
	}
	writer := enrich.WriterOf(s.spellings)
	for i := range s.tokens {
		visit(i, a.model.spelling.Choose(s.spellings, i, writer, &s.set))
	}
}

// findEnrichedTypes sets s.types to the types of the tokens in their right spelling.
func (a *Analyser) findEnrichedTypes(s *scratch) {
	s.types = s.types[:0]
	a.chooseSpellings(s, func(i, option int) {
		t := s.spelt[i]
		if option >= len(t.types) {
			s.tokens[i] = t.text(option, s.tokens[i])
			s.types = a.types.appendValues(s.types, s.tokens[i:i+1])
			return
		}
		if t.types[option].Load() == nil {
			t.types[option].CompareAndSwap(nil, &a.types.newEntry(t.text(option, s.tokens[i])).value)
		}
		s.types = append(s.types, t.types[option].Load())
	})
}

// Enrich appends a line to dst with the right forms of alif and final ya,
// whatever Options.Norm is. Nothing else changes: spaces and diacritics stay.
func (a *Analyser) Enrich(dst, line []byte) []byte {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	start := len(dst)
	dst = append(dst, line...)
	s.tokenize(dst[start:])
	a.chooseSpellings(s, func(i, option int) {
		if letters := s.spelt[i].Letters(option); letters != nil {
			overwriteLetters(s.tokens[i], letters)
		}
	})
	return dst
}

// overwriteLetters copies letters over those of token, stepping over its marks, and returns the token.
func overwriteLetters(token, letters []byte) []byte {
	for rest := token; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if !arabic.IsMark(r) {
			letters = letters[copy(rest[:size], letters):]
		}
		rest = rest[size:]
	}
	return token
}

var unheeded enrich.Word

// Weigh visits the spellings of the words at some places in a line, with their scores in nats.
// How the words are spelt now does not count. It looks up only the words that the scores depend on.
func (a *Analyser) Weigh(words []string, places []int, visit func(place int, spelling []byte, score float32)) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.heeded = s.heeded[:0]
	for _, place := range places {
		s.heeded = enrich.AppendHeeded(s.heeded, words, place)
	}
	s.line = s.line[:0]
	for range words {
		s.line = append(s.line, &unheeded)
	}
	s.spellings = a.neighbours().appendValues(s.spellings[:0], s.tokensAt(words, s.heeded))
	for i, place := range s.heeded {
		s.line[place] = s.spellings[i]
	}
	s.spelt = a.spellings().appendValues(s.spelt[:0], s.tokensAt(words, places))
	for i, place := range places {
		s.line[place] = &s.spelt[i].Word
	}
	for _, place := range places {
		a.model.spelling.Weigh(s.line, place, &s.set, func(spelt []byte, score float32) { visit(place, spelt, score) })
	}
}

// tokensAt returns some of the words as tokens, which are never written to.
func (s *scratch) tokensAt(words []string, places []int) [][]byte {
	s.tokens = s.tokens[:0]
	for _, place := range places {
		s.tokens = append(s.tokens, unsafe.Slice(unsafe.StringData(words[place]), len(words[place])))
	}
	return s.tokens
}
