package scheme

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const article, question = "ال", "أ"

// AppendTokens appends the tokens of w to dst.
func (s Scheme) AppendTokens(dst []string, w *Word) []string {
	var buffer [96]byte
	for token := range strings.SplitSeq(string(s.AppendText(buffer[:0], w)), " ") {
		dst = append(dst, token)
	}
	return dst
}

// AppendText appends the tokens of w to dst with a space between them.
func (s Scheme) AppendText(dst []byte, w *Word) []byte {
	if s.Parts {
		return s.appendParts(dst, w)
	}
	if s.Contractions {
		w = uncontracted(w)
	}
	enclitics := w.Pronoun != "" || w.Tail != ""
	if w.Conj == "" && w.Particle == "" && !enclitics && (!w.Article || !s.Article) && !w.Question && w.Negation == "" {
		return append(dst, w.Surface...)
	}
	splitEnclitics := enclitics && (s.Pronouns != Attached || s.Contractions && isContracted(w))
	cuts, rest := s.cuts(w, splitEnclitics), w.Surface
	if w.Question {
		dst, rest = appendClitic(dst, rest[:len(question)], cuts.question), rest[len(question):]
	}
	dst = appendClitic(dst, w.Conj, cuts.conj)
	dst = appendClitic(dst, w.Negation, cuts.negation)
	if !cuts.particle && !cuts.article && !splitEnclitics {
		// Only the surface knows how ل and the article are spelt together.
		return append(dst, rest[len(w.Conj)+len(w.Negation):]...)
	}
	dst = appendClitic(dst, w.Particle, cuts.particle)
	if w.Article {
		dst = appendClitic(dst, article, cuts.article)
	}
	if !splitEnclitics {
		return append(dst, w.Host...)
	}
	return s.appendEnclitics(append(dst, w.Base...), w)
}

// contractions gives the second word of each in which a final nun has merged with it.
var contractions = map[string]string{
	"مما": "+ما", "ممن": "+من", "عما": "+ما", "عمن": "+من", "ألا": "+لا",
}

// uncontracted returns a contraction with its second word as its tail, and any other word as it is.
func uncontracted(w *Word) *Word {
	if len(w.Base) != len("مما") || w.Article || w.Host != w.Base || len(w.Spelling) < len(w.Base) {
		return w
	}
	second, ok := contractions[w.Spelling[len(w.Spelling)-len(w.Base):]] // reduced, ألا is also إلا
	if !ok {
		return w
	}
	split := *w
	split.Base, split.Tail = arabic.First(w.Base, 1)+"ن", second
	return &split
}

func isContracted(w *Word) bool { return w.Tail == "+ما" || w.Tail == "+من" || w.Tail == "+لا" }

// cuts says after which proclitics a token ends.
type cuts struct{ question, conj, negation, particle, article bool }

func (s Scheme) cuts(w *Word, splitEnclitics bool) cuts {
	if w.Question && !s.Question {
		return cuts{}
	}
	c := cuts{
		question: w.Question, conj: s.Wa && w.Conj == "و" || s.Fa && w.Conj == "ف",
		negation: s.Prepositions && w.Negation != "", article: s.Article && w.Article,
	}
	switch {
	case w.Particle == "س":
		c.particle = s.Future
	case w.Particle != "":
		// In له the preposition is the host of a pronoun that stays attached.
		c.particle = s.Prepositions && (w.Base != "" || splitEnclitics)
	}
	if s.Fused {
		c.question = c.question && !c.conj && !c.negation && !c.particle && !c.article
		c.conj = c.conj && !c.negation && !c.particle && !c.article
		c.negation = c.negation && !c.particle && !c.article
		c.particle = c.particle && !c.article
	}
	return c
}

func appendClitic(dst []byte, clitic string, cut bool) []byte {
	dst = append(dst, clitic...)
	if cut {
		dst = append(dst, "+ "...)
	}
	return dst
}

func (s Scheme) appendEnclitics(dst []byte, w *Word) []byte {
	if w.Pronoun != "" {
		dst = s.appendEnclitic(dst, w.Pronoun, w.Possessive())
	}
	if w.Tail != "" {
		for _, piece := range w.TailPieces() {
			dst = s.appendEnclitic(dst, piece, false)
		}
	}
	return dst
}

func (s Scheme) appendEnclitic(dst []byte, form string, possessive bool) []byte {
	if dst[len(dst)-1] != ' ' {
		dst = append(dst, ' ')
	}
	dst = append(dst, '+')
	if s.Pronouns != AsFeatures || personOf(form) == "" {
		return append(dst, form...)
	}
	role := "O:"
	if possessive {
		role = "P:"
	}
	return append(append(dst, role...), personOf(form)...)
}

// The classes that follow the parts around a stem.
const (
	procliticClass = "_proclitic"
	prefixClass    = "_prefix"
	suffixClass    = "_suffix"
	encliticClass  = "_enclitic"
)

func (s Scheme) appendParts(dst []byte, w *Word) []byte {
	parts := w.Parts()
	if parts.Proclitic != "" {
		dst = append(append(dst, parts.Proclitic...), procliticClass+" "...)
	}
	if parts.Prefix != "" {
		dst = append(append(dst, parts.Prefix...), prefixClass+" "...)
	}
	dst = append(dst, parts.Stem...)
	dst = appendFeature(dst, s.Features.POS, w.POS.String())
	dst = appendFeature(dst, s.Features.Class, w.POS.class().String())
	dst = appendFeature(dst, s.Features.Gender, w.Gender.String())
	dst = appendFeature(dst, s.Features.Number, w.Number.String())
	if s.Features == (Features{}) {
		dst = append(dst, "_stem"...)
	}
	if parts.Suffix != "" {
		dst = append(append(append(dst, ' '), parts.Suffix...), suffixClass...)
	}
	if parts.Enclitic != "" {
		dst = append(append(append(dst, ' '), parts.Enclitic...), encliticClass...)
	}
	return dst
}

func appendFeature(dst []byte, selected bool, value string) []byte {
	if !selected {
		return dst
	}
	if value == "" || value == "_" {
		value = "-"
	}
	return append(append(dst, '_'), value...)
}
