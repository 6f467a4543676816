package kneserney

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
)

// A contextKey is a context that can be compared. No context has the word 0, which is <unk>.
type contextKey = counts.Key

func keyOf(context []uint32) (key contextKey) {
	copy(key[:], context)
	return key
}

// A Node is a shared context with all its n-grams, packed as in a context tree.
type Node struct {
	Context []uint32
	Grams   []byte
}

// completeShared finishes the adjusted counts that no partition could finish alone. It adds those of the
// shared contexts to the census's frequencies, and returns their nodes and the unigrams' adjusted counts.
func completeShared(census Census) (nodes []Node, unigrams []uint64) {
	unigrams = make([]uint64, census.Words)
	for g := range census.Shared[0].all() { // the empty context sorts first
		unigrams[g.word] = g.extensions
	}
	// path holds the open contexts, as the adjuster's does: a context is complete after its longer forms.
	var path []completion
	closeFrom := func(depth int) {
		for ; len(path) > depth; path = path[:len(path)-1] {
			nodes = append(nodes, path[len(path)-1].close(&census.Frequencies[len(path)-1]))
		}
	}
	for _, shared := range census.Shared[1:] {
		closeFrom(len(shared.Context) - 1)
		c := completion{context: shared.Context, grams: slices.Collect(shared.all())}
		c.lower = make([]uint32, len(c.grams))
		if len(path) == 0 {
			c.extendUnigrams(unigrams)
		} else {
			c.extend(path[len(path)-1].grams)
		}
		path = append(path, c)
	}
	closeFrom(0)
	slices.SortFunc(nodes, func(a, b Node) int { return slices.Compare(a.Context, b.Context) })
	return nodes, unigrams
}

// A completion is a shared context whose longer forms have yet to be counted.
type completion struct {
	context []uint32
	grams   []sharedGram
	lower   []uint32 // for each n-gram, as in entry
}

func (c completion) extendUnigrams(unigrams []uint64) {
	for i, g := range c.grams {
		c.lower[i] = g.word
		unigrams[g.word]++
	}
}

// extend counts each n-gram as one extension of its shorter form.
func (c completion) extend(shorter []sharedGram) {
	lower := 0
	for i, g := range c.grams {
		for shorter[lower].word != g.word {
			lower++
		}
		c.lower[i] = uint32(lower)
		shorter[lower].extensions++
	}
}

func (c completion) close(frequencies *Frequencies) Node {
	packed := appendGramCount(nil, len(c.grams))
	for i, g := range c.grams {
		frequencies.observe(g.extensions)
		packed = appendGram(packed, c.lower[i], g.extensions, g.raw)
	}
	return Node{c.context, packed}
}

// sharedGrams returns the packed n-grams of a shared context.
func (m *Model) sharedGrams(context []uint32) []byte {
	i, _ := slices.BinarySearchFunc(m.Shared, context, func(n Node, c []uint32) int {
		return slices.Compare(n.Context, c)
	})
	return m.Shared[i].Grams
}

// placeAmong returns the index of the n-gram with the given lower index among those of a shared context.
func placeAmong(grams []gram, lower uint32) uint32 {
	i, _ := slices.BinarySearchFunc(grams, lower, func(g gram, lower uint32) int { return cmp.Compare(g.lower, lower) })
	return uint32(i)
}
