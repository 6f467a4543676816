package analyser

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// analyseReduced tells the spelling model how a reduced word is likeliest cut, and how the paradigms spell it.
func (m *Model) analyseReduced(word string, a *enrich.Analysis) {
	*a = enrich.Analysis{Listed: a.Listed[:0], HasLists: m.hasParadigms()}
	if !isAnalysable(word) {
		a.Reading = foreignReading(word)
		return
	}
	e := m.evidenceOf(word, reduced)
	defer e.release()
	best, sure := e.clearlyExpected()
	if !sure {
		best = linear.Best(m.rank(e))
	}
	a.Reading = e.readings[best]
	if a.HasLists && e.top() < wellExpected {
		a.Seam = m.seamOf(e, &a.Reading)
		r := &a.Reading
		if r.Rule == clitic.SharedLam && strings.HasPrefix(r.Base, "لا") && !m.Knows(r.Base) {
			// After لل, an unknown word far more often starts with an alif than with لا.
			r.Base, r.Rule = strings.TrimPrefix(r.Base, "ل"), clitic.NoRule
			r.Host = r.Base
		}
	}
	for _, s := range e.senses {
		r := &e.readings[s.reading]
		a.Listed = append(a.Listed, enrich.Listed{
			BaseAt: len(word) - len(r.Host), Initial: s.Spelling.Initial(),
			Maqsura: s.Spelling.EndsInMaqsura() && r.Host == r.Base, Count: s.Level.Count(),
		})
	}
}

// seamOf returns where an unknown word falls into two common ones, or 0.
func (m *Model) seamOf(e *evidence, r *clitic.Reading) (seam int) {
	const (
		shortestWord, shortestPart = 6 * arabic.LetterSize, 2 * arabic.LetterSize
		leastLevel                 = 16 * wordstats.Octave // of the two parts together
	)
	isKnown := e.profile.Levels[wordstats.Bare] > wordstats.Octave || !r.IsWhole() && m.Knows(r.Base)
	if len(e.word) < shortestWord || isKnown {
		return 0
	}
	top := leastLevel
	for at := shortestPart; at <= len(e.word)-shortestPart; at += arabic.LetterSize {
		first, second := e.word[:at], e.word[at:]
		level := min(m.partLevel(first), leastLevel)
		if level > 0 {
			level += min(m.partLevel(second), leastLevel)
		}
		if level > top && m.isCommonWord(first) && m.isCommonWord(second) {
			seam, top = at, level
		}
	}
	return seam
}

// partLevel is how well a part shows that a space is missing. A short one is found inside names by chance.
func (m *Model) partLevel(part string) int {
	const longEnough, chance = 4, 4 * wordstats.Octave // for each letter that is missing
	return max(int(m.stats.Profile(part).Levels[wordstats.Bare])-chance*max(longEnough-arabic.Len(part), 0), 0)
}

// isCommonWord reports whether the paradigms account for a word, and not as a name.
func (m *Model) isCommonWord(word string) bool {
	e := m.evidenceOf(word, reduced)
	defer e.release()
	return e.isAccountedFor() && e.expected[e.best].Class.Kind() != paradigm.Name
}
