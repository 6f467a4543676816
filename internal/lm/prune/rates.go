package prune

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// extraSteps is how long the model generates text after its longest histories have filled.
const extraSteps = 6

// findRates sets every rate. The model is a Markov chain whose state is the longest
// n-gram that the text ends with, and power iteration finds its stationary distribution.
func (t trie) findRates(ctx context.Context) error {
	// The first token of the text follows no history.
	for j := range t[0] {
		t[0][j].rate = t[0][j].prob
	}
	visits := make([][]float32, len(t)-1)
	for i := range visits {
		visits[i] = make([]float32, len(t[i]))
	}
	for range len(t) + extraSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.step(visits, t.visit(visits))
	}
	// So far a token counts only for the longest n-gram that it ends.
	for i := len(t) - 1; i > 0; i-- {
		sumBySuffix(t[i], func(_ int, n *node) float64 { return float64(n.rate) }, func(suffix uint32, sum float64) {
			t[i-1][suffix].rate += float32(sum)
		})
	}
	t[0][ngram.Begin].rate = t[0][ngram.End].rate
	return nil
}

// sumBySuffix passes on a sum for each run of nodes that have the same suffix.
func sumBySuffix(nodes []node, term func(index int, n *node) float64, use func(suffix uint32, sum float64)) {
	var sum float64
	for j := range nodes {
		sum += term(j, &nodes[j])
		if j+1 == len(nodes) || nodes[j+1].suffix != nodes[j].suffix {
			use(nodes[j].suffix, sum)
			sum = 0
		}
	}
}

// visit finds the weight with which the next token's search reaches each history:
// by starting there, or by backing off from a longer one. It returns that of the
// empty history. Weights are scaled so that the states sum to 1.
func (t trie) visit(visits [][]float32) (empty float64) {
	var total, ended float64
	for i, nodes := range t {
		from, to := t.endingSentences(i)
		for j := range nodes {
			total += float64(nodes[j].rate)
		}
		for j := from; j < to; j++ {
			ended += float64(nodes[j].rate)
			nodes[j].rate = 0
		}
	}
	t[0][ngram.Begin].rate += float32(ended)
	scale := float32(1 / max(total, tiny))
	// passed is the weight that an n-gram hands to its suffix. The top order is no history, and hands on all.
	passed := func(i int) func(int, *node) float64 {
		if i == len(visits) {
			return func(_ int, n *node) float64 { return float64(n.rate * scale) }
		}
		return func(j int, n *node) float64 { return float64(visits[i][j] * n.backoff) }
	}
	for i := len(visits) - 1; i >= 0; i-- {
		for j := range t[i] {
			visits[i][j] = t[i][j].rate * scale
		}
		sumBySuffix(t[i+1], passed(i+1), func(suffix uint32, sum float64) { visits[i][suffix] += float32(sum) })
	}
	sumBySuffix(t[0], passed(0), func(_ uint32, sum float64) { empty = sum })
	return empty
}

// step generates a token. An n-gram gets the visits of its context, but for those
// that came from a longer history which lists the same word.
func (t trie) step(visits [][]float32, empty float64) {
	for j := range t[0] {
		t[0][j].rate = float32(empty)
	}
	for i := 1; i < len(t); i++ {
		shorter, reached := t[i-1], visits[i-1]
		taken := func(_ int, n *node) float64 {
			n.rate = reached[n.context]
			return float64(n.rate * shorter[n.context].backoff)
		}
		sumBySuffix(t[i], taken, func(suffix uint32, sum float64) { shorter[suffix].rate -= float32(sum) })
	}
	for _, nodes := range t {
		for j := range nodes {
			nodes[j].rate = max(0, nodes[j].rate) * nodes[j].prob
		}
	}
}
