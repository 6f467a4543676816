package analyser

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/vowels"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// expectations is what the paradigms say of a word's readings. It is empty under a model that has none.
type expectations struct {
	expected []paradigm.Sense // the likeliest sense of each reading
	senses   []readingSense   // all of them
	best     int              // the most expected reading
	lead     paradigm.Level   // how far that is ahead of the next
	settled  bool             // the others need not be scored
}

type readingSense struct {
	paradigm.Sense
	reading int
}

const unexpectedLevel paradigm.Level = -1000

// unexpected is the sense of a reading that no paradigm gives.
var unexpected = paradigm.Sense{Level: unexpectedLevel}

func (x *expectations) forgetExpectations() {
	*x = expectations{expected: x.expected[:0], senses: x.senses[:0]}
}

func (x *expectations) top() paradigm.Level { return x.expected[x.best].Level }

// expect looks the readings up, and drops those that are not worth scoring.
func (m *Model) expect(e *evidence, marks vowels.Word, spelt spelling) {
	m.paradigms.Prefetch(e.readings)
	var buffer [8]paradigm.Sense
	for i := range e.readings {
		r, best, contradicted := &e.readings[i], unexpected, unexpectedLevel
		for _, sense := range m.paradigms.AppendSenses(buffer[:0], r, bool(spelt)) {
			if !marks.AllowsKind(r, sense.Class.Kind()) {
				contradicted = max(contradicted, sense.Level)
				continue
			}
			e.senses = append(e.senses, readingSense{sense, i})
			if sense.Level > best.Level {
				best = sense
			}
		}
		ruledOut := !marks.Allows(r) || contradicted > best.Level+remote
		e.expected, e.ruledOut = append(e.expected, best), append(e.ruledOut, ruledOut)
	}
	e.findLead()
	e.settled = e.isBeyondDoubt() && !m.doubts(e.key)
	if !e.settled {
		m.dropImplausible(e)
		e.findLead()
	}
}

// doubts reports whether a word's labels have contradicted the paradigms.
func (m *Model) doubts(key uint64) bool {
	_, found := slices.BinarySearch(m.meta.Doubts, hashtable.FingerprintOf(key))
	return found
}

func (m *Model) dropImplausible(e *evidence) {
	top, kept := e.top(), 1 // the whole word is always kept
	senses := slices.DeleteFunc(e.senses, func(s readingSense) bool { return s.Level <= top-hopeless })
	for i := 1; i < len(e.readings); i++ {
		place := -1
		if m.isPlausible(&e.readings[i], e.expected[i].Level, top) {
			place = kept
			e.readings[kept], e.expected[kept], e.ruledOut[kept] = e.readings[i], e.expected[i], e.ruledOut[i]
			kept++
		}
		for j := range senses {
			if senses[j].reading == i {
				senses[j].reading = place
			}
		}
	}
	e.readings, e.expected, e.ruledOut = e.readings[:kept], e.expected[:kept], e.ruledOut[:kept]
	e.senses = slices.DeleteFunc(senses, func(s readingSense) bool { return s.reading < 0 })
}

const (
	// remote is how much rarer a sense can be than one that the vowels contradict, and still save their reading.
	remote = 4 * wordstats.Octave
	// hopeless is how far behind the most expected reading a listed one can be and still be scored.
	hopeless = 12 * wordstats.Octave
	// wellExpected is the level from which a reading puts those out of the running whose base was never seen.
	wellExpected = -4 * wordstats.Octave
)

func (m *Model) isPlausible(r *clitic.Reading, level, top paradigm.Level) bool {
	switch {
	case level != unexpectedLevel:
		return level > top-hopeless
	case r.IsExtended():
		return false
	case top < wellExpected || r.Base == "":
		return true
	}
	seen := m.stats.Profile(r.Base).Levels
	return seen[wordstats.Bare] > 0 || seen[wordstats.Definite] > 0
}

func (e *evidence) findLead() {
	first, second := unexpectedLevel, unexpectedLevel
	e.best = 0
	for i, sense := range e.expected {
		if e.ruledOut[i] {
			continue
		}
		if sense.Level > first {
			e.best = i
		}
		first, second = max(first, sense.Level), max(second, min(first, sense.Level))
	}
	e.lead = first - second
}

// isAccountedFor reports whether the most expected reading could be why the corpus has the word as often as it does.
func (e *evidence) isAccountedFor() bool {
	const slack = 4 * wordstats.Octave
	return e.top() >= paradigm.Level(e.profile.Levels[wordstats.Bare])-slack
}

// clearlyExpected returns the most expected reading, and reports whether it is far ahead and accounts for the word.
func (e *evidence) clearlyExpected() (best int, sure bool) {
	const far = 5 * wordstats.Octave
	return e.best, e.lead >= far && e.isAccountedFor()
}

// isBeyondDoubt reports whether a word is rare and so clearly expected that its readings need not be scored.
func (e *evidence) isBeyondDoubt() bool {
	const far, rare = 7 * wordstats.Octave, 7 * wordstats.Octave
	return e.lead >= far && e.isAccountedFor() && e.profile.Levels[wordstats.Bare] < rare
}
