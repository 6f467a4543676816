package joint

import (
	"iter"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// An Extractor turns trees into the events of a maximum-entropy model. It is
// safe for concurrent use.
type Extractor struct {
	questions  Questions
	vocabulary *vocabulary
	outcomes   int
}

// NewExtractor returns the extractor for the corpus of a census.
func NewExtractor(questions Questions, census *Census) *Extractor {
	e := &Extractor{questions: questions}
	e.vocabulary, e.outcomes = census.vocabulary()
	return e
}

// Events yields the contexts and the outcome of each morpheme, and then of the
// sentence's end. The contexts are overwritten by the next event.
func (e *Extractor) Events(tree parsetree.Tree) iter.Seq2[[]maxent.Context, uint32] {
	return func(yield func([]maxent.Context, uint32) bool) {
		ids := e.vocabulary.ids
		contexts := make([]maxent.Context, 0, len(e.questions.facts))
		var h history
		for f := range h {
			h[f] = ids[ngram.BeginWord]
		}
		for _, word := range tree {
			closedWord, closedAttributes := h[parentWord], h[parentAttributes]
			h[parentWord], h[parentAttributes] = ids[word.Surface], ids[attributesOf(word)]
			for _, m := range word.Morphemes {
				outcome := ids[m.Token()]
				if !yield(e.questions.appendContexts(contexts, &h), outcome) {
					return
				}
				h.push(outcome, ids[string(m.Role)], m.Role == parsetree.Stem)
				h[earlierWord], h[earlierAttributes] = closedWord, closedAttributes
			}
		}
		h[parentWord], h[parentAttributes] = end, end
		yield(e.questions.appendContexts(contexts, &h), end)
	}
}

func (h *history) push(morpheme, role uint32, isStem bool) {
	h[morpheme1], h[morpheme2], h[morpheme3] = morpheme, h[morpheme1], h[morpheme2]
	h[role1], h[role2] = role, h[role1]
	if isStem {
		h[stem1], h[stem2] = morpheme, h[stem1]
	}
}
