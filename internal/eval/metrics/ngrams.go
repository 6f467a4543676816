package metrics

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
)

// An ngramTrie holds the n-grams of references, whether of words or of
// characters, each with the most times that any one reference has it.
//
// A node is a slot of a hash table, keyed by its parent's slot and
// its last symbol. One is built for every segment, where a map would cost
// several times as much as the rest of the metric.
type ngramTrie struct {
	order  int
	edges  hashtable.Table[uint64]
	counts []int32
}

func newNgramTrie(order int, references ...[]int32) ngramTrie {
	ngrams := 0
	for _, symbols := range references {
		ngrams += order * len(symbols)
	}
	t := ngramTrie{order: order, edges: make(hashtable.Table[uint64], 2*ngrams+1)}
	t.counts = t.insert(references[0])
	for _, symbols := range references[1:] {
		for node, count := range t.insert(symbols) {
			t.counts[node] = max(t.counts[node], count)
		}
	}
	return t
}

const root = -2 // any value that keeps an edge from being zero

// child returns the slot that has, or would have, the given edge.
func (t ngramTrie) child(parent int, symbol int32) (slot int, edge uint64) {
	edge = packEdge(parent, symbol)
	return t.edges.Find(t.edges.Home(edge), func(other uint64) bool { return other == edge }), edge
}

func packEdge(parent int, symbol int32) uint64 { return uint64(parent+1)<<32 | uint64(uint32(symbol)) }

// insert adds the n-grams of one reference and returns their counts by node.
func (t ngramTrie) insert(symbols []int32) []int32 {
	counts := make([]int32, len(t.edges))
	for start := range symbols {
		node := root
		for _, symbol := range symbols[start:min(start+t.order, len(symbols))] {
			slot, edge := t.child(node, symbol)
			t.edges[slot] = edge
			counts[slot]++
			node = slot
		}
	}
	return counts
}

// addMatches adds to matches[n-1] how many n-grams of the hypothesis the
// references have, counting none more often than a reference does.
func (t ngramTrie) addMatches(matches []float64, hypothesis []int32) {
	left := slices.Clone(t.counts)
	for start := range hypothesis {
		node := root
		for n, symbol := range hypothesis[start:min(start+t.order, len(hypothesis))] {
			node, _ = t.child(node, symbol)
			if t.edges[node] == 0 {
				break
			}
			if left[node] > 0 {
				left[node]--
				matches[n]++
			}
		}
	}
}

// ngramsIn returns how many n-grams a sequence of that length has.
func ngramsIn(length, n int) float64 { return float64(max(length-n+1, 0)) }
