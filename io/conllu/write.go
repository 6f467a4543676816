package conllu

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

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

// AppendSentence appends the lines of a sentence, but not the blank line that
// ends it. A sentence without words has no lines.
func (cw Writer) AppendSentence(dst []byte, words []*scheme.Word) []byte {
	if len(words) == 0 {
		return dst
	}
	dst = append(dst, "# text ="...)
	for _, w := range words {
		dst = append(append(dst, ' '), w.Surface...)
	}
	dst = append(dst, '\n')
	id := 1
	for _, w := range words {
		rows := cw.rows(w)
		if len(rows) > 1 {
			dst = fmt.Appendf(dst, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t_\n", id, id+len(rows)-1, w.Surface)
		}
		for _, r := range rows {
			dst = fmt.Appendf(dst, "%d\t%s\t%s\t%s\t_\t%s\t_\t_\t_\t%s\n", id, r.form, r.lemma, r.pos, column(r.feats), column(r.misc))
			id++
		}
	}
	return dst
}

func column(values []string) string { return cmp.Or(strings.Join(values, "|"), "_") }

func (cw Writer) rows(w *scheme.Word) []row {
	var rows []row
	if w.Conj != "" {
		rows = append(rows, row{form: w.Conj, lemma: w.Conj, pos: cw.CliticPOS(w.Conj, w.POS)})
	}
	if w.Particle != "" && w.Base != "" {
		rows = append(rows, row{form: w.Particle, lemma: w.Particle, pos: cw.CliticPOS(w.Particle, w.POS)})
	}
	rows = append(rows, baseRow(w))
	if w.Pronoun != "" {
		rows = append(rows, pronounRow(w))
	}
	return rows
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
