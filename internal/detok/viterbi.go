package detok

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/ngram"
)

// tableWeight scales the table's log probabilities against the language model's. The model has
// learned how frequent each form is too, so a weight of 1 would count that twice.
const tableWeight = 0.3

// A slot is a word of the line with the forms that it may take.
type slot struct {
	tokens   string
	forms    []form // nil when nothing but surface is known
	surface  string // the best form so far
	analysed string // the analyser's spelling, if it was asked
}

// A search finds the forms of a line that table and language model together like best.
//
// Few words have several forms, and paths that differ in one word meet again as soon as the model
// has forgotten it. So the model is consulted only from just before such a word until one path is
// left, which gives the same result as scoring the whole line.
type search struct {
	lm          *ngram.Model
	paths, next []path
	choices     []choice
}

type path struct {
	state ngram.State
	score float32
	last  int32 // its latest choice, or -1
}

type choice struct{ previous, slot, form int32 }

func (s *search) decide(slots []slot) {
	s.paths = append(s.paths[:0], path{state: s.lm.BeginSentence(), last: -1})
	s.choices = s.choices[:0]
	scored := 0 // the paths cover slots[:scored]
	for i := range slots {
		if len(s.paths) == 1 {
			if len(slots[i].forms) < 2 {
				continue
			}
			s.catchUp(slots[:i], scored)
		}
		s.extend(slots, i)
		scored = i + 1
	}
	for c := s.best().last; c >= 0; c = s.choices[c].previous {
		chosen := &slots[s.choices[c].slot]
		chosen.surface = chosen.forms[s.choices[c].form].surface
	}
}

// catchUp brings the only path to the end of slots, reading no more of them than the model can remember.
func (s *search) catchUp(slots []slot, scored int) {
	only := &s.paths[0]
	only.score = 0
	if start := len(slots) - (s.lm.Order() - 1); start > scored {
		only.state, scored = ngram.State{}, start
	}
	for _, passed := range slots[scored:] {
		_, only.state = s.lm.Score(only.state, s.lm.Index(passed.surface))
	}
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
			prior = tableWeight*candidate.logProb + cue(slots, i, candidate.surface)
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

// best ends the sentence and returns the winning path.
func (s *search) best() *path {
	best := &s.paths[0]
	if len(s.paths) == 1 {
		return best
	}
	for i := range s.paths {
		p := &s.paths[i]
		logProb, _ := s.lm.Score(p.state, ngram.End)
		if p.score += logProb; p.score > best.score {
			best = p
		}
	}
	return best
}
