package enrich

import (
	"math"

	"github.com/wasl-nlp/wasl/internal/morphology/linear"
)

// Listed is one way in which lists of words spell a word's two ends.
type Listed struct {
	BaseAt  int // in bytes
	Initial int // the form of the base's first letter, if that is an alif
	Maqsura bool
	Count   float64 // how often it should occur
}

// formAt returns the form that the listed word has at a site, and reports whether it tells.
func (l *Listed) formAt(s site) (form int, tells bool) {
	switch {
	case s.isYa():
		return int(linear.Bit(l.Maqsura)), true
	case s.offset == l.BaseAt:
		return l.Initial, true
	}
	return bareAlif, s.offset < l.BaseAt
}

// addListedFeatures says which forms the lists of words expect at a site, and how firmly.
func addListedFeatures(set *linear.Set, s site, listed []Listed) {
	var counts [len(alifs)]float64
	var best int
	var total float64
	for i := range listed {
		if form, tells := listed[i].formAt(s); tells {
			counts[form] += listed[i].Count
		}
		total += listed[i].Count
	}
	for form, count := range counts {
		if count > counts[best] {
			best = form
		}
	}
	set.Add(uint64(best), magnitude(counts[best], 4))
	set.Add(linear.Pair(uint64(best), linear.Bit(s.offset == 0)), magnitude(counts[best], 8))
	for _, count := range counts {
		set.Add(magnitude(total, 64), magnitude(count/max(total, math.SmallestNonzeroFloat64), 3))
	}
}

// magnitude buckets a number by the powers of a base, between a thousandth and a thousand.
func magnitude(x, base float64) (bucket uint64) {
	for limit := 0.001; x > limit && limit < 1000; limit *= base {
		bucket++
	}
	return bucket
}

// listsOnlyMaqsura reports whether the lists expect a word to end in ى, and all but never in ي.
func listsOnlyMaqsura(listed []Listed) bool {
	var byEnding [2]float64
	for _, l := range listed {
		byEnding[linear.Bit(l.Maqsura)] += l.Count
	}
	return byEnding[1] > 100*byEnding[0]
}
