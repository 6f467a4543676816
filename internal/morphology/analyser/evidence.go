package analyser

import (
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/vowels"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// evidence is a word's readings and all that is known of them out of context. Its memory is used again.
type evidence struct {
	word     string
	key      uint64
	profile  wordstats.Profile
	outlines []lexicon.Outline
	readings []clitic.Reading
	ruledOut []bool // by the word's diacritics
	expectations

	scores []float32
	set    linear.Set
}

// spelling says whether a word's hamzas and final ya are its writer's.
type spelling bool

const asWritten, reduced spelling = true, false

var evidences = sync.Pool{New: func() any { return new(evidence) }}

// evidenceOf takes a token that is analysable without its diacritics. The caller releases the result.
func (m *Model) evidenceOf(token string, spelt spelling) *evidence {
	word := plain(token)
	e := evidences.Get().(*evidence)
	e.word, e.key = word, arabic.Key(word)
	e.profile = m.stats.ProfileByKey(e.key)
	e.outlines = e.outlines[:0]
	if m.lexicon != nil {
		for _, analysis := range m.lexicon.Analyses(word) {
			e.outlines = append(e.outlines, analysis.Outline())
		}
	}
	e.readings, e.ruledOut = m.meta.Grammar.AppendReadings(e.readings[:0], word), e.ruledOut[:0]
	e.forgetExpectations()
	if !m.hasParadigms() {
		const fathatan = "\u064b" // the only diacritic that format 1 heeds
		for i := range e.readings {
			e.ruledOut = append(e.ruledOut, e.readings[i].Pronoun != "" && strings.Contains(token, fathatan))
		}
		return e
	}
	var marks vowels.Word
	if word != token {
		marks = vowels.Of(token)
	}
	m.expect(e, marks, spelt)
	return e
}

func (e *evidence) release() { evidences.Put(e) }

// vowelPenalty, in nats, all but rules out a reading that the diacritics contradict.
const vowelPenalty = 20

// rank scores the readings out of context.
func (m *Model) rank(e *evidence) []float32 {
	e.scores = e.scores[:0]
	if len(e.readings) == 1 || e.settled {
		for range e.readings {
			e.scores = append(e.scores, -vowelPenalty)
		}
		e.scores[e.best] = 0
		return e.scores
	}
	for i := range e.readings {
		m.readingFeatures(&e.set, e, i)
		score := m.splits.Score(e.set.Features)
		if e.ruledOut[i] {
			score -= vowelPenalty
		}
		e.scores = append(e.scores, score)
	}
	return e.scores
}
