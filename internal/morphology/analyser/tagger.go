package analyser

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// tagCount is the number of parts of speech. Class i is scheme.POS(i+1).
const tagCount = int(scheme.Other)

// tagCue is what a reading tells the tagger about itself and its neighbours.
type tagCue struct {
	base    uint64
	clitics uint64
	outlook uint64 // which tags the base is likely to have
	ending  uint64
}

// tagging is what the tagger knows of a choice out of context.
type tagging struct {
	tagCue
	scores  [tagCount]float32
	settled scheme.POS // the tag, if it is too far ahead for a sentence to matter
	words   atomic.Pointer[taggedWord]
}

// taggedWord is a list of the tags that a choice has been given so far.
type taggedWord struct {
	word scheme.Word
	next *taggedWord
}

func (m *Model) taggingOf(c *choice, set *linear.Set) *tagging {
	if c.tagging.Load() == nil {
		c.tagging.CompareAndSwap(nil, m.newTagging(c, set))
	}
	return c.tagging.Load()
}

func (m *Model) newTagging(c *choice, set *linear.Set) *tagging {
	const certain = 1000
	r := m.readingOf(c)
	t := &tagging{tagCue: m.tagFeatures(set, c.word.Spelling, &r)}
	m.tags.AddTo(t.scores[:], set.Features)
	if r.Base != "" && !isAnalysable(r.Base) {
		for _, pos := range foreignTags(r.Base) {
			t.scores[pos-1] += certain
		}
	}
	for class := range t.scores {
		if c.side != eitherSide && scheme.TakesPossessor(scheme.POS(class+1)) != (c.side == possessorSide) {
			t.scores[class] -= certain
		}
	}
	t.settled = settledTag(t.scores[:])
	return t
}

func settledTag(scores []float32) scheme.POS {
	const margin = 6 // in nats
	best := linear.Best(scores)
	for class, score := range scores {
		if class != best && score > scores[best]-margin {
			return 0
		}
	}
	return scheme.POS(best + 1)
}

// foreignTags returns the tags that a token other than an Arabic word can have.
func foreignTags(token string) []scheme.POS {
	first, _ := utf8.DecodeRuneInString(token)
	switch kind := foreignCue(token).kind; {
	case kind == number:
		return []scheme.POS{scheme.Numeral}
	case kind != punctuation:
		return []scheme.POS{scheme.Other}
	case unicode.IsPunct(first):
		return []scheme.POS{scheme.Punctuation, scheme.Symbol}
	}
	return []scheme.POS{scheme.Symbol}
}

// tagFeatures describes a reading's base out of context.
func (m *Model) tagFeatures(set *linear.Set, surface string, r *clitic.Reading) tagCue {
	s := shapeOf(r)
	s.rule = clitic.NoRule
	c := tagCue{base: arabic.Key(r.Base), clitics: s.fact()}
	if !isAnalysable(r.Base) {
		c.outlook = uint64(foreignCue(r.Base).kind)
		set.Reset(0)
		set.Add(0, c.base)
		set.Add(c.outlook, linear.Bit(r.Base == ""))
		if c.outlook == uint64(number) {
			c.base = c.outlook
		}
		return c
	}
	s.conj = 0
	article, profile, class := linear.Bit(r.Article), m.stats.ProfileByKey(c.base), uint64(inflect.ClassOf(c.base))
	known, whole := m.lexiconTags(surface, r), m.stats.Profile(surface[len(r.Conj):])
	top := max(profile.Levels[wordstats.Bare], profile.Levels[wordstats.Definite])
	c.ending = linear.Pair(article, arabic.Key(arabic.Last(r.Base, 1)))
	c.outlook = linear.Pair(known, linear.Pair(class, octaves(profile.Lifts[wordstats.AfterVerbCue], 2, 1)))

	set.Reset(1)
	set.Add(0, s.fact())
	set.Add(0, c.base)
	set.Add(s.fact(), c.base)
	set.Add(exactKey(r.Base), 0)
	set.Add(class, s.fact())
	set.Add(0, known)
	set.Add(known, c.ending)
	set.Add(article, arabic.Template(r.Base))
	set.Add(article, uint64(arabic.Len(r.Base)))
	set.Add(exactKey(arabic.First(r.Base, 1)), arabic.Template(r.Base))
	set.Add(0, arabic.Key(inflect.LightStem(r.Base)))
	for n := 1; n <= 3; n++ {
		set.Add(article, exactKey(arabic.First(r.Base, n)))
		set.Add(article, exactKey(arabic.Last(r.Base, n)))
	}
	set.Add(0, octaves(top, 2, 6))
	for _, level := range profile.Levels {
		set.Add(0, ratio(level, top, 2))
	}
	for _, lift := range whole.Lifts {
		set.Add(article, octaves(lift, 1, 4))
	}
	set.Add(article, octaves(whole.Lifts[wordstats.AfterDefinite]*2, 1, 4))
	set.Add(0, octaves(profile.Lifts[wordstats.AfterVerbCue], 1, 4))
	set.Add(0, octaves(profile.Lifts[wordstats.AfterPreposition], 1, 4))
	if m.hasParadigms() {
		c.outlook = linear.Pair(linear.Pair(known, class), m.addKindFeatures(set, r))
	}
	return c
}

// exactKey is a key that tells أن from إن and على from علي.
func exactKey(word string) uint64 {
	var key uint64
	for _, r := range word {
		key = linear.Pair(key, uint64(r))
	}
	return key
}

// lexiconTags hashes the set of tags that the lexicon gives a reading's base.
func (m *Model) lexiconTags(surface string, r *clitic.Reading) (tags uint64) {
	if m.lexicon == nil {
		return 0
	}
	for _, analysis := range m.lexicon.Analyses(surface) {
		if outline := analysis.Outline(); outline.Fits(r) {
			tags = withTag(tags, outline.BaseTag)
		}
	}
	return tags
}

// addTagContext adds the features of line[i] that depend on its sentence.
func addTagContext(set *linear.Set, at func(int) *tagCue, i int, history [2]scheme.POS) {
	word, previous, next := at(i), at(i-1), at(i+1)
	last := uint64(history[1])
	set.Group(2)
	set.Add(last, word.clitics)
	set.Add(last, uint64(history[0]))
	set.Add(last, word.base)
	set.Add(last, word.outlook)
	set.Add(linear.Pair(last, previous.ending), linear.Pair(word.ending, leadingClitics(word.clitics)))
	set.Add(linear.Pair(last, previous.clitics), word.clitics)
	set.Add(previous.base, leadingClitics(word.clitics))
	set.Add(previous.base, word.base)
	set.Add(previous.outlook, word.outlook)
	set.Add(0, at(i-2).base)
	set.Add(0, next.base)
	set.Add(word.base, next.base)
	set.Add(word.base, next.clitics)
	set.Add(word.base, next.outlook)
	set.Add(word.clitics, next.clitics)
	set.Add(word.outlook, linear.Pair(next.outlook, next.clitics))
	set.Add(word.ending, next.ending)
	set.Add(0, at(i+2).base)
}

// appendTagged appends the chosen readings, with tags where the options ask for them.
func (a *Analyser) appendTagged(dst []*scheme.Word, s *scratch) []*scheme.Word {
	s.tags = append(s.tags[:0], make([]scheme.POS, len(s.choices))...)
	for i, c := range s.choices {
		if a.options.Tags || c.word.Pronoun != "" && c.side == eitherSide {
			dst = append(dst, a.tagged(c, a.model.tagAt(s, i)))
		} else {
			dst = append(dst, &c.word)
		}
	}
	return dst
}

var edgeTagCue tagCue

// tagAt returns the tag that word i gets if the line is tagged greedily from its start. It tags only
// the earlier words that this one depends on: those back to two in a row that need no context.
func (m *Model) tagAt(s *scratch, i int) scheme.POS {
	first := i
	for j := i; j >= 0 && (j == i || first-j <= 2 && s.tags[first] == 0); j-- {
		if s.tags[j] == 0 {
			s.tags[j] = m.taggingOf(s.choices[j], &s.set).settled
		}
		if s.tags[j] == 0 {
			first = j
		}
	}
	for j := first; j <= i; j++ {
		if s.tags[j] == 0 {
			s.tags[j] = m.tagInContext(s, j)
		}
	}
	return s.tags[i]
}

// tagInContext tags a word whose two predecessors have their tags.
func (m *Model) tagInContext(s *scratch, i int) scheme.POS {
	var history [2]scheme.POS
	earlier := s.tags[max(i-2, 0):i]
	copy(history[len(history)-len(earlier):], earlier)
	var around [5]*tagCue
	for k := range around {
		around[k] = &edgeTagCue
		if j := i + k - 2; j >= 0 && j < len(s.choices) {
			around[k] = &m.taggingOf(s.choices[j], &s.set).tagCue
		}
	}
	scores := m.taggingOf(s.choices[i], &s.set).scores
	s.set.Reset(0)
	addTagContext(&s.set, func(k int) *tagCue { return around[k] }, 2, history)
	m.tags.AddTo(scores[:], s.set.Features)
	return scheme.POS(linear.Best(scores[:]) + 1)
}

// tagged returns the one Word of a choice with a tag.
func (a *Analyser) tagged(c *choice, pos scheme.POS) *scheme.Word {
	for t := c.tagging.Load(); ; {
		head := t.words.Load()
		for known := head; known != nil; known = known.next {
			if known.word.POS == pos {
				return &known.word
			}
		}
		added := &taggedWord{word: c.word, next: head}
		added.word.POS = pos
		if a.options.Tags {
			added.word = a.model.describe(c.word.Spelling, new(a.model.readingOf(c)), pos)
			a.applyNorm(&added.word)
		}
		t.words.CompareAndSwap(head, added)
	}
}
