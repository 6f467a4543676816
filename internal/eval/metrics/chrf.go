package metrics

import (
	"fmt"
	"strings"
)

const (
	chrFOrder     = 6
	chrFWordOrder = 2 // of chrF++
	chrFBeta      = 2 // how many times recall matters more than precision
)

// chrF is the character n-gram F-score of Popović (2015) and, with word n-grams
// too, her chrF++ (2017). Each segment counts against the reference that suits it best.
type chrF struct {
	Options
	wordOrder int
}

func (c chrF) parameters() string {
	return fmt.Sprintf("case:%s|eff:yes|nc:%d|nw:%d|space:no", c.caseName(), chrFOrder, c.wordOrder)
}

// chrFCounts is a view of chrF's statistics. Each part has a value for every order of characters, and then of words.
type chrFCounts struct{ matches, hypothesis, reference []float64 }

const chrFParts = 3

func chrFCountsOf(stats Stats) chrFCounts {
	orders := len(stats) / chrFParts
	return chrFCounts{stats[:orders], stats[orders : 2*orders], stats[2*orders:]}
}

// A chrFReference is the characters, or the words, of a reference.
type chrFReference struct {
	ngrams ngramTrie
	length int
}

func newChrFReference(order int, symbols []int32) chrFReference {
	return chrFReference{newNgramTrie(order, symbols), len(symbols)}
}

// count fills in the counts of its orders, which start at the index first.
func (r chrFReference) count(counts chrFCounts, first int, hypothesis []int32) {
	r.ngrams.addMatches(counts.matches[first:], hypothesis)
	// Orders that the reference is too short for are not held against the hypothesis.
	for n := range min(r.ngrams.order, r.length) {
		counts.hypothesis[first+n] = ngramsIn(len(hypothesis), n+1)
		counts.reference[first+n] = ngramsIn(r.length, n+1)
	}
}

func (c chrF) against(references []string) Judge {
	ids := vocabulary{}
	characters, words := make([]chrFReference, len(references)), make([]chrFReference, len(references))
	for i, reference := range references {
		characters[i] = newChrFReference(chrFOrder, c.characters(reference))
		words[i] = newChrFReference(c.wordOrder, ids.add(c.words(reference)))
	}
	return func(text string) Stats {
		hypothesis, hypothesisWords := c.characters(text), ids.find(c.words(text))
		return bestOf(c, len(references), func(i int) Stats {
			stats := make(Stats, chrFParts*(chrFOrder+c.wordOrder))
			characters[i].count(chrFCountsOf(stats), 0, hypothesis)
			words[i].count(chrFCountsOf(stats), chrFOrder, hypothesisWords)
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

// words splits one ASCII punctuation mark off each word: the last character, or failing that the first.
func (c chrF) words(segment string) (words []string) {
	const punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
	if c.wordOrder == 0 {
		return nil
	}
	for _, word := range fields(c.fold(segment)) {
		switch last := len(word) - 1; {
		case last > 0 && strings.IndexByte(punctuation, word[last]) >= 0:
			words = append(words, word[:last], word[last:])
		case last > 0 && strings.IndexByte(punctuation, word[0]) >= 0:
			words = append(words, word[:1], word[1:])
		default:
			words = append(words, word)
		}
	}
	return words
}

func (chrF) score(total Stats) float64 {
	var precision, recall, orders float64
	counts := chrFCountsOf(total)
	for n, matches := range counts.matches {
		if counts.hypothesis[n] > 0 {
			precision += matches / counts.hypothesis[n]
			recall += matches / counts.reference[n]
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
