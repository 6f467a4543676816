package kneserney

import (
	"cmp"
	"encoding/binary"
	"runtime"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Adjust reads the counts of one partition, whose order may be higher than the model's, and calls
// use with its context tree, which is valid during the call.
func (p Plan) Adjust(partition int, merged *counts.Merger, order int, use func(Tree) error) (Census, error) {
	words := int(p.Cuts[p.Sections()][0])
	a := adjusters.Get().(*adjuster)
	defer adjusters.Put(a)
	a.reset(p.span(partition), order, words)
	if order > 1 {
		a.addAll(merged)
	}
	if err := merged.Err(); err != nil {
		return Census{}, err
	}

	census, tree := Census{Words: words, Shared: append(a.shared, a.continuations())}, Tree{a.words}
	for i := range a.nodes {
		census.Frequencies = append(census.Frequencies, a.nodes[i].frequencies)
		tree = append(tree, a.nodes[i].stream)
	}
	return census, use(tree)
}

// adjuster holds the path from the root of the tree to the current context.
type adjuster struct {
	span     span
	context  counts.Key // newest word first
	nodes    []openNode
	depth    int // of the nodes in use
	unigrams []unigramEntry
	words    []byte // the tree's first stream
	shared   []Shared
}

// adjusters are reused, since fresh pages cost more than filling them does.
var adjusters = sync.Pool{New: func() any { return new(adjuster) }}

func (a *adjuster) reset(s span, order, words int) {
	a.span, a.depth, a.words, a.shared = s, 0, a.words[:0], nil
	a.nodes = slices.Grow(a.nodes[:0], order-1)[:order-1]
	for i, node := range a.nodes {
		a.nodes[i] = openNode{entries: node.entries[:0], stream: node.stream[:0]}
	}
	a.unigrams = slices.Grow(a.unigrams[:0], words)[:words]
	clear(a.unigrams)
}

type openNode struct {
	children uint64
	sharing  sharing
	entries  []entry

	stream      []byte
	frequencies Frequencies
}

// entry is an n-gram: a word that follows a node's context.
type entry struct {
	raw uint64
	unigramEntry
	// lower is the index of the same word's entry in the parent node, or the
	// word's id in a node that has no parent.
	lower uint32
}

type unigramEntry struct {
	extensions uint32 // distinct words seen on its left
	// higher is where the same word may be found in the open child. It is
	// never cleared: it holds only if that entry points back.
	higher uint32
}

func (a *adjuster) addAll(merged *counts.Merger) {
	batch, last := make([]counts.Record, 0, batchSize), merged.Order()-1
	for key, count := range merged.All() {
		batch = append(batch, counts.Record{Key: *key, Count: count})
		if len(batch) == batchSize {
			a.addBatch(batch, last)
			batch = batch[:0]
		}
	}
	a.addBatch(batch, last)
	// The partition owns the contexts that its end splits, even if all their n-grams lie beyond it.
	// A cut may also split the n-grams that end in </s>, which is no context.
	if end := a.span.end; end[0] != ngram.End {
		a.enter(end[:len(end)-1])
	}
	a.closeFrom(0)
}

// addBatch takes the column of the keys' last word.
func (a *adjuster) addBatch(batch []counts.Record, last int) {
	a.prefetchUnigrams(batch, last)
	for i := range batch {
		a.enter(batch[i].Key[:len(a.nodes)])
		a.add(batch[i].Key[last], batch[i].Count)
	}
}

// prefetchUnigrams reads what a batch will need all at once, so that the cache misses overlap.
func (a *adjuster) prefetchUnigrams(batch []counts.Record, last int) {
	var touched uint32
	for i := range batch {
		touched |= a.unigrams[batch[i].Key[last]].higher
	}
	runtime.KeepAlive(touched)
}

// enter makes context, newest word first, the current one.
func (a *adjuster) enter(context []uint32) {
	common := 0
	for common < min(a.depth, len(context)) && a.context[common] == context[common] {
		common++
	}
	a.closeFrom(common)
	// Nothing precedes <s>: the rest is padding.
	for ; a.depth < len(context) && (a.depth == 0 || context[a.depth-1] != ngram.Begin); a.depth++ {
		node := &a.nodes[a.depth]
		node.sharing = whole
		if a.depth == 0 || a.nodes[a.depth-1].sharing != whole {
			node.sharing = a.span.sharing(context[:a.depth+1])
		}
		if a.depth > 0 {
			a.nodes[a.depth-1].children++
		}
		a.context[a.depth] = context[a.depth]
		a.words = binary.LittleEndian.AppendUint32(a.words, context[a.depth])
	}
}

// add counts a word after the current context and after all its shorter forms.
func (a *adjuster) add(word uint32, count uint64) {
	lower, lowerIndex := &a.unigrams[word], word
	for i := range a.nodes[:a.depth] {
		node := &a.nodes[i]
		if int(lower.higher) >= len(node.entries) || node.entries[lower.higher].lower != lowerIndex {
			lower.higher = uint32(len(node.entries))
			lower.extensions++
			node.entries = append(node.entries, entry{lower: lowerIndex})
		}
		e := &node.entries[lower.higher]
		e.raw += count
		lower, lowerIndex = &e.unigramEntry, lower.higher
	}
}

func (a *adjuster) closeFrom(depth int) {
	for ; a.depth > depth; a.depth-- {
		node := &a.nodes[a.depth-1]
		if node.sharing != whole {
			a.share(a.depth - 1)
		}
		node.close()
	}
}

func (n *openNode) close() {
	stream := appendGramCount(appendNodeHead(n.stream, n.children, n.sharing), len(n.entries))
	for _, e := range n.entries {
		// The adjusted count is the number of left extensions. The top order
		// and n-grams that start with <s> have none, and keep their raw count.
		adjusted := uint64(e.extensions)
		if adjusted == 0 {
			adjusted = e.raw
		}
		if n.sharing == whole {
			n.frequencies.observe(adjusted)
		}
		stream = appendGram(stream, e.lower, adjusted, e.raw)
	}
	n.stream, n.children, n.entries = stream, 0, n.entries[:0]
}

// share reports this partition's part of the open node at a depth. Its n-grams
// no longer count as extensions here: [completeShared] counts each once.
func (a *adjuster) share(depth int) {
	grams := make([]sharedGram, len(a.nodes[depth].entries))
	for i, e := range a.nodes[depth].entries {
		if depth == 0 {
			a.unigrams[e.lower].extensions--
		} else {
			a.nodes[depth-1].entries[e.lower].extensions--
		}
		word := e.lower
		for _, shorter := range slices.Backward(a.nodes[:depth]) {
			word = shorter.entries[word].lower
		}
		grams[i] = sharedGram{word, uint64(e.extensions), e.raw}
	}
	slices.SortFunc(grams, func(x, y sharedGram) int { return cmp.Compare(x.word, y.word) })
	var packer gramPacker
	for _, g := range grams {
		packer.add(g)
	}
	a.shared = append(a.shared, Shared{slices.Clone(a.context[:depth+1]), packer.packed})
}

// continuations returns this partition's part of the empty context.
func (a *adjuster) continuations() Shared {
	var packer gramPacker
	for id, e := range a.unigrams {
		if e.extensions > 0 {
			packer.add(sharedGram{word: uint32(id), extensions: uint64(e.extensions)})
		}
	}
	return Shared{Grams: packer.packed}
}
