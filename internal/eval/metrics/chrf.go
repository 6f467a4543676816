package metrics

import "fmt"

const (
	chrFOrder = 6
	chrFBeta  = 2 // how many times recall matters more than precision
)

// The places of chrF's statistics, each of which has a value for every order.
const (
	chrFMatches = iota * chrFOrder
	chrFHypothesis
	chrFReference
	chrFWidth
)

// chrF is the character n-gram F-score of Popović (2015). Each segment counts
// against the reference that suits it best.
type chrF struct{ Options }

func (c chrF) parameters() string {
	return fmt.Sprintf("case:%s|eff:yes|nc:%d|nw:0|space:no", c.caseName(), chrFOrder)
}

func (c chrF) against(references []string) Judge {
	ngrams := make([]ngramTrie, len(references))
	lengths := make([]int, len(references))
	for i, reference := range references {
		characters := c.characters(reference)
		ngrams[i], lengths[i] = newNgramTrie(chrFOrder, characters), len(characters)
	}
	return func(text string) Stats {
		hypothesis := c.characters(text)
		return bestOf(c, len(references), func(i int) Stats {
			stats := make(Stats, chrFWidth)
			ngrams[i].addMatches(stats[chrFMatches:], hypothesis)
			// Orders that the reference is too short for are not held against the hypothesis.
			for n := range min(chrFOrder, lengths[i]) {
				stats[chrFHypothesis+n] = ngramsIn(len(hypothesis), n+1)
				stats[chrFReference+n] = ngramsIn(lengths[i], n+1)
			}
			return stats
		})
	}
}

func (c chrF) characters(segment string) []rune {
	characters := make([]rune, 0, len(segment))
	for _, r := range c.fold(segment) {
		if !isSpace(r) {
			characters = append(characters, r)
		}
	}
	return characters
}

func (chrF) score(total Stats) float64 {
	var precision, recall, orders float64
	for n := range chrFOrder {
		if total[chrFHypothesis+n] > 0 {
			precision += total[chrFMatches+n] / total[chrFHypothesis+n]
			recall += total[chrFMatches+n] / total[chrFReference+n]
			orders++
		}
	}
	if precision == 0 {
		return 0
	}
	precision, recall = precision/orders, recall/orders
	const weight = chrFBeta * chrFBeta
	return 100 * ((1 + weight) * precision * recall / (weight*precision + recall))
}

// bestOf returns the statistics against whichever reference scores highest, the first of equals.
func bestOf(f formula, references int, against func(reference int) Stats) Stats {
	best := against(0)
	for i := 1; i < references; i++ {
		if stats := against(i); f.score(stats) > f.score(best) {
			best = stats
		}
	}
	return best
}
