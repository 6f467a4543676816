package prune

import "math"

// losses returns, by order, the relative entropy in nats that dropping each n-gram
// would add. An n-gram counts for as much as any longer one that needs it.
func (t trie) losses() [][]float32 {
	losses := make([][]float32, len(t))
	for i := range t {
		losses[i] = make([]float32, len(t[i]))
	}
	for i := len(t) - 1; i > 0; i-- {
		histories, shorter := t.histories(i-1), losses[i-1]
		for j, n := range t[i] {
			own := loss(float64(n.rate), float64(t[i-1][n.suffix].prob), histories[n.context])
			needed := max(losses[i][j], float32(own))
			losses[i][j] = needed
			shorter[n.context] = max(shorter[n.context], needed)
			shorter[n.suffix] = max(shorter[n.suffix], needed)
		}
	}
	return losses
}

// loss is Stolcke's formula in terms of rates. Listed, a word and the words that
// back off divide their tokens as their rates say; dropped, as the shorter history says.
func loss(rate, shorterProb float64, h history) float64 {
	expected := (rate + h.rate) / (shorterProb + h.room)
	return max(0, divergence(rate, expected*shorterProb)+divergence(h.rate, expected*h.room))
}

func divergence(rate, expected float64) float64 {
	if rate == 0 {
		return 0
	}
	return rate * math.Log(rate/max(expected, math.SmallestNonzeroFloat32))
}
