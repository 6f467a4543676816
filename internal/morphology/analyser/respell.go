package analyser

import (
	"unicode/utf8"
	"unsafe"

	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func (m *Model) spellingsOf(token string, w *enrich.Word) {
	*w = m.spelling.Word(plain(token), m.likeliestReading)
	if hasNunation(token) {
		w.Append(fathatan) // the only diacritic that affects the choice of a reading
	}
}

func neighbourOf(token string, w *enrich.Word) { *w = enrich.Neighbour(plain(token)) }

// respell visits the tokens that have more than one spelling, with the right one.
func (a *Analyser) respell(s *scratch, visit func(i int, enriched []byte)) {
	s.spellings = a.spellings().appendValues(s.spellings[:0], s.tokens)
	writer := enrich.WriterOf(s.spellings)
	for i := range s.tokens {
		if enriched := a.model.spelling.Choose(s.spellings, i, writer, &s.set); enriched != nil {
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
	a.respell(s, func(i int, enriched []byte) { overwriteLetters(s.tokens[i], enriched) })
	return dst
}

// overwriteLetters copies letters over those of token, stepping over its marks.
func overwriteLetters(token, letters []byte) {
	for len(token) > 0 {
		r, size := utf8.DecodeRune(token)
		if !arabic.IsMark(r) {
			letters = letters[copy(token[:size], letters):]
		}
		token = token[size:]
	}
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
	s.lookUp(a.neighbours(), words, s.heeded)
	s.lookUp(a.spellings(), words, places)
	for _, place := range places {
		a.model.spelling.Weigh(s.line, place, &s.set, func(spelt []byte, score float32) { visit(place, spelt, score) })
	}
}

// lookUp fills some places of s.line.
func (s *scratch) lookUp(c *cache[enrich.Word], words []string, places []int) {
	s.tokens = s.tokens[:0]
	for _, place := range places {
		// The token is never written to.
		s.tokens = append(s.tokens, unsafe.Slice(unsafe.StringData(words[place]), len(words[place])))
	}
	s.spellings = c.appendValues(s.spellings[:0], s.tokens)
	for i, place := range places {
		s.line[place] = s.spellings[i]
	}
}
