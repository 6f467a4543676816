package kneserney

import (
	"encoding/binary"
	"errors"
	"io"
	"runtime"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Census is what one partition adds to the global statistics.
type Census struct {
	// Frequencies has an entry for each order from 2 up.
	Frequencies []Frequencies
	// Continuations packs, for each word that has any, the gap from the id
	// before and the number of distinct words that precede it.
	Continuations []byte
}

// Adjust reads the counts of one partition and writes its context tree.
//
// A node's children extend its context to the left. The tree takes as many
// streams as the model has orders; the order of the counts may be higher. The
// first has each node's word, depth first. The rest have the nodes of one
// context length each, since a node is complete only after its children but is
// needed before them.
func Adjust(merged *counts.Merger, countedOrder, words int, tree []io.Writer) (Census, error) {
	a := adjuster{
		words:    recordio.NewWriter(tree[0], streamBuffer),
		nodes:    make([]openNode, len(tree)-1),
		unigrams: make([]unigramEntry, words),
	}
	for i := range a.nodes {
		a.nodes[i].out = recordio.NewWriter(tree[i+1], streamBuffer)
	}
	if len(a.nodes) > 0 {
		a.addAll(merged, countedOrder)
	}

	census, err := Census{Continuations: a.packContinuations()}, errors.Join(merged.Err(), a.words.Flush())
	for i := range a.nodes {
		census.Frequencies = append(census.Frequencies, a.nodes[i].frequencies)
		err = errors.Join(err, a.nodes[i].out.Flush())
	}
	return census, err
}

// adjuster holds the path from the root of the tree to the current context.
type adjuster struct {
	words    *recordio.Writer
	nodes    []openNode
	depth    int // of the nodes in use
	unigrams []unigramEntry
}

type openNode struct {
	word     uint32 // the oldest of the context
	children uint64
	entries  []entry

	out         *recordio.Writer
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

func (a *adjuster) addAll(merged *counts.Merger, countedOrder int) {
	type counted struct {
		key   counts.Key
		count uint64
	}
	batch := make([]counted, 0, batchSize)
	addBatch := func() {
		var touched uint32
		for i := range batch {
			touched |= a.unigrams[batch[i].key[countedOrder-1]].higher
		}
		runtime.KeepAlive(touched)
		for i := range batch {
			a.enter(batch[i].key[:len(a.nodes)])
			a.add(batch[i].key[countedOrder-1], batch[i].count)
		}
		batch = batch[:0]
	}
	for key, count := range merged.All() {
		batch = append(batch, counted{*key, count})
		if len(batch) == batchSize {
			addBatch()
		}
	}
	addBatch()
	a.closeFrom(0)
}

// enter makes context, newest word first, the current one.
func (a *adjuster) enter(context []uint32) {
	shared := 0
	for shared < a.depth && a.nodes[shared].word == context[shared] {
		shared++
	}
	a.closeFrom(shared)
	// Nothing precedes <s>: the rest is padding.
	for ; a.depth < len(context) && (a.depth == 0 || context[a.depth-1] != ngram.Begin); a.depth++ {
		if a.depth > 0 {
			a.nodes[a.depth-1].children++
		}
		a.nodes[a.depth].word = context[a.depth]
		a.words.Buffer = binary.LittleEndian.AppendUint32(a.words.Buffer, context[a.depth])
	}
	a.words.Spill()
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
		a.nodes[a.depth-1].close()
	}
}

// close writes a node: its numbers of children and entries, then
// each entry's lower index and, unless both are 1, its adjusted and raw counts.
func (n *openNode) close() {
	buffer := binary.AppendUvarint(n.out.Buffer, n.children)
	n.out.Buffer = binary.AppendUvarint(buffer, uint64(len(n.entries)))
	for _, e := range n.entries {
		// The adjusted count is the number of left extensions. The top order
		// and n-grams that start with <s> have none, and keep their raw count.
		adjusted := uint64(e.extensions)
		if adjusted == 0 {
			adjusted = e.raw
		}
		n.frequencies.observe(adjusted)
		if e.raw == 1 {
			n.out.Buffer = binary.AppendUvarint(n.out.Buffer, uint64(e.lower)<<1)
		} else {
			buffer = binary.AppendUvarint(n.out.Buffer, uint64(e.lower)<<1|1)
			n.out.Buffer = binary.AppendUvarint(binary.AppendUvarint(buffer, adjusted), e.raw)
		}
		n.out.Spill()
	}
	n.children, n.entries = 0, n.entries[:0]
}

func (a *adjuster) packContinuations() (packed []byte) {
	previous := 0
	for id, e := range a.unigrams {
		if e.extensions > 0 {
			packed = binary.AppendUvarint(packed, uint64(id-previous))
			packed = binary.AppendUvarint(packed, uint64(e.extensions))
			previous = id
		}
	}
	return packed
}
