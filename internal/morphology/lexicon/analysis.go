package lexicon

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Analysis is one way in which the lexicon makes a word.
type Analysis struct {
	LemmaID string // kitAb_1
	Tag     string // wa/CONJ+kitAb/NOUN+hu/POSS_PRON_3MS
	Gloss   string // of the stem: book

	Prefix, Stem, Suffix *Entry
}

func newAnalysis(prefix, stem, suffix *Entry) Analysis {
	tag := stem.Tag
	if tag == "" {
		tag = stem.Vocalised + "/" + impliedTag(stem)
	}
	if prefix.Tag != "" {
		tag = prefix.Tag + "+" + tag
	}
	if suffix.Tag != "" {
		tag += "+" + suffix.Tag
	}
	return Analysis{LemmaID: stem.LemmaID, Tag: tag, Gloss: stem.Gloss, Prefix: prefix, Stem: stem, Suffix: suffix}
}

// impliedTag is the tag of a stem that states none.
func impliedTag(stem *Entry) string {
	switch category := stem.Category; {
	case strings.HasPrefix(category, "F"):
		return "FUNC_WORD"
	case strings.HasPrefix(category, "IV"):
		return "VERB_IMPERFECT"
	case strings.HasPrefix(category, "PV"):
		return "VERB_PERFECT"
	case strings.HasPrefix(category, "CV"):
		return "VERB_IMPERATIVE"
	case stem.Gloss != "" && stem.Gloss[0] >= 'A' && stem.Gloss[0] <= 'Z':
		return "NOUN_PROP"
	}
	return "NOUN"
}

// Lemma returns the lemma in Arabic script, without vowels.
func (a *Analysis) Lemma() string {
	lemma := a.LemmaID
	if end := strings.IndexAny(lemma, "-_"); end >= 0 {
		lemma = lemma[:end]
	}
	return arabic.StripMarks(arabic.FromBuckwalter(strings.ReplaceAll(lemma, "{", "A")))
}

// Outline is the clitics of an analysis and the tag of its base.
type Outline struct {
	Conj, Particle   string
	Article, Pronoun bool
	BaseTag          string // NOUN, VERB_PERFECT, PREP and so on
}

// Fits reports whether a reading has the outline's clitics.
func (o Outline) Fits(r *clitic.Reading) bool {
	return !r.IsExtended() &&
		o.Conj == r.Conj && o.Particle == r.Particle && o.Article == r.Article && o.Pronoun == (r.Pronoun != "")
}

// Outline reads the clitics off the tag, since function words list theirs in the stem.
func (a *Analysis) Outline() Outline {
	var o Outline
	morphemes := strings.Split(a.Tag, "+")
	for i, morpheme := range morphemes {
		form, tag, _ := strings.Cut(morpheme, "/")
		leading := o.BaseTag == "" && i < len(morphemes)-1
		switch {
		case leading && (form == "wa" || form == "fa"):
			o.Conj = arabic.FromBuckwalter(form[:1])
		case leading && !strings.HasPrefix(tag, "IV") &&
			(form == "bi" || form == "li" || form == "la" || form == "ka" || form == "sa"):
			o.Particle = arabic.FromBuckwalter(form[:1])
		case leading && tag == "DET":
			o.Article = true
		case leading && strings.HasPrefix(tag, "IV"): // the person of an imperfect verb
		case isEnclitic(tag) && (o.BaseTag != "" || o.Particle != ""):
			o.Pronoun = true
		case o.BaseTag == "":
			o.BaseTag = tag
		}
	}
	return o
}

func isEnclitic(tag string) bool {
	return strings.HasPrefix(tag, "PRON_") || strings.HasPrefix(tag, "POSS_PRON") || strings.Contains(tag, "_DO:")
}
