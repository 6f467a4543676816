package phrase

import (
	"encoding/binary"
	"slices"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// smallestWeight keeps a long product of small probabilities a normal float32.
const smallestWeight = 1e-37

// Extract visits every phrase pair of up to maxLength words a side that is consistent with the
// pair's links: it holds a link, and no link leaves it. The instance is reused between visits.
func Extract(pair bitext.Pair, lexicon *Lexicon, maxLength int, visit func(*Instance)) {
	e := extractor{maxLength: maxLength, visit: visit, source: newSide(pair.Source), target: newSide(pair.Target)}
	e.source.weights, e.target.weights = lexicon.wordWeights(pair)
	for _, link := range pair.Links {
		e.source.links[link.Source] = append(e.source.links[link.Source], int(link.Target))
		e.target.links[link.Target] = append(e.target.links[link.Target], int(link.Source))
	}
	for start := range pair.Target {
		reached := span{len(pair.Source), 0}
		for end := start + 1; end <= min(start+maxLength, len(pair.Target)); end++ {
			for _, i := range e.target.links[end-1] {
				reached = span{min(reached.start, i), max(reached.end, i+1)}
			}
			if reached.length() > maxLength {
				break
			}
			if target := (span{start, end}); reached.length() > 0 && e.consistent(reached, target) {
				e.visitWidenings(reached, target)
			}
		}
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

func newSide(words []uint32) side {
	var key []byte
	offsets := make([]int, len(words)+1)
	for i, word := range words {
		key = binary.AppendUvarint(key, uint64(word))
		offsets[i+1] = len(key)
	}
	return side{key: Key(key), offsets: offsets, links: make([][]int, len(words))}
}

func (s *side) phrase(at span) (Key, float32) {
	weight := 1.0
	for _, w := range s.weights[at.start:at.end] {
		weight *= w
	}
	return s.key[s.offsets[at.start]:s.offsets[at.end]], float32(max(weight, smallestWeight))
}

func (s *side) isUnlinked(i int) bool { return i >= 0 && i < len(s.links) && len(s.links[i]) == 0 }

type extractor struct {
	source, target side
	maxLength      int
	instance       Instance
	visit          func(*Instance)
}

func (e *extractor) consistent(source, target span) bool {
	for _, links := range e.source.links[source.start:source.end] {
		if len(links) > 0 && (links[0] < target.start || links[len(links)-1] >= target.end) {
			return false
		}
	}
	return true
}

// visitWidenings visits a tight source span and all that widen it by unlinked words.
func (e *extractor) visitWidenings(tight, target span) {
	e.instance.Target, e.instance.DirectLexical = e.target.phrase(target)
	for start := tight.start; start == tight.start || e.source.isUnlinked(start); start-- {
		for end := tight.end; end-start <= e.maxLength && (end == tight.end || e.source.isUnlinked(end-1)); end++ {
			source := span{start, end}
			e.instance.Source, e.instance.InverseLexical = e.source.phrase(source)
			e.instance.Links = e.linksWithin(source, target)
			e.instance.Previous = orient(e.linked(start-1, target.start-1), e.linked(end, target.start-1))
			e.instance.Next = orient(e.linked(end, target.end), e.linked(start-1, target.end))
			e.visit(&e.instance)
		}
	}
}

func (e *extractor) linksWithin(source, target span) (links Links) {
	for i, targets := range e.source.links[source.start:source.end] {
		for _, j := range targets {
			links = links.with(i, j-target.start)
		}
	}
	return links
}

// linked takes the starts of the two sentences to be linked, and their ends too.
func (e *extractor) linked(i, j int) bool {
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
