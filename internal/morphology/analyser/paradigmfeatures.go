package analyser

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// addParadigmFeatures says how well reading i is expected: beside the others, and beside the word's own count.
func addParadigmFeatures(set *linear.Set, e *evidence, i int, s shape) {
	r, sense, top := &e.readings[i], e.expected[i], e.top()
	seen := paradigm.Level(e.profile.Levels[wordstats.Bare])
	listed, whole, kind := linear.Bit(sense != unexpected), linear.Bit(r.IsWhole()), uint64(sense.Class.Kind())
	standing := sense.Level - top
	if i == e.best {
		standing = e.lead
	}
	shortfall := linear.Pair(linear.Bit(seen > 0), octaves(top-seen, 2, 7)) // of the best that the paradigms offer
	if top == unexpectedLevel {
		shortfall = 0
	}
	role, pronoun := uint64(roleOf(r, sense.Class.Kind())), uint64(paradigm.PronounChoice(r.Pronoun))

	set.Group(linear.Pair(paradigmGroup, listed))
	set.Add(0, octaves(standing, 1, 8))
	set.Add(0, octaves(standing, 3, 3))
	set.Add(0, octaves(standing, 1, 1))
	set.Add(whole, shortfall)
	set.Add(whole, octaves(sense.Level-seen, 1, 12))
	set.Add(whole, octaves(sense.Level-seen, 3, 4))
	set.Add(whole, octaves(top, 2, 6))
	set.Add(linear.Bit(top == unexpectedLevel), s.fact())
	set.Add(uint64(min(arabic.Len(r.Base), 5)), octaves(sense.Level-seen, 3, 4))
	set.Add(uint64(sense.Class), pronoun)
	set.Add(role, octaves(standing, 2, 2))
	set.Add(kind, packBytes(s.extension, s.conj, s.particle))
	set.Add(uint64(s.extension), octaves(sense.Level-seen, 3, 4))
	set.Add(role, octaves(e.profile.Lifts[wordstats.AfterPreposition], 1, 2))
	set.Add(role, octaves(e.profile.Lifts[wordstats.AfterVerbCue], 1, 2))
}

// addKindFeatures tells the tagger which kinds a reading's base can be, and returns a summary for its neighbours.
func (m *Model) addKindFeatures(set *linear.Set, r *clitic.Reading) (summary uint64) {
	const verb, noun, adjective, name, other = 0, 1, 2, 3, 4
	levels := [...]paradigm.Level{unexpectedLevel, unexpectedLevel, unexpectedLevel, unexpectedLevel, unexpectedLevel}
	best := unexpected
	for _, sense := range m.paradigms.AppendSenses(make([]paradigm.Sense, 0, 8), r, true) {
		family := other
		switch kind := sense.Class.Kind(); {
		case kind.IsVerb():
			family = verb
		case kind == paradigm.Adjective, kind == paradigm.Nisba:
			family = adjective
		case kind.IsNominal():
			family = noun
		case kind == paradigm.Name:
			family = name
		}
		levels[family] = max(levels[family], sense.Level)
		if sense.Level > best.Level {
			best = sense
		}
	}
	summary = uint64(best.Class.Kind())
	set.Add(0, summary)
	set.Add(linear.Bit(r.Pronoun != ""), summary)
	for _, level := range levels {
		set.Add(linear.Bit(best == unexpected), octaves(level-best.Level, 2, 3))
	}
	return summary
}

// extensionOf numbers the combinations of the rarer clitics. It is 0 for a reading with none.
func extensionOf(r *clitic.Reading) (extension uint8) {
	if !r.IsExtended() {
		return 0
	}
	for _, has := range [...]bool{
		r.Question, r.Negation != "", r.Negation == "م", clitic.IsSecondObject(r.Tail),
		strings.HasPrefix(r.Tail, clitic.Dative), strings.HasSuffix(r.Tail, clitic.Negative),
	} {
		extension = 2*extension + uint8(linear.Bit(has))
	}
	return extension
}
