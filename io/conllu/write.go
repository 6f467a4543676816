package conllu

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const noSpaceAfter = "SpaceAfter=No"

// Writer formats analysed sentences. It splits words as Universal Dependencies
// does: every clitic but the article is a word of its own.
type Writer struct {
	// CliticPOS tags a proclitic, given the tag of its base.
	CliticPOS func(proclitic string, base scheme.POS) scheme.POS
}

type row struct {
	form, lemma string
	pos         scheme.POS
	feats, misc []string
}

// AppendSentence is [Writer.AppendLine] for words whose line is not at hand. It puts a space between each two.
func (cw Writer) AppendSentence(dst []byte, words []*scheme.Word) []byte {
	tokens := make([]token, len(words))
	for i, w := range words {
		tokens[i] = token{w.Surface, w, true}
	}
	return cw.appendTokens(dst, tokens)
}

// AppendLine appends a sentence with its id, given a line and the analyser's words for it, but not the blank
// line that ends it. The text and the tokens are as the line has them. A line without tokens gives nothing.
func (cw Writer) AppendLine(dst []byte, id int, line []byte, words []*scheme.Word) []byte {
	tokens := tokensOf(line, words)
	if len(tokens) > 0 {
		dst = fmt.Appendf(dst, "# sent_id = %d\n", id)
	}
	return cw.appendTokens(dst, tokens)
}

// A token is a word or a mark as it was written.
type token struct {
	form       string
	word       *scheme.Word
	spaceAfter bool
}

func tokensOf(line []byte, words []*scheme.Word) (tokens []token) {
	for i := 0; len(line) > 0; i++ {
		form, rest := arabic.NextToken(line)
		// The analyser passes over the Quran's pause marks, but they are part of the text.
		skipped := line[:len(line)-len(rest)-len(form)]
		for mark := range strings.FieldsSeq(string(skipped)) {
			word := &scheme.Word{Surface: mark, Base: mark, Lemma: mark, POS: scheme.Punctuation}
			tokens = append(tokens, token{mark, word, true})
		}
		if len(form) > 0 {
			tokens = append(tokens, token{string(form), words[i], len(rest) == 0 || rest[0] == ' '})
		}
		line = rest
	}
	return tokens
}

func (cw Writer) appendTokens(dst []byte, tokens []token) []byte {
	if len(tokens) == 0 {
		return dst
	}
	dst = append(dst, "# text ="...)
	for i, t := range tokens {
		if i == 0 || tokens[i-1].spaceAfter {
			dst = append(dst, ' ')
		}
		dst = append(dst, t.form...)
	}
	dst = append(dst, '\n')
	id := 1
	for _, t := range tokens {
		var spacing []string
		if !t.spaceAfter {
			spacing = []string{noSpaceAfter}
		}
		rows := cw.rows(t.word)
		if len(rows) > 1 {
			dst = fmt.Appendf(dst, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s\n", id, id+len(rows)-1, t.form, column(spacing))
		} else {
			rows[0].form, rows[0].misc = t.form, append(rows[0].misc, spacing...)
		}
		for _, r := range rows {
			dst = fmt.Appendf(dst, "%d\t%s\t%s\t%s\t_\t%s\t_\t_\t_\t%s\n",
				id, r.form, cmp.Or(r.lemma, "_"), r.pos, column(r.feats), column(r.misc))
			id++
		}
	}
	return dst
}

func column(values []string) string { return cmp.Or(strings.Join(values, "|"), "_") }

func (cw Writer) rows(w *scheme.Word) []row {
	var rows []row
	if w.Question {
		rows = append(rows, row{form: arabic.First(w.Surface, 1), lemma: clitic.Question, pos: scheme.Particle})
	}
	if w.Conj != "" {
		rows = append(rows, row{form: w.Conj, lemma: w.Conj, pos: cw.CliticPOS(w.Conj, w.POS)})
	}
	if w.Negation != "" {
		rows = append(rows, negationRow(w.Negation))
	}
	if w.Particle != "" && w.Base != "" {
		rows = append(rows, row{form: w.Particle, lemma: w.Particle, pos: cw.CliticPOS(w.Particle, w.POS)})
	}
	rows = append(rows, baseRow(w))
	if w.Pronoun != "" {
		rows = append(rows, pronounRow(w))
	}
	for _, piece := range w.TailPieces() {
		switch "+" + piece {
		case clitic.Dative:
			rows = append(rows, row{form: piece, lemma: piece, pos: scheme.Adposition})
		case clitic.Negative:
			rows = append(rows, negationRow(piece))
		default:
			rows = append(rows, pronounRow(&scheme.Word{Pronoun: piece}))
		}
	}
	return rows
}

func negationRow(form string) row {
	return row{form: form, lemma: form, pos: scheme.Particle, feats: []string{"Polarity=Neg"}}
}

func baseRow(w *scheme.Word) row {
	r := row{form: cmp.Or(w.Base, w.Particle), lemma: w.Lemma, pos: w.POS}
	if w.Article {
		r.form, r.feats = clitic.Article+r.form, []string{"Definite=Def"}
	}
	r.feats = appendSet(r.feats, "Gender", w.Gender.String())
	r.feats = appendSet(r.feats, "Number", w.Number.String())
	if parts := w.Parts(); parts.Stem != w.Surface {
		r.misc = appendSet(r.misc, "Proclitic", parts.Proclitic)
		r.misc = appendSet(r.misc, "Prefix", parts.Prefix)
		r.misc = appendSet(r.misc, "Stem", parts.Stem)
		r.misc = appendSet(r.misc, "Suffix", parts.Suffix)
		r.misc = appendSet(r.misc, "Enclitic", parts.Enclitic)
	}
	r.misc = appendSet(r.misc, "LemmaID", w.LemmaID)
	return r
}

// appendSet adds name=value unless the value is empty. A bar, which is a letter
// in a lemma id, is escaped as CoNLL-U prescribes.
func appendSet(values []string, name, value string) []string {
	if value == "" {
		return values
	}
	return append(values, name+"="+strings.ReplaceAll(value, "|", `\p`))
}

func pronounRow(w *scheme.Word) row {
	r := row{form: w.Pronoun, lemma: w.Pronoun, pos: scheme.Pronoun}
	person := w.Person()
	if person == "" {
		return r
	}
	switch {
	case w.Pronoun == "ك": // its gender is not written
	case strings.Contains(person, "M"):
		r.feats = append(r.feats, "Gender=Masc")
	case strings.Contains(person, "F"):
		r.feats = append(r.feats, "Gender=Fem")
	}
	number := scheme.Number(1 + strings.IndexByte("SDP", person[len(person)-1]))
	r.feats = append(r.feats, "Number="+number.String(), "Person="+person[:1])
	if w.Possessive() {
		r.feats = append(r.feats, "Poss=Yes")
	}
	return r
}
