package analyser

import (
	"cmp"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// describe returns a reading as a Word with all that follows from its tag.
func (m *Model) describe(surface string, r *clitic.Reading, pos scheme.POS) scheme.Word {
	base := cmp.Or(r.Base, r.Particle)
	in := inflect.Inflection{Lemma: base}
	if isAnalysable(base) {
		in = m.inflect(r, pos)
		m.exceptions.Correct(&in, inflect.FormOf(base, pos))
	}
	w := wordOf(surface, r)
	w.POS, w.Lemma, w.Gender, w.Number, w.Cuts = pos, in.Lemma, in.Gender, in.Number, in.Cuts(surface, r)
	if analysis := m.lexiconAnalysis(surface, r, pos, in.Lemma); analysis != nil {
		w.Lemma, w.LemmaID = cmp.Or(analysis.Lemma(), w.Lemma), analysis.LemmaID
	}
	return w
}

// inflect analyses a reading's base by rule, and takes its lemma from the paradigms if they list it under the tag.
func (m *Model) inflect(r *clitic.Reading, pos scheme.POS) inflect.Inflection {
	in := inflect.Inflect(cmp.Or(r.Base, r.Particle), pos, m.stats)
	if !m.hasParadigms() || inflect.IsIrregularPlural(r.Base) {
		return in
	}
	best := unexpected
	for _, sense := range m.paradigms.AppendSenses(make([]paradigm.Sense, 0, 8), r, true) {
		if sense.Level+fitness(sense.Class.Kind(), pos) > best.Level {
			best = sense
			best.Level += fitness(sense.Class.Kind(), pos)
		}
	}
	if lemma := m.paradigms.Lemma(best); lemma != "" && (pos != scheme.Noun || in.Lemma != lemma+"ة") { // طالبات
		in.Lemma = lemma
	}
	return in
}

// fitness says, in levels, how well a kind of form suits a tag.
func fitness(kind paradigm.Kind, pos scheme.POS) paradigm.Level {
	const poorly, never = -3 * wordstats.Octave, 2 * unexpectedLevel
	switch {
	case kind.IsVerb() && (pos == scheme.Verb || pos == scheme.Auxiliary):
		return 0
	case !kind.IsNominal() || pos != scheme.Noun && pos != scheme.Adjective:
		return never
	case kind == paradigm.Noun && pos == scheme.Adjective,
		(kind == paradigm.Adjective || kind == paradigm.Nisba) && pos == scheme.Noun:
		return poorly
	}
	return 0
}

// lexiconAnalysis returns the lexicon's analysis that best suits a tagged reading, or nil.
func (m *Model) lexiconAnalysis(surface string, r *clitic.Reading, pos scheme.POS, lemma string) *lexicon.Analysis {
	if m.lexicon == nil || !isAnalysable(surface) {
		return nil
	}
	var best *lexicon.Analysis
	top := -1
	for _, analysis := range m.lexicon.Analyses(surface) {
		outline := analysis.Outline()
		if !outline.Fits(r) {
			continue
		}
		score := 0
		for _, agrees := range [...]bool{ // the weightiest first
			strings.HasPrefix(outline.BaseTag, "VERB") == (pos == scheme.Verb || pos == scheme.Auxiliary),
			arabic.Reduce(analysis.Lemma()) == arabic.Reduce(lemma),
			analysis.Lemma() == lemma,
			(outline.BaseTag == "NOUN_PROP") == (pos == scheme.ProperNoun || pos == scheme.Other),
			(outline.BaseTag == "ADJ") == (pos == scheme.Adjective),
		} {
			score *= 2
			if agrees {
				score++
			}
		}
		if score > top {
			best, top = &analysis, score
		}
	}
	return best
}
