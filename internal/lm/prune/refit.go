package prune

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// The steps of expectation maximisation after a round, and after the last.
const (
	stepsBetween = 3
	stepsAtEnd   = 12
)

// refit sets the probabilities that make the whole model's text most likely, and
// then the back-offs that make each history sum to 1.
func (t trie) refit(ctx context.Context, last bool) {
	steps := stepsBetween
	if last {
		steps = stepsAtEnd
	}
	histories := make([][]history, len(t))
	for i := range len(t) - 1 {
		histories[i] = t.unlistedRates(i)
	}
	for i := range t {
		contexts := []history{{}} // the empty history lists every word
		if i > 0 {
			contexts = histories[i-1]
		}
		for step := 0; step < steps && ctx.Err() == nil; step++ {
			t.reestimate(i, contexts, histories[i])
			if i+1 == len(t) {
				break // no longer history has a say, so one step is exact
			}
		}
	}
	for i := range len(t) - 1 {
		t.normalise(i, histories[i])
	}
}

// reestimate takes a step of expectation maximisation for the probabilities of t[i].
//
// An n-gram predicts the tokens that it ends and that no longer n-gram does. Backing
// off from a longer history is like drawing from the shorter one until a word comes
// that the longer does not list, so the draws that were rejected count as well.
func (t trie) reestimate(i int, contexts, histories []history) {
	nodes := t[i]
	counts := make([]float64, len(nodes))
	for j, n := range nodes {
		counts[j] = float64(n.rate)
	}
	if i+1 < len(t) {
		t.measureRoom(i, histories)
		for _, n := range t[i+1] {
			h := histories[n.context]
			counts[n.suffix] += h.rate/h.room*float64(nodes[n.suffix].prob) - float64(n.rate)
		}
	}
	if i == 0 {
		counts[ngram.Begin] = 0
	}
	totals := make([]float64, len(contexts))
	for j, n := range nodes {
		// Rounding must not leave a word impossible that was possible.
		counts[j] = max(counts[j], leastShare*float64(n.rate))
		totals[n.context] += counts[j]
	}
	for j, n := range nodes {
		// A history that the text never reaches keeps what it has.
		if listed := totals[n.context]; listed > 0 {
			nodes[j].prob = float32(counts[j] / (listed + max(contexts[n.context].rate, leastShare*listed)))
		}
	}
}

// leastShare is above the rounding error of a difference of rates.
const leastShare = 1e-6

// normalise sets the back-offs of t[i].
func (t trie) normalise(i int, histories []history) {
	t.measureRoom(i, histories)
	listed := make([]float64, len(t[i]))
	for _, n := range t[i+1] {
		listed[n.context] += float64(n.prob)
	}
	// A history that lists every word has nowhere to back off to, and must sum to 1 by itself.
	isFull := func(j int) bool { return histories[j].room < 10*leastShare || listed[j] >= 1 }
	for j := range t[i] {
		t[i][j].backoff = float32((1 - listed[j]) / histories[j].room)
		if isFull(j) {
			t[i][j].backoff = leastShare
		}
	}
	for j, n := range t[i+1] {
		if isFull(int(n.context)) && listed[n.context] > 0 {
			t[i+1][j].prob /= float32(listed[n.context])
		}
	}
}
