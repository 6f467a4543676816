package metrics

import "slices"

// chunkBeam is how many partial alignments METEOR's search keeps. Finding the
// fewest chunks is NP-hard, though only repeated words leave any choice.
const chunkBeam = 40

// stemmed is a segment as the numbers of its words and of their stems.
type stemmed struct{ words, stems []int32 }

// mostLinks returns how many neighbours in the hypothesis can match neighbours
// in the reference. Each such link saves a chunk.
func mostLinks(hypothesis, reference stemmed, vocabularySize int) int {
	places := map[[2]int32][]int{}
	for r := range len(reference.stems) - 1 {
		pair := [2]int32(reference.stems[r:])
		places[pair] = append(places[pair], r)
	}
	s := chunkSearch{hypothesis, reference}
	beam := []partialAlignment{s.start(vocabularySize)}
	for h := range len(hypothesis.stems) - 1 {
		beam = s.advance(beam, h, places[[2]int32(hypothesis.stems[h:])])
	}
	return beam[0].links
}

type chunkSearch struct{ hypothesis, reference stemmed }

// A partialAlignment has settled the links before some word of the hypothesis.
type partialAlignment struct {
	links int
	tied  int    // the reference position that the last link gave that word, or untied
	taken []bool // by reference position
	// surplus is, by word, how many more the hypothesis has than the reference.
	// The exact stage comes first, so only those may match by stem.
	surplus []int32
}

const untied = -1

func (s chunkSearch) start(vocabularySize int) partialAlignment {
	a := partialAlignment{
		tied: untied, taken: make([]bool, len(s.reference.words)), surplus: make([]int32, vocabularySize),
	}
	for _, word := range s.hypothesis.words {
		if word != unseen {
			a.surplus[word]++
		}
	}
	for _, word := range s.reference.words {
		a.surplus[word]--
	}
	return a
}

// advance decides whether words h and h+1 are linked, and to which of the
// places. The beam is, and stays, in falling order of links.
func (s chunkSearch) advance(beam []partialAlignment, h int, places []int) []partialAlignment {
	var linked []partialAlignment
	for i, a := range beam {
		for _, r := range places {
			if len(linked) == chunkBeam {
				break
			}
			if next, ok := s.link(a, h, r); ok {
				linked = append(linked, next)
			}
		}
		beam[i].tied = untied
	}
	if linked == nil {
		return beam
	}
	beam = append(linked, beam...)
	slices.SortStableFunc(beam, func(a, b partialAlignment) int { return b.links - a.links })
	return beam[:min(len(beam), chunkBeam)]
}

func (s chunkSearch) link(a partialAlignment, h, r int) (next partialAlignment, ok bool) {
	continues := a.tied == r
	if a.taken[r+1] || !continues && (a.tied != untied || a.taken[r]) {
		return next, false
	}
	next = partialAlignment{a.links + 1, r + 1, slices.Clone(a.taken), slices.Clone(a.surplus)}
	return next, (continues || s.match(next, h, r)) && s.match(next, h+1, r+1)
}

// match pairs two words with equal stems, unless the exact stage needs one of them.
func (s chunkSearch) match(a partialAlignment, h, r int) bool {
	a.taken[r] = true
	ours, theirs := s.hypothesis.words[h], s.reference.words[r]
	if ours == theirs {
		return true
	}
	if a.surplus[theirs] >= 0 || ours != unseen && a.surplus[ours] <= 0 {
		return false
	}
	a.surplus[theirs]++
	if ours != unseen {
		a.surplus[ours]--
	}
	return true
}
