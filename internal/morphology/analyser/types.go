package analyser

import (
	"slices"
	"sync/atomic"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// wordType is what is known of a token before its sentence is looked at.
type wordType struct {
	rivals []*choice // the other readings that a sentence could still prefer
	cue
	best choice
}

// choice is one reading of a type.
type choice struct {
	word    scheme.Word // under the norm, without tags
	score   float32
	shape   shape
	cut     cut
	side    side
	tagging atomic.Pointer[tagging] // once a sentence has needed it
}

const (
	// rivalMargin is how far behind, in nats, a reading can be and still win in context.
	rivalMargin = 3.0
	// roleMargin is more, for the readings whose pronoun may be an ending.
	roleMargin = 1.5
	// maxLetters is the length above which a run of letters is no word.
	maxLetters = 40
)

func isAnalysable(token string) bool { return arabic.IsWord(token) && arabic.Len(token) <= maxLetters }

func (a *Analyser) analyseType(token string, t *wordType) {
	word := plain(token)
	if !isAnalysable(word) {
		reading := foreignReading(word)
		t.cue, t.best.shape = foreignCue(word), shapeOf(&reading)
		a.setWord(&t.best, word, &reading)
		return
	}
	e := a.model.evidenceOf(token, asWritten)
	defer e.release()
	scores := a.model.rank(e)
	a.model.spareUnknownWord(e, scores)
	set := func(c *choice, i int) {
		c.score, c.shape, c.side = scores[i], e.shape(i), e.side(i)
		a.setWord(c, word, &e.readings[i])
	}
	best := linear.Best(scores)
	t.cue = e.cue()
	set(&t.best, best)
	for i, score := range scores {
		if len(e.expected) > 0 && mayBeEnding(e.readings[i].Pronoun) != mayBeEnding(e.readings[best].Pronoun) {
			score += roleMargin
		}
		if i != best && score > scores[best]-rivalMargin {
			t.rivals = append(t.rivals, new(choice))
			set(t.rivals[len(t.rivals)-1], i)
		}
	}
}

// spareUnknownWord counts against taking a particle from a word of which nothing is known, since most are names.
func (m *Model) spareUnknownWord(e *evidence, scores []float32) {
	const penalty = 1 // in nats
	if !m.hasParadigms() || e.top() != unexpectedLevel {
		return
	}
	for i := range e.readings {
		r := &e.readings[i]
		if r.Particle != "" && !r.Article && !m.Knows(r.Base) {
			scores[i] -= penalty
		}
	}
}

func mayBeEnding(pronoun string) bool { return pronoun == "ي" || pronoun == "نا" }

func foreignReading(token string) clitic.Reading {
	if reading, ok := clitic.BeforeForeign(token); ok {
		return reading
	}
	return clitic.Reading{Base: token, Host: token}
}

func (a *Analyser) setWord(c *choice, surface string, r *clitic.Reading) {
	c.word, c.cut = wordOf(surface, r), cutOf(r)
	a.applyNorm(&c.word)
	if a.options.Roles && !a.options.Tags {
		c.word.POS = [...]scheme.POS{possessorSide: scheme.Noun, objectSide: scheme.Verb}[c.side]
	}
}

// readingOf finds a choice's reading again, which is cheaper than to keep it for the few that are tagged.
func (m *Model) readingOf(c *choice) clitic.Reading {
	if !isAnalysable(c.word.Spelling) {
		return foreignReading(c.word.Spelling)
	}
	var buffer [16]clitic.Reading
	readings := m.meta.Grammar.AppendReadings(buffer[:0], c.word.Spelling)
	return readings[slices.IndexFunc(readings, func(r clitic.Reading) bool {
		return cutOf(&r) == c.cut && len(r.Base) == len(c.word.Base) // كتبتموه has two bases
	})]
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
		Question: r.Question, Negation: r.Negation, Tail: r.Tail,
	}
}

// choose picks the reading of line[i] that suits its neighbours.
func (m *Model) choose(line []*wordType, i int, set *linear.Set) *choice {
	t := line[i]
	around := neighboursAt(len(line), i, func(j int) *cue { return &line[j].cue })
	inContext := func(c *choice) float32 {
		set.Reset(0)
		around.addFeatures(set, c.shape)
		return c.score + m.splits.Score(set.Features) - around.grammarPenalty(c.shape)
	}
	best, top := &t.best, inContext(&t.best)
	for j := range t.rivals {
		if score := inContext(t.rivals[j]); score > top {
			best, top = t.rivals[j], score
		}
	}
	return best
}
