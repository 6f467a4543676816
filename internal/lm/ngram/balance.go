package ngram

import (
	"math"
	"slices"
)

// An Imbalance is a context after which the probabilities do not sum to 1.
type Imbalance struct {
	Context []string // empty for the unigrams
	Sum     float64
}

// Imbalances returns how many contexts miss a sum of 1 by more than a tolerance, and the
// worst. It reads the lowest orders, and takes the shorter contexts' sums to be 1, so
// that one mistake is found once. The model must have passed Verify.
func Imbalances(m *Model, orders int, tolerance float64) (count int, worst Imbalance, err error) {
	tables, err := Tables(m, orders)
	if err != nil {
		return 0, worst, err
	}
	worst.Sum = 1
	for i := range tables {
		for context, sum := range sumsAfter(tables, i) {
			if math.Abs(sum-1) <= tolerance {
				continue
			}
			count++
			if math.Abs(sum-1) > math.Abs(worst.Sum-1) {
				worst = Imbalance{Context: m.spell(tables[:i], uint32(context)), Sum: sum}
			}
		}
	}
	return count, worst, nil
}

// sumsAfter returns the total probability after each context of a length.
func sumsAfter(tables []Table, length int) []float64 {
	if length == 0 {
		var sum float64
		for _, row := range tables[0] {
			sum += power(row.LogProb)
		}
		if logProb := tables[0][Begin].LogProb; logProb == 0 {
			sum-- // KenLM's way to say that <s> is not predicted
		}
		return []float64{sum}
	}
	contexts := tables[length-1]
	listed, shorter := make([]float64, len(contexts)), make([]float64, len(contexts))
	for _, row := range tables[length] {
		listed[row.Context] += power(row.LogProb)
		shorter[row.Context] += power(contexts[row.Suffix].LogProb)
	}
	for i, row := range contexts {
		listed[i] += power(row.Backoff) * max(0, 1-shorter[i])
		if lastWord(tables[:length], uint32(i)) == End {
			listed[i] = 1 // nothing follows </s>, so tools give it any weight
		}
	}
	return listed
}

func power(logProb float32) float64 { return math.Exp(float64(logProb) * math.Ln10) }

// lastWord returns the newest word of a row of the last table.
func lastWord(tables []Table, row uint32) uint32 {
	for _, table := range slices.Backward(tables[1:]) {
		row = table[row].Suffix
	}
	return row
}

// spell returns the words of a row of the last table.
func (m *Model) spell(tables []Table, row uint32) (words []string) {
	for _, table := range slices.Backward(tables) {
		words = append(words, m.Word(table[row].Word))
		row = table[row].Suffix
	}
	return words
}
