package analyser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// cue is what a token tells its neighbours.
type cue struct {
	key      uint64
	lifts    [wordstats.Companies]int8
	kind     kind
	role     role // of its most expected reading
	personal bool // it is surely of the first or the second person
	led      bool // its most expected reading has a conjunction or a particle
	governed bool // it has a particle
}

// kind is a coarse class of token: one of these, or closedKinds plus an inflect.Class.
type kind uint8

const (
	lineEdge kind = iota
	punctuation
	number
	foreign
	definiteWord
	verbLikeWord
	closedKinds
)

func (m *Model) cueOf(token string) cue {
	if !isAnalysable(token) {
		return foreignCue(token)
	}
	e := m.evidenceOf(token, asWritten)
	defer e.release()
	return e.cue()
}

func (e *evidence) cue() cue {
	c := cue{key: e.key, lifts: e.profile.Lifts, kind: closedKinds + kind(inflect.ClassOf(e.key))}
	if len(e.expected) > 0 {
		best := &e.readings[e.best]
		c.role, c.personal = e.shape(e.best).role, e.isPersonal()
		c.led, c.governed = best.Conj != "" || best.Particle != "", best.Particle != ""
	}
	switch {
	case c.kind != closedKinds:
	case strings.HasPrefix(e.word, clitic.Article):
		c.kind = definiteWord
	case c.lifts[wordstats.AfterVerbCue] > wordstats.Octave:
		c.kind = verbLikeWord
	}
	return c
}

func foreignCue(token string) cue {
	switch first, _ := utf8.DecodeRuneInString(strings.TrimPrefix(token, "+")); {
	case arabic.IsPunctuation(token):
		return cue{key: arabic.Key(token), kind: punctuation}
	case unicode.IsDigit(first):
		return cue{key: uint64(number), kind: number}
	}
	return cue{key: uint64(foreign), kind: foreign}
}

// neighbours is a word's place in its sentence.
type neighbours struct {
	previous, word, next *cue
	voice                uint64 // how many words nearby are of the first or the second person
}

// voiceReach is how many words on either side can show that the text is in the first or the second person.
const voiceReach = 8

var edgeCue = cue{kind: lineEdge}

// neighboursAt returns the place of word i of a sentence of the given length.
func neighboursAt(length, i int, cueAt func(int) *cue) neighbours {
	n := neighbours{previous: &edgeCue, word: cueAt(i), next: &edgeCue}
	if i > 0 {
		n.previous = cueAt(i - 1)
	}
	if i+1 < length {
		n.next = cueAt(i + 1)
	}
	for j := max(0, i-voiceReach); j < min(length, i+voiceReach+1); j++ {
		n.voice += linear.Bit(j != i && cueAt(j).personal)
	}
	return n
}

// addFeatures describes how a reading suits the sentence.
func (n neighbours) addFeatures(set *linear.Set, s shape) {
	front := packBytes(s.conj, s.particle)
	back := packBytes(s.pronoun, uint8(linear.Bit(s.rule == clitic.TaMarbuta)))
	word := linear.Pair(n.word.key, s.fact())
	set.Group(contextGroup)
	set.Add(front, n.previous.key)
	set.Add(linear.Bit(s.conj != 0), uint64(n.previous.kind))
	set.Add(uint64(s.particle), uint64(n.previous.kind))
	set.Add(front, uint64(n.next.kind))
	set.Add(linear.Bit(s.conj != 0), octaves(n.previous.lifts[wordstats.BeforeConjunction], 1, 3))
	set.Add(linear.Bit(s.particle != 0), octaves(n.previous.lifts[wordstats.BeforeParticle], 1, 3))
	set.Add(back, n.previous.key)
	set.Add(linear.Bit(s.rule == clitic.TaMarbuta), n.previous.key)
	set.Add(back, n.next.key)
	set.Add(back, uint64(n.previous.kind))
	set.Add(back, uint64(n.next.kind))
	set.Add(word, n.previous.key)
	set.Add(word, n.next.key)
	set.Add(word, uint64(n.previous.kind))
	set.Add(word, uint64(n.next.kind))
	if s.role != 0 {
		n.addRoleFeatures(set, s)
	}
}

// grammarPenalty, in nats, counts against a dual or a plural that has lost its nun if no genitive can follow it.
func (n neighbours) grammarPenalty(s shape) float32 {
	const penalty = 3
	isBound := s.role == roleOf(&clitic.Reading{}, paradigm.Bound)
	if isBound && (n.next.governed || n.next.kind == lineEdge || n.next.kind == closedKinds+kind(inflect.Preposition)) {
		return penalty
	}
	return 0
}

// addRoleFeatures describes how the kind of a reading's base suits the kinds of its neighbours.
func (n neighbours) addRoleFeatures(set *linear.Set, s shape) {
	own, before, after := uint64(s.role), uint64(n.previous.role), uint64(n.next.role)
	led := packBytes(s.extension, s.conj, s.particle)
	set.Group(roleGroup)
	set.Add(own, min(n.voice, 3))
	set.Add(uint64(s.role.person()), min(n.voice, 3))
	set.Add(own, before)
	set.Add(own, after)
	set.Add(own, linear.Bit(n.next.led))
	set.Add(linear.Pair(own, led), before)
	set.Add(linear.Pair(own, led), n.previous.key)
	set.Add(own, n.next.key)
	set.Add(linear.Pair(uint64(s.role.person()), linear.Bit(led != 0)), before)
	set.Add(led, before)
	set.Add(led, after)
	set.Add(uint64(s.extension), n.previous.key)
}
