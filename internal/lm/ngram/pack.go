package ngram

import (
	"slices"
	"strings"
)

// pack sorts the nodes into suffix order, one order after another, and returns
// the model's bytes.
func (b *Builder) pack(meta Meta) []byte {
	sorted, words := b.sortWords()
	wordIDs := ranksOf(sorted)
	counts := make([]int64, len(b.levels))
	for i, l := range b.levels {
		counts[i] = int64(len(l.nodes))
	}
	layout := NewLayout(meta, words, counts)
	data := append(make([]byte, 0, layout.Size()), layout.Header()...)
	for i := range b.levels {
		var longer []node
		if i+1 < len(b.levels) {
			longer = b.levels[i+1].nodes
		}
		sortedLonger, firstChild := sortExtensions(longer, ranksOf(sorted), wordIDs)
		for rank, index := range sorted {
			n := &b.levels[i].nodes[index]
			backoff := storedBackoff(n.backoff, n.isContext)
			data = layout.arrays[i].appendRecord(data, wordIDs[n.word], n.logProb, backoff, int64(firstChild[rank]))
		}
		b.levels[i].nodes, sorted = nil, sortedLonger
	}
	return data
}

// sortWords returns the unigram nodes and their words in the order of the model's ids.
func (b *Builder) sortWords() (sorted []uint32, words []string) {
	sorted = make([]uint32, len(b.words))
	for id := range sorted {
		sorted[id] = uint32(id)
	}
	slices.SortFunc(sorted[End+1:], func(x, y uint32) int { return strings.Compare(b.words[x], b.words[y]) })
	words = make([]string, len(sorted))
	for rank, id := range sorted {
		words[rank] = b.words[id]
	}
	return sorted, words
}

func ranksOf(sorted []uint32) []uint32 {
	ranks := make([]uint32, len(sorted))
	for rank, index := range sorted {
		ranks[index] = uint32(rank)
	}
	return ranks
}

// sortExtensions orders nodes by the rank of their suffix and then by word. It
// also returns, by rank, where the extensions of each suffix start.
func sortExtensions(nodes []node, suffixRanks, wordIDs []uint32) (sorted, starts []uint32) {
	starts = make([]uint32, len(suffixRanks)+1)
	for i := range nodes {
		starts[suffixRanks[nodes[i].suffix]]++
	}
	for rank := 1; rank < len(starts); rank++ {
		starts[rank] += starts[rank-1]
	}
	keys := make([]uint64, len(nodes))
	for i := range nodes {
		start := &starts[suffixRanks[nodes[i].suffix]]
		*start--
		keys[*start] = uint64(wordIDs[nodes[i].word])<<32 | uint64(i)
	}
	for rank := range suffixRanks {
		slices.Sort(keys[starts[rank]:starts[rank+1]])
	}
	sorted = make([]uint32, len(keys))
	for i, key := range keys {
		sorted[i] = uint32(key)
	}
	return sorted, starts
}
