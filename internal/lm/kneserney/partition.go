package kneserney

import (
	"math/bits"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A Plan cuts the n-grams into sections, and groups neighbouring sections into partitions. A partition is
// the work of one task. A section is what an output may start anew at, such as a file of a table; it can
// thus be the same however many tasks there are.
type Plan struct {
	// Cuts has the start of each section, and the end of the last.
	Cuts []counts.Cut
	// Starts has the first section of each partition, and the number of sections.
	Starts []int
}

// Partitions returns the number of partitions.
func (p Plan) Partitions() int { return len(p.Starts) - 1 }

// Sections returns the number of sections.
func (p Plan) Sections() int { return len(p.Cuts) - 1 }

// CutsOf returns the start of each of a partition's sections, and the end of the last.
func (p Plan) CutsOf(partition int) []counts.Cut {
	return p.Cuts[p.Starts[partition] : p.Starts[partition+1]+1]
}

// Bounds returns the start of each partition, and the end of the last.
func (p Plan) Bounds() []counts.Cut {
	bounds := make([]counts.Cut, len(p.Starts))
	for i, section := range p.Starts {
		bounds[i] = p.Cuts[section]
	}
	return bounds
}

// A span is the contexts of a partition, from start up to end.
type span struct{ start, end counts.Cut }

func (p Plan) span(partition int) span {
	return span{p.Cuts[p.Starts[partition]], p.Cuts[p.Starts[partition+1]]}
}

// Sizes says how finely a plan cuts.
type Sizes struct {
	// Section is about how many tokens a section has.
	Section uint64
	// A word of more than Hot tokens is split by the words before it, and so on down to contexts of the model's
	// full length. That shares its context, which costs every partition of the word some work.
	Hot uint64
	// Partitions is the most that the sections are grouped into.
	Partitions int
}

// NewPlan cuts the n-grams of a model of the given order.
func NewPlan(survey *Survey, order int, sizes Sizes) Plan {
	c := cutter{Sizes: sizes, longest: order - 1, cuts: []counts.Cut{{0}}, work: []uint64{0}}
	words := survey.Words
	samples := c.samplesOfHotWords(survey)
	var start [1]uint32
	for id, count := range words.Counts {
		start[0], c.workPerToken = uint32(id), workPerToken(count)
		if c.isHot(count) {
			c.split(start[:], count, samples[uint32(id)])
		} else {
			c.add(start[:], count)
		}
	}
	return Plan{Cuts: append(c.cuts, counts.Cut{uint32(words.Len())}), Starts: group(c.work, sizes.Partitions)}
}

// A cutter fills sections one after the other.
type cutter struct {
	Sizes
	longest      int // of a cut
	cuts         []counts.Cut
	workPerToken uint64   // of the word at hand
	filled       uint64   // the tokens in the last section
	work         []uint64 // of each section
}

func (c *cutter) isHot(weight uint64) bool { return weight > c.Hot }

// samplesOfHotWords returns distinct n-grams in order, by their newest word.
func (c *cutter) samplesOfHotWords(survey *Survey) map[uint32][]counts.Key {
	samples := map[uint32][]counts.Key{}
	for _, sampled := range survey.Sample {
		if newest := sampled.Words[0]; c.isHot(survey.Words.Counts[newest]) {
			samples[newest] = append(samples[newest], sampled.Words)
		}
	}
	for word, sample := range samples {
		slices.SortFunc(sample, func(a, b counts.Key) int { return slices.Compare(a[:], b[:]) })
		samples[word] = slices.Compact(sample)
	}
	return samples
}

// add puts all n-grams that end in some words, newest first, into one section.
func (c *cutter) add(ending []uint32, weight uint64) {
	if c.filled > 0 && c.filled+weight > c.Section {
		c.cuts, c.work, c.filled = append(c.cuts, slices.Clone(ending)), append(c.work, 0), 0
	}
	c.filled += weight
	c.work[len(c.work)-1] += weight * c.workPerToken
}

// workPerToken is about in proportion to the distinct n-grams that end in each occurrence of a word. The only
// occurrence makes one of every order, whereas those of a frequent word repeat each other at the lower orders.
func workPerToken(occurrences uint64) uint64 {
	return uint64(8 + 128/(3+bits.Len64(occurrences)))
}

// split is like add, but divides n-grams that are too heavy by the next older word.
func (c *cutter) split(ending []uint32, weight uint64, sample []counts.Key) {
	column := len(ending)
	if !c.isHot(weight) || len(sample) == 0 || column >= c.longest || ending[column-1] == ngram.Begin {
		c.add(ending, weight)
		return
	}
	for part := range adjacent.Runs(sample, func(key *counts.Key) uint32 { return key[column] }) {
		share := float64(len(part)) / float64(len(sample))
		c.split(part[0][:column+1], max(uint64(share*float64(weight)), 1), part)
	}
}

// group returns where each of at most n runs of sections starts, and their end, so that the heaviest
// run is as light as can be.
func group(weights []uint64, n int) []int {
	pack := func(limit uint64) []int {
		starts, filled := []int{0}, uint64(0)
		for i, weight := range weights {
			if filled > 0 && filled+weight > limit {
				starts, filled = append(starts, i), 0
			}
			filled += weight
		}
		return append(starts, len(weights))
	}
	var tooLight, enough uint64
	for _, weight := range weights {
		enough += weight
	}
	for enough-tooLight > 1 {
		if middle := tooLight + (enough-tooLight)/2; len(pack(middle))-1 <= n {
			enough = middle
		} else {
			tooLight = middle
		}
	}
	return pack(enough)
}

// translate returns the plan in the ids of a vocabulary that has lost words, which ids gives as ngram.Unknown.
func (p Plan) translate(ids []uint32, words int) Plan {
	cuts := make([]counts.Cut, len(p.Cuts))
	following := make([]uint32, len(ids)+1) // the new id of each word, or of the next that was kept
	following[len(ids)] = uint32(words)
	for id := len(ids) - 1; id > 0; id-- {
		following[id] = ids[id]
		if ids[id] == ngram.Unknown {
			following[id] = following[id+1]
		}
	}
	for i, cut := range p.Cuts {
		for _, id := range cut {
			cuts[i] = append(cuts[i], following[id])
			if int(id) < len(ids) && ids[id] == ngram.Unknown {
				break
			}
		}
	}
	return Plan{Cuts: cuts, Starts: p.Starts}
}

// lastWords returns the range of the words that the span's n-grams end in.
func (s span) lastWords() (first, end uint32) { return s.start[0], firstUnigramFrom(s.end) }

// unigrams returns the range of the span's unigrams.
func (s span) unigrams() (first, end uint32) {
	return firstUnigramFrom(s.start), firstUnigramFrom(s.end)
}

func firstUnigramFrom(cut counts.Cut) uint32 {
	if len(cut) > 1 {
		return cut[0] + 1
	}
	return cut[0]
}
