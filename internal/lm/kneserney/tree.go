package kneserney

import (
	"encoding/binary"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
)

// A Tree is a partition's contexts. A node's children extend its context to the left.
//
// It has as many streams as the model has orders. The first has each node's word, depth first. The rest have
// the nodes of one context length each, since a node is complete only after its children but is needed before
// them. A node is its number of children and its sharing, then its number of n-grams, then those.
type Tree [][]byte

// sharing says whether a context's n-grams are spread over partitions.
type sharing uint64

const (
	whole sharing = iota
	// Of the partitions that share a context, the first owns it: only that one writes its n-grams.
	owned
	borrowed
	sharings
)

func (s span) sharing(context []uint32) sharing {
	switch {
	case s.start.Splits(context):
		return borrowed
	case s.end.Splits(context):
		return owned
	}
	return whole
}

func appendNodeHead(dst []byte, children uint64, s sharing) []byte {
	return binary.AppendUvarint(dst, children*uint64(sharings)+uint64(s))
}

func readNodeHead(r *recordio.Reader) (children uint64, s sharing) {
	head := r.Uvarint()
	return head / uint64(sharings), sharing(head) % sharings
}

func appendGramCount(dst []byte, n int) []byte { return binary.AppendUvarint(dst, uint64(n)) }

// An n-gram starts with twice its lower index, plus hasCounts if its adjusted and raw counts follow.
// Most n-grams occur once, and need none.
const hasCounts = 1

func appendGram(dst []byte, lower uint32, adjusted, raw uint64) []byte {
	if raw == 1 {
		return binary.AppendUvarint(dst, 2*uint64(lower))
	}
	dst = binary.AppendUvarint(dst, 2*uint64(lower)+hasCounts)
	return binary.AppendUvarint(binary.AppendUvarint(dst, adjusted), raw)
}

// readGrams reads a node's n-grams into the room of grams, and leaves their words to the caller.
func readGrams(r *recordio.Reader, grams []gram) []gram {
	n := int(r.Uvarint())
	grams = slices.Grow(grams[:0], n)[:n]
	for i := range grams {
		g, head := &grams[i], r.Uvarint()
		g.lower, g.adjusted, g.raw = uint32(head/2), 1, 1
		if head%2 == hasCounts {
			g.adjusted, g.raw = r.Uvarint(), r.Uvarint()
		}
	}
	return grams
}
