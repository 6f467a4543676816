package detok

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// pathBeam is how far a path may fall behind the best, in log10. A wider beam changed nothing on held-out text.
const pathBeam = 3

// A slot is a word of the line with the forms that it may take.
type slot struct {
	tokens  string
	forms   []form // nil when nothing but surface is known
	surface string // the best form so far
}

// A search finds the forms of a line that table and language model together like best.
//
// Few words have several forms, and paths that differ in one word meet again as soon as the model
// has forgotten it. So the model is consulted only from just before such a word until one path is
// left. But for the beam, that gives the same result as scoring the whole line.
type search struct {
	lm          *ngram.Model
	beam        float32
	paths, next []path
	choices     []choice
	history     []uint32
}

type path struct {
	state ngram.State
	score float32
	last  int32 // its latest choice, or -1
}

type choice struct{ previous, slot, form int32 }

func (s *search) decide(slots []slot) {
	for i := 0; i < len(slots); i++ {
		if len(slots[i].forms) < 2 {
			continue
		}
		s.restart(slots[:i])
		s.extend(slots, i)
		for len(s.paths) > 1 && i+1 < len(slots) {
			i++
			s.extend(slots, i)
		}
		if len(s.paths) > 1 {
			s.endSentence()
		}
		for c := s.leader().last; c >= 0; c = s.choices[c].previous {
			chosen := &slots[s.choices[c].slot]
			chosen.surface = chosen.forms[s.choices[c].form].surface
		}
	}
}

// restart makes the only path one that has just read slots.
func (s *search) restart(slots []slot) {
	s.history = append(s.history[:0], ngram.Begin)
	for _, passed := range slots[max(0, len(slots)-(s.lm.Order()-1)):] {
		s.history = append(s.history, s.lm.Index(passed.surface))
	}
	s.paths, s.choices = append(s.paths[:0], path{state: s.lm.StateAfter(s.history), last: -1}), s.choices[:0]
}

// extend continues every path with every form of slots[i].
func (s *search) extend(slots []slot, i int) {
	forms := slots[i].forms
	if len(forms) < 2 {
		forms = []form{{surface: slots[i].surface}}
	}
	s.next = s.next[:0]
	for f, candidate := range forms {
		id, prior := s.lm.Index(candidate.surface), float32(0)
		if len(forms) > 1 {
			prior = candidate.prior() + caseCue(slots, i, candidate.surface)
		}
		for p := range s.paths {
			from := &s.paths[p]
			longer := path{last: from.last}
			logProb, _ := s.lm.Advance(&from.state, id, &longer.state)
			longer.score = from.score + logProb + prior
			if kept := s.keep(&longer); kept != nil && len(forms) > 1 {
				s.choices = append(s.choices, choice{from.last, int32(i), int32(f)})
				kept.last = int32(len(s.choices) - 1)
			}
		}
	}
	s.paths, s.next = s.next, s.paths
	top := s.leader().score
	s.paths = slices.DeleteFunc(s.paths, func(p path) bool { return p.score < top-s.beam })
}

// keep adds a path to the next ones and returns its place, unless one with the same state is as good.
func (s *search) keep(p *path) *path {
	i := slices.IndexFunc(s.next, func(rival path) bool { return rival.state == p.state })
	switch {
	case i < 0:
		i, s.next = len(s.next), append(s.next, *p)
	case p.score > s.next[i].score:
		s.next[i] = *p
	default:
		return nil
	}
	return &s.next[i]
}

func (s *search) endSentence() {
	for i := range s.paths {
		logProb, _ := s.lm.Score(s.paths[i].state, ngram.End)
		s.paths[i].score += logProb
	}
}

func (s *search) leader() *path {
	best := &s.paths[0]
	for i := range s.paths {
		if s.paths[i].score > best.score {
			best = &s.paths[i]
		}
	}
	return best
}
