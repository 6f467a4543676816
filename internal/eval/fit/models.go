package fit

import (
	"fmt"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// leastWordsToJudge is a vocabulary in which the lack of a common clitic is no accident.
const leastWordsToJudge = 300

// CompareModels says how two models' texts were segmented differently, if their tokens show that.
func CompareModels(a, b *ngram.Model) string {
	for _, pair := range [][2]*Check{{NewCheck(a), NewCheck(b)}, {NewCheck(b), NewCheck(a)}} {
		has, lacks := pair[0], pair[1]
		for _, clitic := range has.clitics() {
			if !lacks.knows(clitic) && (len(lacks.clitics()) == 0 || lacks.model.Count(1) >= leastWordsToJudge) {
				return fmt.Sprintf("%s has the token %q and %s has not: their texts seem to be segmented differently, "+
					"and then their mixture means nothing", has.model.Name(), clitic, lacks.model.Name())
			}
		}
	}
	return ""
}

// CompareScheme says why a model's tokens cannot be those of a scheme and norm, if they show that.
func CompareScheme(model *ngram.Model, s scheme.Scheme, norm arabic.Norm) string {
	c := NewCheck(model)
	if norm == arabic.Reduced && (c.isCommon("إلى") || c.isCommon("على")) {
		return fmt.Sprintf("%s has words with alif maqsura, which norm %s never writes", model.Name(), norm)
	}
	if s.Affixes {
		return "" // it may have learnt any affix
	}
	for _, token := range []struct {
		text    string
		written bool
	}{
		{"و+", s.Wa},
		{"ب+", s.Prepositions},
		{"ال+", s.Article},
		{"+ه", s.Pronouns == scheme.AsWritten},
		{"+P:3MS", s.Pronouns == scheme.AsFeatures},
		{"و_proclitic", s.Parts},
	} {
		if !token.written && c.isCommon(token.text) {
			return fmt.Sprintf("%s has the token %q, which scheme %s never writes", model.Name(), token.text, s.Name)
		}
		if token.written && !c.knows(token.text) && model.Count(1) >= leastWordsToJudge {
			return fmt.Sprintf("%s lacks the token %q, which scheme %s writes often", model.Name(), token.text, s.Name)
		}
	}
	return ""
}
