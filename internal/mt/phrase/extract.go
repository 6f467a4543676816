package phrase

import (
	"encoding/binary"
	"slices"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// smallestWeight keeps a long product of small probabilities a normal float32.
const smallestWeight = 1e-37

// An Extractor finds the phrase pairs of one sentence pair after another. It is not safe for concurrent use.
type Extractor struct {
	Lexicon *Lexicon
	// MaxLength is the most words on either side of a phrase pair.
	MaxLength int
	Filter    Filter
	// Visit is given the tallies. It may keep their keys, but the tally is reused.
	Visit func(*Tally)

	source, target side
	keptEnds       []int // by source position
	tally          Tally
}

// Extract visits every phrase pair that is consistent with a pair's links: it holds a link, and no link leaves it.
// The pair's cells of a [bitext.Grid] say how often each two words are linked in all the corpus.
func (e *Extractor) Extract(pair bitext.Pair, linkCounts []float32) {
	e.reset(pair)
	e.Lexicon.weigh(pair, linkCounts, &e.source, &e.target)
	for start := range pair.Target {
		reached := span{len(pair.Source), 0}
		for end := start + 1; end <= min(start+e.MaxLength, len(pair.Target)); end++ {
			for _, i := range e.target.links[end-1] {
				reached = span{min(reached.start, i), max(reached.end, i+1)}
			}
			if reached.length() > e.MaxLength {
				break
			}
			if target := (span{start, end}); reached.length() > 0 && e.consistent(reached, target) {
				e.visitWidenings(reached, target)
			}
		}
	}
}

func (e *Extractor) reset(pair bitext.Pair) {
	e.source.reset(pair.Source)
	e.target.reset(pair.Target)
	for _, link := range pair.Links {
		e.source.links[link.Source] = append(e.source.links[link.Source], int(link.Target))
		e.target.links[link.Target] = append(e.target.links[link.Target], int(link.Source))
	}
	e.keptEnds = e.keptEnds[:0]
	for start := range pair.Source {
		e.keptEnds = append(e.keptEnds, e.Filter.keptEnd(&e.source, start))
	}
}

type span struct{ start, end int }

func (s span) length() int { return s.end - s.start }

// A side is one sentence of a pair.
type side struct {
	key     Key
	offsets []int   // of each word in key, and of its end
	links   [][]int // the positions that each word is linked to, in order
	weights []float64
}

func (s *side) reset(words []uint32) {
	key := make([]byte, 0, 2*len(words))
	s.offsets, s.weights = append(s.offsets[:0], 0), s.weights[:0]
	s.links = slices.Grow(s.links[:0], len(words))[:len(words)]
	for i, word := range words {
		key = binary.AppendUvarint(key, uint64(word))
		s.offsets, s.weights, s.links[i] = append(s.offsets, len(key)), append(s.weights, 0), s.links[i][:0]
	}
	s.key = Key(key)
}

func (s *side) keyOf(at span) Key { return s.key[s.offsets[at.start]:s.offsets[at.end]] }

func (s *side) weightOf(at span) float32 {
	weight := 1.0
	for _, w := range s.weights[at.start:at.end] {
		weight *= w
	}
	return float32(max(weight, smallestWeight))
}

func (s *side) isUnlinked(i int) bool { return i >= 0 && i < len(s.links) && len(s.links[i]) == 0 }

func (e *Extractor) consistent(source, target span) bool {
	for _, links := range e.source.links[source.start:source.end] {
		if len(links) > 0 && (links[0] < target.start || links[len(links)-1] >= target.end) {
			return false
		}
	}
	return true
}

// visitWidenings visits a tight source span and all that widen it by unlinked words.
func (e *Extractor) visitWidenings(tight, target span) {
	var leftOut uint32
	for start := tight.start; start == tight.start || e.source.isUnlinked(start); start-- {
		for end := tight.end; end-start <= e.MaxLength && (end == tight.end || e.source.isUnlinked(end-1)); end++ {
			if end <= e.keptEnds[start] {
				e.visitPair(span{start, end}, target)
			} else {
				leftOut++
			}
		}
	}
	if leftOut > 0 {
		e.tally = Tally{Target: e.target.keyOf(target), Count: leftOut}
		e.Visit(&e.tally)
	}
}

func (e *Extractor) visitPair(source, target span) {
	e.tally = Tally{
		Source: e.source.keyOf(source), Target: e.target.keyOf(target), Count: 1, Links: e.linksWithin(source, target),
		InverseLexical: e.source.weightOf(source), DirectLexical: e.target.weightOf(target),
	}
	e.tally.Previous[orient(e.linked(source.start-1, target.start-1), e.linked(source.end, target.start-1))] = 1
	e.tally.Next[orient(e.linked(source.end, target.end), e.linked(source.start-1, target.end))] = 1
	e.Visit(&e.tally)
}

func (e *Extractor) linksWithin(source, target span) (links Links) {
	for i, targets := range e.source.links[source.start:source.end] {
		for _, j := range targets {
			links = links.with(i, j-target.start)
		}
	}
	return links
}

// linked takes the starts of the two sentences to be linked, and their ends too.
func (e *Extractor) linked(i, j int) bool {
	switch {
	case i < 0:
		return j < 0
	case i == len(e.source.links):
		return j == len(e.target.links)
	}
	return slices.Contains(e.source.links[i], j)
}

// orient judges by the links at a phrase pair's two corners, as Moses's word-based model does.
func orient(straight, crossed bool) Orientation {
	switch {
	case straight && !crossed:
		return Monotone
	case crossed && !straight:
		return Swap
	}
	return Discontinuous
}
