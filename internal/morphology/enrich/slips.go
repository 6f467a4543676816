package enrich

import (
	"iter"
	"math"
)

// Raw text has many slips, such as a hamza left out, so counting its spellings would teach the wrong ones. This file
// finds the slips, and weights each word by how reliably the rest of its line is spelt.

// Reliability runs from 0 to 1.
const (
	leastReliability   = 0.02
	unknownReliability = 0.6 // of a line with no slip, but too few hamzas to tell
	// contextReliability is what a line needs to teach which spelling suits a context.
	contextReliability = 0.5
)

// suspectSlips marks the spellings that leave out a hamza which the word nearly
// always has, add one that it nearly never has, or confuse ى with ي where it nearly always has one of them.
func (t *trainer) suspectSlips() {
	const leastCount = 20 // a rarer word has no usual spelling
	for id, f := range t.familyOf {
		if f == nil || f.total < leastCount {
			continue
		}
		usual, v := f.ranked()[0], t.variants[id]
		share := f.counts[usual] / f.total
		dropsHamza := !v.hasHamza() && usual.hasHamza() && share > 0.7
		addsHamza := v.hasHamza() && !usual.hasHamza() && share > 0.8
		addsMaqsura := v.hasMaqsura() && !usual.hasMaqsura() && share > 0.8
		dropsMaqsura := !v.hasMaqsura() && share > 0.8 && listsOnlyMaqsura(f.analysis.Listed) // unlike لدي
		t.slips[id] = dropsHamza || addsHamza || addsMaqsura || dropsMaqsura
	}
}

// confirmSlips clears the suspects that are words of their own, such as كأن beside كان. A slip mostly occurs in lines
// with other slips, so a suspect is cleared if its lines are nearly as reliable as the average line.
func (t *trainer) confirmSlips() {
	const (
		nearly    = 0.8
		smoothing = 3 // unreliable occurrences added to each suspect, so that a rare one is not cleared by chance
	)
	byType := make([]float64, len(t.slips))
	var total, tokens float64
	for line := range t.corpus.Lines() {
		for i, reliability := range t.reliabilities(line) {
			byType[line[i]] += reliability
			total += reliability
			tokens++
		}
	}
	for id, count := range t.corpus.Counts {
		t.slips[id] = t.slips[id] && byType[id]/(float64(count)+smoothing) < nearly*total/tokens
	}
}

// reliabilities yields, for each word of a line, how reliably the other words are spelt.
func (t *trainer) reliabilities(line []uint32) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var all tally
		for _, id := range line {
			own := t.tallyOf(id)
			all = tally{all.slips + own.slips, all.hamzas + own.hamzas}
		}
		for i, id := range line {
			own := t.tallyOf(id)
			others := tally{all.slips - own.slips, all.hamzas - own.hamzas}
			if !yield(i, others.reliability()) {
				return
			}
		}
	}
}

// A tally counts the words that are slips, and the other words that have a hamza.
type tally struct{ slips, hamzas int }

func (t *trainer) tallyOf(id uint32) tally {
	switch {
	case t.slips[id]:
		return tally{slips: 1}
	case t.variants[id].hasHamza():
		return tally{hamzas: 1}
	}
	return tally{}
}

// reliability falls with the share of slips, and is least from about one in five.
func (t tally) reliability() float64 {
	switch {
	case t.slips > 0:
		return max(leastReliability, unknownReliability-float64(3*t.slips)/float64(t.slips+t.hamzas))
	case t.hamzas < 2:
		return unknownReliability
	}
	return 1
}

// recount counts the spellings, each occurrence by its line's reliability, and a slip by much less.
func (t *trainer) recount() {
	const slipWeight = 0.05
	modern, dated := make([]float64, len(t.slips)), make([]float64, len(t.slips))
	for line, isDated := range t.corpus.DatedLines() {
		counts := modern
		if isDated {
			counts = dated
		}
		for i, reliability := range t.reliabilities(line) {
			counts[line[i]] += reliability
		}
	}
	for _, f := range t.families {
		clear(f.counts)
		f.total, f.modern = 0, 0
	}
	for id, f := range t.familyOf {
		if f != nil {
			f.modern += modern[id]
		}
	}
	for id, f := range t.familyOf {
		if f == nil {
			continue
		}
		weight := modern[id] + f.datedWorth(dated[id])
		if t.slips[id] {
			weight *= slipWeight
		}
		t.count(uint32(id), weight)
	}
}

// datedWorth is what occurrences in older prose count for. They show well which spellings exist, and badly how common
// each is now, so they grow slowly, and matter less the more often modern text has the word.
func (f *family) datedWorth(count float64) float64 {
	const growth, enoughModern = 0.6, 10
	return min(count, math.Pow(count, growth)) * math.Sqrt(enoughModern/(enoughModern+f.modern))
}
