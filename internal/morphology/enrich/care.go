package enrich

import "iter"

// minCare is the care that a line needs to teach which spelling suits a context.
const minCare = 0.5

// suspectSlips marks the spellings that leave out a hamza which the word nearly
// always has, add one that it nearly never has, or write ى for a sure ي.
func (t *trainer) suspectSlips() {
	for id, f := range t.familyOf {
		if f == nil || f.total < 20 {
			continue
		}
		usual, v := f.ranked()[0], t.variants[id]
		share := f.counts[usual] / f.total
		dropsHamza := v&hamzas == 0 && usual&hamzas != 0 && share > 0.7
		addsHamza := v&hamzas != 0 && usual&hamzas == 0 && share > 0.8
		addsMaqsura := v&^usual&finalMaqsura != 0 && share > 0.8
		t.slips[id] = dropsHamza || addsHamza || addsMaqsura
	}
}

// confirmSlips clears the suspects that are other words, such as كأن beside كان.
// They keep as careful company as the usual spelling does; real slips come in crowds.
func (t *trainer) confirmSlips() {
	careOfType := make([]float64, len(t.slips))
	var total, tokens float64
	for line := range t.corpus.Lines() {
		for i, care := range t.cares(line) {
			careOfType[line[i]] += care
			total, tokens = total+care, tokens+1
		}
	}
	for id, count := range t.corpus.Counts {
		const doubt = 3 // sightings in careless lines that a suspect starts with
		t.slips[id] = t.slips[id] && careOfType[id]/(float64(count)+doubt) < 0.8*total/tokens
	}
}

// cares yields for each word of a line how far the others show that its writer
// can be trusted, from 0 to 1.
func (t *trainer) cares(line []uint32) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var all habits
		for _, id := range line {
			all = all.plus(t.habitsOf(id), 1)
		}
		for i, id := range line {
			if !yield(i, all.plus(t.habitsOf(id), -1).care()) {
				return
			}
		}
	}
}

// habits counts a writer's slips, and the hamzas that were written.
type habits struct{ slips, hamzas int }

func (t *trainer) habitsOf(id uint32) (h habits) {
	if t.slips[id] {
		h.slips = 1
	} else if t.variants[id]&hamzas != 0 {
		h.hamzas = 1
	}
	return h
}

func (h habits) plus(other habits, times int) habits {
	return habits{h.slips + times*other.slips, h.hamzas + times*other.hamzas}
}

func (h habits) care() float64 {
	switch {
	case h.slips > 0:
		return max(0.02, 0.6-float64(3*h.slips)/float64(h.slips+h.hamzas))
	case h.hamzas < 2:
		return 0.6
	}
	return 1
}

// recount counts each sighting by its writer's care, and a slip for next to nothing.
func (t *trainer) recount() {
	const slipWeight = 0.05
	for _, f := range t.families {
		clear(f.counts)
		f.total = 0
	}
	for line := range t.corpus.Lines() {
		for i, care := range t.cares(line) {
			if t.slips[line[i]] {
				care *= slipWeight
			}
			t.count(line[i], care)
		}
	}
}
