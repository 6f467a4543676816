package phrase

import (
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// null stands for the word that unlinked words are linked to. In a lexicon all other ids are one higher.
const null = 0

// CountLinks counts the links of pairs.
func CountLinks(pairs []bitext.Pair) *bitext.PairCounts {
	counts := &bitext.PairCounts{}
	for _, pair := range pairs {
		forEachLink(pair, func(_, _ int, source, target uint32) {
			counts.Count(bitext.WordPair{Source: source, Target: target}, 1)
		})
	}
	return counts
}

// forEachLink visits a pair's links, and then its unlinked words as linked to null at position -1.
func forEachLink(pair bitext.Pair, visit func(i, j int, source, target uint32)) {
	var sourceLinked, targetLinked [bitext.MaxLength]bool
	for _, link := range pair.Links {
		sourceLinked[link.Source], targetLinked[link.Target] = true, true
		visit(int(link.Source), int(link.Target), pair.Source[link.Source]+1, pair.Target[link.Target]+1)
	}
	for i, source := range pair.Source {
		if !sourceLinked[i] {
			visit(i, -1, source+1, null)
		}
	}
	for j, target := range pair.Target {
		if !targetLinked[j] {
			visit(-1, j, null, target+1)
		}
	}
}

// A Lexicon gives word translation probabilities as relative frequencies of links.
type Lexicon struct {
	links          map[bitext.WordPair]int64
	source, target map[uint32]int64
}

// NewLexicon returns the lexicon of a whole corpus's links.
func NewLexicon(links *bitext.PairCounts) *Lexicon {
	l := &Lexicon{links: map[bitext.WordPair]int64{}, source: map[uint32]int64{}, target: map[uint32]int64{}}
	for _, pair := range links.Sums() {
		l.links[pair.WordPair] = pair.Count
		l.source[pair.Source] += pair.Count
		l.target[pair.Target] += pair.Count
	}
	return l
}

// wordWeights returns each word's mean probability given the words that it is linked to. All of a
// word's links lie inside any phrase pair that holds it, so a lexical weight is a product of these.
func (l *Lexicon) wordWeights(pair bitext.Pair) (source, target []float64) {
	source, target = make([]float64, len(pair.Source)), make([]float64, len(pair.Target))
	var sourceLinks, targetLinks [bitext.MaxLength]float64
	forEachLink(pair, func(i, j int, s, t uint32) {
		count := float64(l.links[bitext.WordPair{Source: s, Target: t}])
		if i >= 0 {
			source[i] += count / float64(l.target[t])
			sourceLinks[i]++
		}
		if j >= 0 {
			target[j] += count / float64(l.source[s])
			targetLinks[j]++
		}
	})
	for i := range source {
		source[i] /= sourceLinks[i]
	}
	for j := range target {
		target[j] /= targetLinks[j]
	}
	return source, target
}
