package prune

import (
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A trie is a model's n-grams by order, each order in suffix order.
type trie [][]node

// A node is an n-gram, and also the history that ends with it. Its weights are not logarithms.
type node struct {
	word, suffix, context uint32
	prob, backoff         float32
	// rate is the share of the tokens of the whole model's text at which this n-gram ends.
	rate float32
}

// tiny keeps divisions and logarithms finite where rounding has eaten a difference.
const tiny = 1e-9

// newTrie uses the tables up.
func newTrie(tables []ngram.Table) trie {
	t := make(trie, len(tables))
	for i, table := range tables {
		t[i] = make([]node, len(table))
		for j, row := range table {
			t[i][j] = node{word: row.Word, suffix: row.Suffix, context: row.Context}
			t[i][j].prob, t[i][j].backoff = power(row.LogProb), power(row.Backoff)
		}
		tables[i] = nil
	}
	t[0][ngram.Begin].prob = 0 // whatever the file says, it is never predicted
	return t
}

func power(weight float32) float32 { return float32(math.Exp(float64(weight) * math.Ln10)) }

func logarithm(weight float32) float32 {
	return float32(max(math.Log10(float64(weight)), ngram.Impossible))
}

// tables leaves out the orders that are empty, but for the bigrams, without which KenLM loads no model.
func (t trie) tables() []ngram.Table {
	for len(t) > 2 && len(t[len(t)-1]) == 0 {
		t = t[:len(t)-1]
	}
	tables := make([]ngram.Table, len(t))
	for i, nodes := range t {
		tables[i] = make(ngram.Table, len(nodes))
		for j, n := range nodes {
			tables[i][j] = ngram.Row{
				Word: n.word, Suffix: n.suffix, Context: n.context,
				LogProb: min(0, logarithm(n.prob)), Backoff: logarithm(n.backoff),
			}
		}
	}
	return tables
}

// keep drops the n-grams above the unigrams that stays refuses. It asks in the order of the trie.
func (t trie) keep(stays func(order, index int) bool) {
	var moved []uint32 // the new place of each node of the order below; nil for unigrams
	for i := 1; i < len(t); i++ {
		places, kept := make([]uint32, len(t[i])), t[i][:0]
		for j, n := range t[i] {
			if !stays(i+1, j) {
				continue
			}
			if i > 1 {
				n.suffix, n.context = moved[n.suffix], moved[n.context]
			}
			places[j] = uint32(len(kept))
			kept = append(kept, n)
		}
		t[i], moved = slices.Clone(kept), places
	}
}

// A history is what the words listed after an n-gram leave to backing off.
type history struct {
	// rate is the share of all tokens that follow this history and are not listed after it.
	rate float64
	// room is the probability of those words after the history one word shorter.
	room float64
}

// histories returns the history of each n-gram of t[i].
func (t trie) histories(i int) []history {
	histories := t.unlistedRates(i)
	t.measureRoom(i, histories)
	return histories
}

func (t trie) unlistedRates(i int) []history {
	histories := make([]history, len(t[i]))
	for j, n := range t[i] {
		histories[j].rate = float64(n.rate)
	}
	for _, n := range t[i+1] {
		histories[n.context].rate -= float64(n.rate)
	}
	// Nothing follows </s>, and the n-grams that end with it lie side by side.
	from, to := t.endingSentences(i)
	for j := range histories {
		if histories[j].rate < 0 || from <= j && j < to {
			histories[j].rate = 0
		}
	}
	return histories
}

func (t trie) measureRoom(i int, histories []history) {
	for j := range histories {
		histories[j].room = 1
	}
	for _, n := range t[i+1] {
		h := &histories[n.context]
		h.room = max(h.room-float64(t[i][n.suffix].prob), tiny)
	}
}

// endingSentences returns the range of t[i] whose last word is </s>.
func (t trie) endingSentences(i int) (from, to int) {
	from, to = int(ngram.End), int(ngram.End)+1
	bySuffix := func(n node, suffix int) int { return int(n.suffix) - suffix }
	for _, nodes := range t[1 : i+1] {
		from, _ = slices.BinarySearchFunc(nodes, from, bySuffix)
		to, _ = slices.BinarySearchFunc(nodes, to, bySuffix)
	}
	return from, to
}
