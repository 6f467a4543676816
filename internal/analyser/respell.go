package analyser

import (
	"unicode/utf8"
	"unsafe"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/spelling"
)

func (m *Model) spellingsOf(token string, w *spelling.Word) {
	*w = m.spelling.Word(plain(token), m.likeliestReading)
	if hasNunation(token) {
		w.Append(fathatan) // the one diacritic that the choice of a reading heeds
	}
}

func neighbourOf(token string, w *spelling.Word) { *w = spelling.Neighbour(plain(token)) }

// respell visits the tokens that have more than one spelling, with the right one.
func (a *Analyser) respell(s *scratch, visit func(i int, enriched []byte)) {
	s.spellings = a.spellings().appendValues(s.spellings[:0], s.tokens)
	writer := spelling.WriterOf(s.spellings)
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
	for ; len(token) > 0; token = token[arabic.LetterSize:] {
		if r, _ := utf8.DecodeRune(token); !arabic.IsMark(r) {
			letters = letters[copy(token[:arabic.LetterSize], letters):]
		}
	}
}

// Weigh visits the spellings of the words at some places in a line, with their scores in nats.
// How the words are spelt now does not count. It looks up only the words that the scores depend on.
func (a *Analyser) Weigh(words []string, places []int, visit func(place int, spelling []byte, score float32)) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.tokens = append(s.tokens[:0], make([][]byte, len(words))...)
	for _, place := range places {
		for i := range spelling.Heeded(words, place) {
			s.tokens[i] = unsafe.Slice(unsafe.StringData(words[i]), len(words[i])) // never written to
		}
	}
	s.spellings = a.neighbours().appendValues(s.spellings[:0], s.tokens)
	for _, place := range places {
		a.spellings().appendValues(s.spellings[:place], s.tokens[place:place+1]) // overwrites the mere neighbour
		a.model.spelling.Weigh(s.spellings, place, &s.set, func(spelt []byte, score float32) { visit(place, spelt, score) })
	}
}
