package analyser

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// wordType is what is known of a token before its sentence is looked at.
type wordType struct {
	rivals []choice // the other readings that a sentence could still prefer
	best   choice
	cue
}

// cue is what a token tells its neighbours.
type cue struct {
	key   uint64
	lifts [wordstats.Companies]int8
	kind  kind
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

// choice is one reading of a type.
type choice struct {
	word    scheme.Word // under the norm, without tags
	score   float32
	shape   shape
	tagging *tagging // if the analyser gives tags
}

const (
	// rivalMargin is how far behind, in nats, a reading can be and still win in context.
	rivalMargin = 3.0
	// nunationPenalty all but rules out a pronoun on a word marked indefinite, as متهماً is.
	nunationPenalty = 20
	// maxLetters is the length above which a run of letters is no word.
	maxLetters = 40
)

// ranking is the working space of one type.
type ranking struct {
	readings []clitic.Reading
	scores   []float32
	set      linear.Set
}

var rankings = sync.Pool{New: func() any { return new(ranking) }}

func isAnalysable(token string) bool { return arabic.IsWord(token) && arabic.Len(token) <= maxLetters }

// rank scores the readings of a word out of context.
func (m *Model) rank(r *ranking, e *evidence) {
	r.readings, r.scores = m.meta.Grammar.AppendReadings(r.readings[:0], e.word), r.scores[:0]
	if len(r.readings) == 1 {
		r.scores = append(r.scores, 0)
		return
	}
	for i := range r.readings {
		m.readingFeatures(&r.set, e, &r.readings[i])
		r.scores = append(r.scores, m.splits.Score(r.set.Features))
	}
}

func (m *Model) likeliestReading(word string) clitic.Reading {
	if !isAnalysable(word) {
		return foreignReading(word)
	}
	r := rankings.Get().(*ranking)
	defer rankings.Put(r)
	e := m.evidenceOf(word)
	m.rank(r, &e)
	return r.readings[linear.Best(r.scores)]
}

func (a *Analyser) analyseType(token string, t *wordType) {
	nunated := hasNunation(token)
	token = plain(token)
	if !isAnalysable(token) {
		reading := foreignReading(token)
		t.cue, t.best = foreignCue(token), a.newChoice(token, &reading, 0)
		return
	}
	r := rankings.Get().(*ranking)
	defer rankings.Put(r)
	e := a.model.evidenceOf(token)
	a.model.rank(r, &e)
	for i := range r.readings {
		if nunated && r.readings[i].Pronoun != "" {
			r.scores[i] -= nunationPenalty
		}
	}
	best := linear.Best(r.scores)
	t.cue, t.best = e.cue(), a.newChoice(token, &r.readings[best], r.scores[best])
	for i, score := range r.scores {
		if i != best && score > r.scores[best]-rivalMargin {
			t.rivals = append(t.rivals, a.newChoice(token, &r.readings[i], score))
		}
	}
}

const fathatan = "\u064b"

func hasNunation(token string) bool { return strings.Contains(token, fathatan) }

func foreignReading(token string) clitic.Reading {
	if reading, ok := clitic.BeforeForeign(token); ok {
		return reading
	}
	return clitic.Reading{Base: token, Host: token}
}

func (a *Analyser) newChoice(surface string, r *clitic.Reading, score float32) choice {
	c := choice{word: wordOf(surface, r), score: score, shape: shapeOf(r)}
	if a.options.Tags {
		c.tagging = a.model.newTagging(surface, r)
	}
	a.applyNorm(&c.word)
	return c
}

func (a *Analyser) applyNorm(w *scheme.Word) {
	if a.options.Norm == arabic.Reduced {
		*w = w.Respell(arabic.Reduce)
	}
}

func wordOf(surface string, r *clitic.Reading) scheme.Word {
	return scheme.Word{
		Surface: surface, Spelling: surface,
		Conj: r.Conj, Particle: r.Particle, Article: r.Article, Base: r.Base, Pronoun: r.Pronoun, Host: r.Host,
	}
}

func (m *Model) cueOf(token string) cue {
	if !isAnalysable(token) {
		return foreignCue(token)
	}
	e := m.evidenceOf(token)
	return e.cue()
}

func (e *evidence) cue() cue {
	c := cue{key: e.key, lifts: e.profile.Lifts, kind: closedKinds + kind(inflect.ClassOf(e.key))}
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

// choose picks the reading of line[i] that suits its neighbours.
func (m *Model) choose(line []*wordType, i int, set *linear.Set) *choice {
	t := line[i]
	around := neighboursAt(len(line), i, func(j int) *cue { return &line[j].cue })
	inContext := func(c *choice) float32 {
		set.Reset(0)
		around.addFeatures(set, c.shape)
		return c.score + m.splits.Score(set.Features)
	}
	best, top := &t.best, inContext(&t.best)
	for j := range t.rivals {
		if score := inContext(&t.rivals[j]); score > top {
			best, top = &t.rivals[j], score
		}
	}
	return best
}
