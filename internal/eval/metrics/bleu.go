package metrics

import (
	"fmt"
	"math"
)

const bleuOrder = 4

// The places of BLEU's statistics.
const (
	bleuMatches         = 0         // one for each order
	bleuTotals          = bleuOrder // one for each order; the first is the hypothesis's length
	bleuReferenceLength = 2 * bleuOrder
	bleuWidth           = bleuReferenceLength + 1
)

// bleu is the metric of Papineni et al. (2002), smoothed as NIST's mteval does.
type bleu struct{ Options }

func (b bleu) parameters() string {
	effectiveOrder := "no"
	if b.SentenceLevel {
		effectiveOrder = "yes"
	}
	return fmt.Sprintf("case:%s|eff:%s|tok:%s|smooth:exp", b.caseName(), effectiveOrder, b.Tokenizer)
}

func (b bleu) against(references []string) Judge {
	words := make(vocabulary, len(references[0])/6)
	ids := make([][]int32, len(references))
	for i, reference := range references {
		ids[i] = words.add(b.Tokenizer.Words(b.fold(reference)))
	}
	ngrams := newNgramTrie(bleuOrder, ids...)
	return func(text string) Stats {
		hypothesis := words.find(b.Tokenizer.Words(b.fold(text)))
		stats := make(Stats, bleuWidth)
		ngrams.addMatches(stats[bleuMatches:], hypothesis)
		for n := range bleuOrder {
			stats[bleuTotals+n] = ngramsIn(len(hypothesis), n+1)
		}
		stats[bleuReferenceLength] = float64(closestLength(ids, len(hypothesis)))
		return stats
	}
}

// closestLength returns the reference length nearest to length, the shorter of two.
func closestLength(references [][]int32, length int) int {
	closest := len(references[0])
	for _, reference := range references[1:] {
		gap, least := abs(len(reference)-length), abs(closest-length)
		if gap < least || gap == least && len(reference) < closest {
			closest = len(reference)
		}
	}
	return closest
}

func abs(n int) int { return max(n, -n) }

func (b bleu) score(total Stats) float64 {
	orders := bleuOrder
	for b.SentenceLevel && orders > 1 && total[bleuTotals+orders-1] == 0 {
		orders--
	}
	if total[bleuMatches] == 0 || total[bleuTotals+orders-1] == 0 {
		return 0
	}
	precisions, credit := 1.0, 1.0
	for n := range orders {
		matches := total[bleuMatches+n]
		if matches == 0 { // orders with no match count 1/2, 1/4, ... of one
			credit /= 2
			matches = credit
		}
		precisions *= matches / total[bleuTotals+n]
	}
	brevity := math.Exp(min(0, 1-total[bleuReferenceLength]/total[bleuTotals]))
	return 100 * brevity * math.Pow(precisions, 1/float64(orders))
}

// BLEUReferenceLength returns the number of reference words that BLEU's statistics stand for.
func BLEUReferenceLength(stats Stats) float64 { return stats[bleuReferenceLength] }

// BLEULengthRatio returns the length of the translations over that of the references, given BLEU's statistics.
func BLEULengthRatio(stats Stats) float64 {
	return stats[bleuTotals] / max(stats[bleuReferenceLength], 1)
}
