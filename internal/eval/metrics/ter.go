package metrics

import (
	"cmp"
	"math"
	"slices"
)

// The limits of the search for shifts. They are part of the metric: other
// values give other scores than the published ones.
const (
	maxShiftLength   = 10
	maxShiftDistance = 50
	maxShiftsTried   = 1000
)

// The places of TER's statistics.
const (
	terEdits = iota
	terReferenceLength
)

// ter is the translation edit rate of Snover et al. (2006): insertions,
// deletions, substitutions and shifts of phrases, for each reference word.
type ter struct{}

func (ter) parameters() string { return "case:lc|tok:tercom|norm:no|punct:yes|asian:no" }

func (ter) against(references []string) Judge {
	words := vocabulary{}
	ids := make([][]int32, len(references))
	length := 0
	for i, reference := range references {
		ids[i] = words.add(fields(lower(reference)))
		length += len(ids[i])
	}
	return func(text string) Stats {
		hypothesis := words.find(fields(lower(text)))
		fewest := math.MaxInt
		for _, reference := range ids {
			fewest = min(fewest, countEdits(hypothesis, reference))
		}
		return Stats{terEdits: float64(fewest), terReferenceLength: float64(length) / float64(len(ids))}
	}
}

func (ter) score(total Stats) float64 {
	if total[terReferenceLength] == 0 {
		return 100 * min(total[terEdits], 1)
	}
	return 100 * total[terEdits] / total[terReferenceLength]
}

// countEdits makes the most useful shift for as long as there is one, and
// counts those shifts and the word edits that remain.
func countEdits(hypothesis, reference []int32) int {
	if len(hypothesis) == 0 || len(reference) == 0 {
		return len(hypothesis) + len(reference)
	}
	search := shiftSearch{
		table:      newEditTable(len(hypothesis), reference),
		reference:  reference,
		hypothesis: slices.Clone(hypothesis),
		shifted:    make([]int32, len(hypothesis)),
	}
	for shifts := 0; ; shifts++ {
		distance := search.table.fill(search.hypothesis)
		best := search.best(distance)
		if best.gain <= 0 || search.tried >= maxShiftsTried {
			return shifts + distance
		}
		best.apply(search.shifted, search.hypothesis)
		copy(search.hypothesis, search.shifted)
	}
}

// A shift moves a phrase of the hypothesis to before the word at target.
type shift struct{ start, length, target, gain int }

// beats prefers the greater gain, then the longer phrase, then earlier places.
func (s shift) beats(other shift) bool {
	return cmp.Or(s.gain-other.gain, s.length-other.length, other.start-s.start, other.target-s.target) > 0
}

// apply writes the shifted words to dst and returns the first place that may differ.
func (s shift) apply(dst, words []int32) (changed int) {
	end := s.start + s.length
	copy(dst, words)
	if s.target < s.start {
		copy(dst[s.target:], words[s.start:end])
		copy(dst[s.target+s.length:], words[s.target:s.start])
		return s.target
	}
	stop := s.target
	if stop <= end { // a target within the phrase counts from the phrase's end
		stop = min(stop+s.length, len(words))
	}
	copy(dst[s.start:], words[end:stop])
	copy(dst[stop-s.length:], words[s.start:end])
	return s.start
}

type shiftSearch struct {
	table                          *editTable
	reference, hypothesis, shifted []int32
	tried                          int
}

// best tries the phrases that the hypothesis shares with the reference and has
// in the wrong place. The table must be filled for the hypothesis.
func (s *shiftSearch) best(distance int) shift {
	var best shift
	aligned := s.table.align(s.hypothesis)
	for h := range s.hypothesis {
		for r := max(0, h-maxShiftDistance); r < min(len(s.reference), h+maxShiftDistance+1); r++ {
			for length := 1; s.share(h+length-1, r+length-1) && length <= maxShiftLength; length++ {
				if !aligned.misplaces(h, r, length) {
					continue
				}
				s.try(&best, shift{start: h, length: length}, aligned.after[r:r+length+1], distance)
				if s.tried >= maxShiftsTried {
					return best
				}
			}
		}
	}
	return best
}

func (s *shiftSearch) share(h, r int) bool {
	return h < len(s.hypothesis) && r < len(s.reference) && s.hypothesis[h] == s.reference[r]
}

// try moves the candidate's phrase to each target, and keeps the best result.
func (s *shiftSearch) try(best *shift, candidate shift, targets []int, distance int) {
	for i, target := range targets {
		if i > 0 && target == targets[i-1] {
			continue
		}
		candidate.target = target
		changed := candidate.apply(s.shifted, s.hypothesis)
		candidate.gain = distance - s.table.distanceFrom(changed, s.shifted)
		s.tried++
		if candidate.beats(*best) {
			*best = candidate
		}
	}
}
