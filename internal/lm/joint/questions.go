// Package joint is the joint morphological-lexical language model of Sarikaya
// and Deng (2007): a maximum-entropy model that predicts the leaves of a parse
// tree from questions about the rest of it.
package joint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
)

// A fact is one thing that a question can ask about the place of a morpheme.
type fact int

const (
	morpheme1 fact = iota // the previous morpheme
	morpheme2
	morpheme3
	role1 // of the previous morpheme
	role2
	stem1 // the previous stem
	stem2
	// The word before the one that the previous morpheme belongs to. It is the
	// last word known to be complete: any later one may yet get a suffix.
	earlierWord
	earlierAttributes
	// The facts from here on give away the morpheme that is being predicted.
	parentWord
	parentAttributes
	factCount
)

var factNames = [factCount]string{
	"morpheme1", "morpheme2", "morpheme3", "role1", "role2", "stem1", "stem2",
	"earlier-word", "earlier-attributes", "word", "attributes",
}

// A Form is a ready-made set of questions.
type Form string

// The forms.
const (
	// Backward asks only about what precedes a morpheme, so it is a language model.
	Backward Form = "backward"
	// Parent also asks about the word that the morpheme is part of, as the paper
	// does. It is a score for rescoring and has no perplexity.
	Parent Form = "parent"
)

// Questions returns the form's questions. The empty Form is Backward.
func (f Form) Questions() ([]string, error) {
	common := []string{"morpheme1", "morpheme1,morpheme2", "role1,role2"}
	switch f {
	case Backward, "":
		return append(common, "stem1", "stem2", "morpheme1,earlier-word", "morpheme1,earlier-attributes"), nil
	case Parent:
		return append(common, "word,morpheme1,role1", "word,role1", "attributes,role1,role2",
			"attributes,morpheme1,morpheme2"), nil
	}
	return nil, fmt.Errorf("unknown form %q: use %s or %s", f, Backward, Parent)
}

// Questions are what a model asks. Question i gives contexts numbered i+1, since 0 is the prior.
type Questions struct {
	names []string
	facts [][]fact
}

// The first question is always about the previous morpheme, since the output
// classes are found from its answers.
const clusteringQuestion = 1

// ParseQuestions reads questions, each of up to three facts joined by commas.
func ParseQuestions(names []string) (Questions, error) {
	var q Questions
	for _, name := range append([]string{factNames[morpheme1]}, names...) {
		if slices.Contains(q.names, name) {
			continue
		}
		var facts []fact
		for factName := range strings.SplitSeq(name, ",") {
			f := slices.Index(factNames[:], factName)
			if f < 0 || len(facts) == len(maxent.Context{}.Answers) {
				return q, fmt.Errorf("question %q: join with commas up to three of %s",
					name, strings.Join(factNames[:], ", "))
			}
			facts = append(facts, fact(f))
		}
		q.names, q.facts = append(q.names, name), append(q.facts, facts)
	}
	return q, nil
}

// Names returns the questions as ParseQuestions reads them.
func (q Questions) Names() []string { return q.names }

// Form tells whether any question looks at the parent word.
func (q Questions) Form() Form {
	if slices.ContainsFunc(q.facts, func(facts []fact) bool { return slices.Max(facts) >= parentWord }) {
		return Parent
	}
	return Backward
}

// A history holds the symbol of each fact.
type history [factCount]uint32

func (q Questions) appendContexts(dst []maxent.Context, h *history) []maxent.Context {
	for i, facts := range q.facts {
		context := maxent.Context{Question: uint32(i + 1)}
		for j, f := range facts {
			context.Answers[j] = h[f]
		}
		dst = append(dst, context)
	}
	return dst
}
