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
	// The facts from here on give away the morpheme that is being predicted, or that it starts a word.
	// A model that asks about them pays for them: it predicts each word and its attributes first.
	parentWord
	parentAttributes
	word1 // the word before the parent
	word2
	attributes1
	attributes2
	factCount
)

var factNames = [factCount]string{
	"morpheme1", "morpheme2", "morpheme3", "role1", "role2", "stem1", "stem2",
	"earlier-word", "earlier-attributes", "word", "attributes", "word1", "word2", "attributes1", "attributes2",
}

// A node is a kind of thing in a tree that is predicted. A question is about morphemes unless it starts with another
// kind, as "word:word1" does.
type node string

const (
	morphemeNode   node = ""
	wordNode       node = "word"
	attributesNode node = "attributes"
)

// parentQuestions predict the attributes and then the word.
var parentQuestions = []string{
	"attributes:attributes1", "attributes:attributes1,attributes2", "attributes:word1", "attributes:word1,word2",
	"word:attributes", "word:word1", "word:word1,attributes", "word:word1,word2", "word:stem1",
}

// A Form is a ready-made set of questions.
type Form string

// The forms.
const (
	// Backward asks only about what precedes a morpheme, so it is a language model.
	Backward Form = "backward"
	// Parent also asks about the word that the morpheme is part of, as the paper
	// does, having predicted that word. It scores whole trees, for rescoring, and has no perplexity.
	Parent Form = "parent"
)

// Questions returns the form's questions. The empty Form is Backward.
func (f Form) Questions() ([]string, error) {
	common := []string{"morpheme1", "morpheme1,morpheme2", "role1,role2"}
	switch f {
	case Backward, "":
		return append(common, "stem1", "stem2", "morpheme1,earlier-word", "morpheme1,earlier-attributes"), nil
	case Parent:
		fromPaper := []string{
			"word,morpheme1", "word,morpheme1,role1", "word,attributes,role1,role2,morpheme1,morpheme2",
		}
		return slices.Concat(common, fromPaper, []string{"word,role1", "attributes,role1,role2"}, parentQuestions), nil
	}
	return nil, fmt.Errorf("unknown form %q: use %s or %s", f, Backward, Parent)
}

// Questions are what a model asks. Question i gives contexts numbered i+1, since 0 is the prior.
type Questions struct {
	names []string
	nodes []node
	facts [][]fact
}

// The first question is always about the previous morpheme, since the output
// classes are found from its answers. For that reason it is asked of every kind of node.
const clusteringQuestion = 1

// ParseQuestions reads the questions of a model to be trained, each of up to six facts joined by commas. If they ask
// about parents and do not predict them, it adds questions that do.
func ParseQuestions(names []string) (Questions, error) {
	q, err := ParseStoredQuestions(names)
	if err == nil && q.Form() == Parent {
		for _, name := range parentQuestions {
			if predicted, _, _ := strings.Cut(name, ":"); !slices.Contains(q.nodes, node(predicted)) {
				names = append(slices.Clip(names), name)
			}
		}
		return ParseStoredQuestions(names)
	}
	return q, err
}

// ParseStoredQuestions reads questions as they stand.
func ParseStoredQuestions(names []string) (Questions, error) {
	var q Questions
	for _, name := range append([]string{factNames[morpheme1]}, names...) {
		if slices.Contains(q.names, name) {
			continue
		}
		predicted, facts, err := parseQuestion(name)
		if err != nil {
			return q, fmt.Errorf("question %q: %w", name, err)
		}
		q.names, q.nodes, q.facts = append(q.names, name), append(q.nodes, predicted), append(q.facts, facts)
	}
	return q, nil
}

func parseQuestion(text string) (predicted node, facts []fact, _ error) {
	if before, after, found := strings.Cut(text, ":"); found {
		predicted, text = node(before), after
		if predicted != wordNode && predicted != attributesNode {
			return "", nil, fmt.Errorf("before the colon give %s or %s", wordNode, attributesNode)
		}
	}
	for name := range strings.SplitSeq(text, ",") {
		f := fact(slices.Index(factNames[:], name))
		if f < 0 || len(facts) == len(maxent.Context{}.Answers) {
			return "", nil, fmt.Errorf("join with commas up to six of %s", strings.Join(factNames[:], ", "))
		}
		if predicted != morphemeNode && f == parentWord || predicted == attributesNode && f == parentAttributes {
			return "", nil, fmt.Errorf("%s is not known yet, and would give the answer away", name)
		}
		facts = append(facts, f)
	}
	return predicted, facts, nil
}

// Names returns the questions as ParseQuestions reads them.
func (q Questions) Names() []string { return q.names }

// Form tells whether any question looks at the parent word.
func (q Questions) Form() Form {
	aboutParents := func(facts []fact) bool { return slices.Max(facts) >= parentWord }
	if q.predictParents() || slices.ContainsFunc(q.facts, aboutParents) {
		return Parent
	}
	return Backward
}

func (q Questions) predictParents() bool {
	return slices.Contains(q.nodes, wordNode) || slices.Contains(q.nodes, attributesNode)
}

// GiveAnswersAway reports whether the questions ask about parents without predicting them, as stored ones may.
func GiveAnswersAway(q Questions) bool { return q.Form() == Parent && !q.predictParents() }

// A history holds the symbol of each fact.
type history [factCount]uint32

func (q Questions) appendContexts(dst []maxent.Context, predicted node, h *history) []maxent.Context {
	for i, facts := range q.facts {
		if q.nodes[i] != predicted && i+1 != clusteringQuestion {
			continue
		}
		context := maxent.Context{Question: uint32(i + 1)}
		for j, f := range facts {
			context.Answers[j] = h[f]
		}
		dst = append(dst, context)
	}
	return dst
}
