package joint

import (
	"cmp"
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
	e.vocabulary, e.outcomes = census.vocabulary(questions.predictParents())
	return e
}

// Events yields the contexts and the outcome of each node that is predicted, and then of the
// sentence's end. The contexts are overwritten by the next event.
func (e *Extractor) Events(tree parsetree.Tree) iter.Seq2[[]maxent.Context, uint32] {
	return func(yield func([]maxent.Context, uint32) bool) {
		more := true
		e.walk(tree, func(ev event) { more = more && yield(ev.contexts, ev.outcome) })
	}
}

// An event is one prediction.
type event struct {
	contexts []maxent.Context
	outcome  uint32
	isLeaf   bool // the outcome is a morpheme, or the sentence's end
}

// A walker goes through a tree in the order of its bracket notation.
type walker struct {
	*Extractor
	history  history
	contexts []maxent.Context
	visit    func(event)
}

func (e *Extractor) walk(tree parsetree.Tree, visit func(event)) {
	w := walker{Extractor: e, visit: visit, contexts: make([]maxent.Context, 0, len(e.questions.facts))}
	for f := range w.history {
		w.history[f] = e.vocabulary.ids[ngram.BeginWord]
	}
	walkWord, last := w.leavesOf, morphemeNode
	if e.questions.predictParents() {
		walkWord, last = w.nodesOf, attributesNode
	}
	for _, word := range tree {
		walkWord(word)
	}
	w.history.open(end, end)
	w.predict(last, end, true)
}

func (w *walker) predict(kind node, outcome uint32, isLeaf bool) {
	w.visit(event{w.questions.appendContexts(w.contexts, kind, &w.history), outcome, isLeaf})
}

// leavesOf predicts a word's morphemes alone.
func (w *walker) leavesOf(word parsetree.Word) {
	w.history.open(w.vocabulary.ids[word.Surface], w.vocabulary.ids[attributesOf(word)])
	w.predictMorphemes(word, morphemeNode)
}

// nodesOf predicts a word's attributes, then the word, then its morphemes. A word of one morpheme is that morpheme.
// Of a rare word it is only predicted that it is split, and its morphemes spell it.
func (w *walker) nodesOf(word parsetree.Word) {
	if len(word.Morphemes) == 0 {
		return
	}
	ids := w.vocabulary.ids
	attributes := ids[attributesSymbol(attributesOf(word))]
	symbol, leaves := ids[word.Morphemes[0].Token()], wordNode
	if len(word.Morphemes) > 1 {
		symbol, leaves = cmp.Or(ids[wordSymbol(word.Surface)], ids[rareWord]), morphemeNode
	}
	w.history.open(symbol, attributes)
	w.predict(attributesNode, attributes, false)
	if leaves == morphemeNode {
		w.predict(wordNode, symbol, false)
	}
	w.predictMorphemes(word, leaves)
}

func (w *walker) predictMorphemes(word parsetree.Word, kind node) {
	for _, m := range word.Morphemes {
		outcome := w.vocabulary.ids[m.Token()]
		w.predict(kind, outcome, true)
		w.history.push(outcome, w.vocabulary.ids[string(m.Role)], m.Role == parsetree.Stem)
	}
}

// open starts a word.
func (h *history) open(word, attributes uint32) {
	h[parentWord], h[word1], h[word2] = word, h[parentWord], h[word1]
	h[parentAttributes], h[attributes1], h[attributes2] = attributes, h[parentAttributes], h[attributes1]
}

func (h *history) push(morpheme, role uint32, isStem bool) {
	h[morpheme1], h[morpheme2], h[morpheme3] = morpheme, h[morpheme1], h[morpheme2]
	h[role1], h[role2] = role, h[role1]
	h[earlierWord], h[earlierAttributes] = h[word1], h[attributes1]
	if isStem {
		h[stem1], h[stem2] = morpheme, h[stem1]
	}
}
