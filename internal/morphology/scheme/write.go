package scheme

import "strings"

const article = "ال"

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
	if w.Conj == "" && w.Particle == "" && w.Pronoun == "" && (!w.Article || !s.Article) {
		return append(dst, w.Surface...)
	}
	splitPronoun := w.Pronoun != "" && s.Pronouns != Attached
	cuts := s.cuts(w, splitPronoun)

	dst = appendClitic(dst, w.Conj, cuts.conj)
	if !cuts.particle && !cuts.article && !splitPronoun {
		// Only the surface knows how ل and the article are spelt together.
		return append(dst, w.Surface[len(w.Conj):]...)
	}
	dst = appendClitic(dst, w.Particle, cuts.particle)
	if w.Article {
		dst = appendClitic(dst, article, cuts.article)
	}
	if !splitPronoun {
		return append(dst, w.Host...)
	}
	dst = append(dst, w.Base...)
	if dst[len(dst)-1] != ' ' {
		dst = append(dst, ' ')
	}
	return s.appendPronoun(dst, w)
}

// cuts says after which proclitics a token ends.
type cuts struct{ conj, particle, article bool }

func (s Scheme) cuts(w *Word, splitPronoun bool) cuts {
	c := cuts{conj: s.Wa && w.Conj == "و" || s.Fa && w.Conj == "ف", article: s.Article && w.Article}
	switch {
	case w.Particle == "س":
		c.particle = s.Future
	case w.Particle != "":
		// In له the preposition is the host of a pronoun that stays attached.
		c.particle = s.Prepositions && (w.Base != "" || splitPronoun)
	}
	if s.Fused {
		c.conj = c.conj && !c.particle && !c.article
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

func (s Scheme) appendPronoun(dst []byte, w *Word) []byte {
	dst = append(dst, '+')
	if s.Pronouns == AsWritten || w.Person() == "" {
		return append(dst, w.Pronoun...)
	}
	role := "O:"
	if w.Possessive() {
		role = "P:"
	}
	return append(append(dst, role...), w.Person()...)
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
