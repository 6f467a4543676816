package analyser

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// shape is a reading without its base. Each clitic is the low byte of a letter, or zero.
type shape struct {
	conj, particle, pronoun uint8
	article                 bool
	rule                    clitic.Rule
	extension               uint8 // which of the question, a negation and a tail it has
	role                    role  // zero under a model without paradigms
}

func shapeOf(r *clitic.Reading) shape {
	s := shape{article: r.Article, rule: r.Rule, extension: extensionOf(r)}
	if r.Conj != "" {
		s.conj = r.Conj[1]
	}
	if r.Particle != "" {
		s.particle = r.Particle[1]
	}
	if r.Pronoun != "" {
		s.pronoun = r.Pronoun[1] // the third persons behave alike, and so do the second
	}
	return s
}

func (s shape) fact() uint64 {
	return packBytes(s.extension, s.conj, s.particle, s.pronoun, uint8(s.rule), uint8(linear.Bit(s.article)))
}

// leadingClitics returns the part of a shape's fact that has its conjunction and particle.
func leadingClitics(fact uint64) uint64 { return fact >> 24 }

// packBytes makes one fact of several small ones, the first in the highest byte.
func packBytes(facts ...uint8) (packed uint64) {
	for _, fact := range facts {
		packed = packed<<8 | uint64(fact)
	}
	return packed
}

// withTag adds a lexicon's tag to a set of them, which has one bit for all tags of the same hash.
func withTag(set uint64, tag string) uint64 { return set | 1<<(arabic.Key(tag)%64) }

// The groups of features. A reading has one group for its base and one for each
// clitic, so what is learnt about ب holds in وب and in بال too.
const (
	baseGroup = iota + 1
	conjGroup
	particleGroup
	articleGroup
	pronounGroup
	ruleGroup
	contextGroup
	lexiconGroup
	paradigmGroup
	roleGroup
)

// baseView is a candidate base's statistics, less the word being analysed.
type baseView struct {
	wordstats.Profile
	key       uint64
	class     inflect.Class
	support   wordstats.Level                  // how often it occurs in other words
	kinds     uint64                           // in how many slots
	elsewhere [wordstats.Slots]wordstats.Level // the levels that other words account for
}

func (m *Model) viewOf(e *evidence, r *clitic.Reading) baseView {
	v := baseView{Profile: e.profile, key: e.key}
	if !r.IsWhole() {
		v.key = arabic.Key(r.Base)
		v.Profile = m.stats.ProfileByKey(v.key)
	}
	if v.Levels == (wordstats.Profile{}).Levels {
		if tidied := r.Tidied(); tidied != r.Base {
			v.Profile = m.stats.Profile(tidied)
		}
	}
	v.class = inflect.ClassOf(v.key)
	own := wordstats.SlotOf(r)
	for slot, level := range v.Levels {
		if level == 0 || wordstats.Slot(slot) == own && level <= max(e.profile.Levels[wordstats.Bare], 1)+1 {
			continue
		}
		v.support = max(v.support, level)
		v.elsewhere[slot] = level
		v.kinds++
	}
	return v
}

// octaves buckets a level, or a difference of levels, by doublings.
func octaves[T ~int | ~int8 | ~uint8](levels T, width, limit int) uint64 {
	const offset = 1 << 10 // makes the division round down
	bucket := (int(levels)+offset*width*wordstats.Octave)/(width*wordstats.Octave) - offset
	return uint64(min(max(bucket, -limit), limit) + limit)
}

// ratio buckets a count against a reference. A zero says more the larger the reference is.
func ratio(level, reference wordstats.Level, width int) uint64 {
	if level == 0 {
		return 100 + octaves(reference, width, 8/width)
	}
	return octaves(int(level)-int(reference), width, 8/width)
}

// readingFeatures describes a word's reading number i out of context.
func (m *Model) readingFeatures(set *linear.Set, e *evidence, i int) {
	r := &e.readings[i]
	v, s := m.viewOf(e, r), shapeOf(r)
	set.Reset(baseGroup)
	addBaseFeatures(set, e, r, &v, s)
	if s.conj != 0 {
		set.Group(conjGroup)
		addCliticFeatures(set, e, r, &v, s.conj)
	}
	if s.particle != 0 {
		set.Group(particleGroup)
		addCliticFeatures(set, e, r, &v, s.particle)
	}
	if s.article {
		set.Group(articleGroup)
		addCliticFeatures(set, e, r, &v, 0)
	}
	if s.pronoun != 0 {
		set.Group(linear.Pair(pronounGroup, linear.Bit(strings.HasPrefix(r.Pronoun, "ه"))))
		addCliticFeatures(set, e, r, &v, s.pronoun)
		m.addLookalikeFeatures(set, e, r, &v)
	}
	if s.rule != clitic.NoRule && s.pronoun != 0 {
		m.addRuleFeatures(set, e, r, &v)
	}
	if m.lexicon != nil {
		addLexiconFeatures(set, e, r, s)
	}
	if m.hasParadigms() {
		addParadigmFeatures(set, e, i, s)
	}
}

func addBaseFeatures(set *linear.Set, e *evidence, r *clitic.Reading, v *baseView, s shape) {
	own, bare := e.profile.Levels[wordstats.Bare], v.Levels[wordstats.Bare]
	whole, length := linear.Bit(r.IsWhole()), uint64(min(arabic.Len(r.Base), 9))
	ownArticle := linear.Bit(strings.HasPrefix(r.Base, clitic.Article))
	withoutConj := s
	withoutConj.conj = 0

	set.Add(0, s.fact())
	set.Add(arabic.Key(r.Pronoun), uint64(r.Rule))
	set.Add(0, v.key)
	set.Add(e.key, s.fact())
	set.Add(exactKey(e.word), s.fact())
	set.Add(arabic.Key(e.word[len(r.Conj):]), withoutConj.fact())
	set.Add(linear.Bit(v.class != inflect.Open), linear.Bit(v.class.Allows(r)))
	set.Add(uint64(v.class), withoutConj.fact())

	set.Add(0, octaves(v.support, 1, 12))
	set.Add(min(length, 4), octaves(v.support, 2, 6))
	set.Add(whole, ratio(v.support, own, 1))
	set.Add(whole, ratio(v.support, own, 3))
	set.Add(0, v.kinds)
	set.Add(min(length, 4), v.kinds/2)
	for slot := wordstats.Definite; slot < wordstats.Slots; slot++ {
		set.Add(ownArticle, ratio(v.elsewhere[slot], bare, 3))
	}
	set.Add(0, octaves(v.Lifts[wordstats.AfterPreposition], 1, 4))

	set.Add(linear.Bit(v.support > 0), length)
	set.Add(0, arabic.Template(r.Base))
	set.Add(linear.Bit(v.support > 0), exactKey(arabic.First(r.Base, 1)))
	set.Add(linear.Bit(strings.HasPrefix(e.word[len(r.Conj):], "لل")), withoutConj.fact())
	set.Add(0, arabic.Key(arabic.First(r.Base, 2)))
	set.Add(0, arabic.Key(arabic.First(r.Base, 3)))
	set.Add(0, arabic.Key(arabic.Last(r.Base, 2)))
	set.Add(0, arabic.Key(arabic.Last(r.Base, 3)))
	set.Add(linear.Bit(strings.HasSuffix(r.Base, "ى")), linear.Bit(strings.HasSuffix(e.word, "ى")))
}

// addCliticFeatures says how well the base and the word suit one clitic.
func addCliticFeatures(set *linear.Set, e *evidence, r *clitic.Reading, v *baseView, letter uint8) {
	own, form := e.profile.Levels[wordstats.Bare], uint64(letter)
	set.Add(form, 0)
	set.Add(form, uint64(min(arabic.Len(r.Base), 6)))
	set.Add(form, arabic.Key(arabic.First(r.Base, 1)))
	set.Add(form, arabic.Key(arabic.Last(r.Base, 1)))
	set.Add(form, uint64(v.class))
	set.Add(0, ratio(v.Levels[wordstats.Bare], own, 1))
	set.Add(form, ratio(v.Levels[wordstats.Bare], own, 2))
	set.Add(form, ratio(v.support, own, 2))
	set.Add(form, ratio(v.Levels[wordstats.Definite], v.support, 3))
	set.Add(form, ratio(v.elsewhere[wordstats.Possessed], own, 3))
	set.Add(form, ratio(v.Levels[wordstats.Inflected], v.support, 3))
	set.Add(form, octaves(v.Lifts[wordstats.AfterPreposition], 1, 3))
	set.Add(form, octaves(v.Lifts[wordstats.AfterVerbCue], 1, 3))
	for _, lift := range e.profile.Lifts[:wordstats.BeforeConjunction] {
		set.Add(form, octaves(lift, 1, 3))
	}
}

// addLookalikeFeatures looks for the words that would make a pronoun an ending:
// مدينتين for مدينتي, مدينة for مدينه, and كتبت for كتبنا.
func (m *Model) addLookalikeFeatures(set *linear.Set, e *evidence, r *clitic.Reading, v *baseView) {
	bound := r.Bound()
	var lookalike string
	switch r.Pronoun {
	case "ي":
		lookalike = bound + "ين"
	case "ه":
		lookalike = bound + "ة"
	case "نا":
		lookalike = bound + "وا"
	case "ني", "ها":
		lookalike = bound + arabic.First(r.Pronoun, 1)
	default:
		return
	}
	levels := m.stats.Profile(lookalike).Levels
	level, pronoun := max(levels[wordstats.Bare], levels[wordstats.Definite]), arabic.Key(r.Pronoun)
	set.Add(pronoun, ratio(level, e.profile.Levels[wordstats.Bare], 2))
	set.Add(pronoun, ratio(level, v.Levels[wordstats.Possessed], 2))
	set.Add(pronoun, arabic.Template(r.Base))
	set.Add(pronoun, uint64(r.Rule))
}

// addRuleFeatures weighs a restored base against the one that is spelt as it stands.
func (m *Model) addRuleFeatures(set *linear.Set, e *evidence, r *clitic.Reading, v *baseView) {
	bound := m.stats.Profile(r.Bound()).Levels
	free := max(v.Levels[wordstats.Bare], v.Levels[wordstats.Definite])
	lead := int(free) - int(max(bound[wordstats.Bare], bound[wordstats.Definite]))
	set.Group(linear.Pair(ruleGroup, uint64(r.Rule)))
	set.Add(0, octaves(lead, 1, 6))
	set.Add(0, octaves(lead, 2, 2))
	set.Add(0, octaves(lead, 1, 1))
	set.Add(0, ratio(bound[wordstats.Inflected], free, 2))
	set.Add(0, arabic.Key(r.Particle))
	set.Add(0, octaves(e.profile.Lifts[wordstats.AfterVerbCue], 1, 2))
	set.Add(0, octaves(e.profile.Lifts[wordstats.AfterPreposition], 1, 2))
}

// addLexiconFeatures says whether the lexicon has this reading, others, or none.
func addLexiconFeatures(set *linear.Set, e *evidence, r *clitic.Reading, s shape) {
	var fitting, tags uint64
	for _, outline := range e.outlines {
		if outline.Fits(r) {
			fitting, tags = 1, withTag(tags, outline.BaseTag)
		}
	}
	known := linear.Bit(len(e.outlines) > 0)
	set.Group(lexiconGroup)
	set.Add(known, fitting)
	set.Add(linear.Pair(known, fitting), s.fact())
	set.Add(0, tags)
	set.Add(tags, s.fact())
}
