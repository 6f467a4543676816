// Package analyser finds the clitics, base, spelling and tags of Arabic words.
//
// It generates every reading that the clitic grammar allows and ranks them with
// a log-linear model whose main evidence is how often the paradigms expect each, and how
// its base is used in a large corpus. That is done once for each word type. The sentence is consulted
// only for types that stay ambiguous, and for parts of speech.
package analyser

import (
	"cmp"
	"runtime"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Options are the settings of an Analyser.
type Options struct {
	Norm arabic.Norm // Raw if empty
	Tags bool        // fill in part of speech, lemma, gender, number and parts
	// Roles asks for less than Tags: only enough of a part of speech for [scheme.Word.Possessive].
	Roles bool
	// CacheBytes is about the most that remembered words may hold; 320 MiB if zero.
	CacheBytes int64
}

// Serving returns the options with the least tagging that the schemes need.
func (o Options) Serving(schemes ...scheme.Scheme) Options {
	for _, s := range schemes {
		o.Tags, o.Roles = o.Tags || s.Parts, o.Roles || s.NeedsTags()
	}
	return o
}

// cacheSets returns how many sets of words fit in CacheBytes.
func (o Options) cacheSets() int {
	const (
		typeBytes, roleBytes, tagBytes, spellingBytes = 350, 260, 500, 260 // for a word, on average
		defaultBytes                                  = 320 << 20
		maxSets                                       = 1 << 19
	)
	wordBytes := int64(typeBytes)
	if o.Tags {
		wordBytes += tagBytes
	} else if o.Roles {
		wordBytes += roleBytes
	}
	if o.Norm == arabic.Enriched || o.Norm == arabic.Reduced {
		wordBytes += spellingBytes
	}
	return int(min(max(cmp.Or(o.CacheBytes, defaultBytes)/(cacheWays*wordBytes), 1), maxSets))
}

// Analyser analyses lines of text. It is safe for concurrent use, and goroutines
// that share one share its cache.
type Analyser struct {
	model      *Model
	options    Options
	types      *cache[wordType]
	spellings  func() *cache[speltType]
	neighbours func() *cache[enrich.Word]
}

// New returns an analyser.
func New(m *Model, options Options) *Analyser {
	sets := options.cacheSets()
	options.Norm = cmp.Or(options.Norm, arabic.Raw)
	a := &Analyser{model: m, options: options}
	a.types = newCache(sets, a.analyseType)
	a.spellings = sync.OnceValue(func() *cache[speltType] { return newCache(sets, m.spellingsOf) })
	a.neighbours = sync.OnceValue(func() *cache[enrich.Word] { return newCache(sets, neighbourOf) })
	return a
}

// plain strips a token's diacritics, unless they are all there is.
func plain(token string) string {
	if arabic.IsWord(token) { // most are, and this is the quicker test
		return token
	}
	return cmp.Or(arabic.StripMarks(token), token)
}

// scratch is the working space of one line.
type scratch struct {
	tokens    [][]byte
	spelt     []*speltType
	spellings []*enrich.Word
	line      []*enrich.Word // for Weigh, which looks up only some
	heeded    []int
	types     []*wordType
	choices   []*choice
	tags      []scheme.POS // zero until a tag is needed
	set       linear.Set
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (s *scratch) tokenize(line []byte) {
	s.tokens = s.tokens[:0]
	for token, rest := arabic.NextToken(line); len(token) > 0; token, rest = arabic.NextToken(rest) {
		s.tokens = append(s.tokens, token)
	}
}

func (s *scratch) setTokens(tokens []string) {
	s.tokens = s.tokens[:0]
	for _, token := range tokens {
		s.tokens = append(s.tokens, []byte(token))
	}
}

// Analyse appends the words and punctuation of a line to dst. The result depends
// on the line alone, and its clitics and spelling do not depend on Options.Tags.
//
// The words must not be changed. Equal analyses share a pointer for as long as
// the cache holds them, so a pointer may key a memo, but does not identify a word.
func (a *Analyser) Analyse(dst []*scheme.Word, line []byte) []*scheme.Word {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.tokenize(line)
	return a.analyseTokens(dst, s)
}

func (a *Analyser) analyseTokens(dst []*scheme.Word, s *scratch) []*scheme.Word {
	if a.options.Norm == arabic.Raw {
		s.types = a.types.appendValues(s.types[:0], s.tokens)
	} else {
		a.findEnrichedTypes(s)
	}
	prefetchWords(s.types)
	s.choices = s.choices[:0]
	for i, t := range s.types {
		c := &t.best
		if len(t.rivals) > 0 {
			c = a.model.choose(s.types, i, &s.set)
		}
		s.choices = append(s.choices, c)
	}
	if a.options.Tags || a.options.Roles {
		return a.appendTagged(dst, s)
	}
	for _, c := range s.choices {
		dst = append(dst, &c.word)
	}
	return dst
}

// prefetchWords overlaps the waits for the parts of a line's words that every scheme reads.
func prefetchWords(types []*wordType) {
	sum := 0
	for _, t := range types {
		sum += len(t.rivals) + len(t.best.word.Surface) + len(t.best.word.Tail) + len(t.best.word.Host)
	}
	runtime.KeepAlive(sum) // or the compiler would drop the reads
}
