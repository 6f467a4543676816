package enrich

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Word is a token and the spellings it may stand for.
type Word struct {
	sure    [writers]int8 // the option for each kind of writer, or unsure
	slip    bool          // it came in a spelling that is plainly wrong
	written variant
	open    bool // the corpus has more than one right spelling for it
	bare    bool // it has no proclitic
	verb    bool // it may be a verb of the first person
	cue
	options []option // none if the token has only one spelling
	base    uint64   // the key of the base, which words such as أن and وأنه share
}

type option struct {
	text    []byte
	variant variant
	inBase  variant // the part of variant that spells the base
	score   float32 // log probability
	cost    costs   // of writing it in place of what was written
}

// first is the form of the base's first alif.
func (o *option) first() rune { return alifs[o.inBase&3] }

// evidence is what the model knows of a reduced word.
type evidence struct {
	reduced  string
	reading  clitic.Reading
	used     usage
	guess    guess
	seam     int
	hasLists bool // which a model of format 1 lacks, and with it the rules that came later
}

var analyses = sync.Pool{New: func() any { return new(Analysis) }}

// In nats.
const (
	waslaPenalty  = 6
	bareLoanBonus = 1.5 // Wikipedia gives استراتيجية a hamza more often than other writers do
	slipMargin    = 6.5
)

// Word finds the spellings of a token without diacritics.
func (m *Model) Word(token string, analyse Analyser) Word {
	w, e := m.attested(token, analyse)
	if len(w.options) == 0 {
		return w
	}
	w.settle(&e)
	if e.seam > 0 {
		m.addGlued(&w, &e, analyse)
	}
	if e.hasLists {
		w.keepInnerMaqsura(token)
	}
	m.findSure(&w)
	return w
}

// Neighbour returns as much of a token as the choices of the words around it depend on. That is far cheaper than its
// Word.
func Neighbour(token string) Word { return Word{cue: cueOf(token)} }

// attested finds the spellings that writers give a token, right or wrong.
func (m *Model) attested(token string, analyse Analyser) (w Word, e evidence) {
	w.cue = cueOf(token)
	if !arabic.IsWord(token) {
		return w, e
	}
	e.reduced = arabic.Reduce(token)
	sites := appendSites(nil, e.reduced)
	if len(sites) == 0 {
		return w, e
	}
	a := analyses.Get().(*Analysis)
	defer analyses.Put(a)
	analyse(e.reduced, a)
	e.reading, e.seam, e.hasLists = a.Reading, a.Seam, a.HasLists
	e.used = usageOf(m.Words.Find(hashtable.FingerprintOf(w.key)))
	e.guess = m.guess(e.reduced, sites, a)

	w.base, w.open, w.written = arabic.Key(e.reading.Base), e.used.isOpen(), variantOf(token)
	w.bare = e.reading.Host == e.reduced
	w.options = make([]option, 0, 2)
	for _, used := range e.used {
		if used.level > 0 {
			w.add(&e, used.variant, used.level.Count())
		}
	}
	w.add(&e, e.guess.best(), 0)
	asWritten := w.add(&e, w.written, 0)
	w.slip = e.used[0].level > 0 && w.options[0].score-asWritten.score > slipMargin
	return w, e
}

// add returns the option for a variant, which it makes if need be. Its count is smoothed with the guess from the
// letters.
func (w *Word) add(e *evidence, v variant, count float64) *option {
	const guessWeight = 0.7 // in occurrences
	if i := slices.IndexFunc(w.options, func(o option) bool { return o.variant == v }); i >= 0 {
		return &w.options[i]
	}
	o := option{
		text: v.spell(e.reduced), variant: v, cost: costOf(e.guess.sites, w.written, v),
		inBase: v.afterAlifs(e.procliticAlifs()),
		score:  float32(math.Log(count + float64(guessWeight*e.guess.probability(v)))),
	}
	if e.hasLists && e.dropsInnerHamza(w.written, v) {
		o.cost.add(dropInnerHamza)
	}
	if o.first() == 'إ' && hasWasla(e.reading.Base) {
		o.score -= waslaPenalty
	}
	if e.hasLists && o.first() == 'ا' && bareLoan.MatchString(e.reading.Base) {
		o.score += bareLoanBonus
	}
	w.options = append(w.options, o)
	return &w.options[len(w.options)-1]
}

// dropsInnerHamza reports whether a spelling leaves bare an alif inside the base that was written with a hamza.
func (e *evidence) dropsInnerHamza(written, meant variant) bool {
	return slices.ContainsFunc(e.guess.sites, func(s site) bool {
		inner := !s.isYa() && s.offset > len(e.reduced)-len(e.reading.Host)
		return inner && s.form(written) != bareAlif && s.form(meant) == bareAlif
	})
}

// procliticAlifs counts the alifs before the base.
func (e *evidence) procliticAlifs() int {
	return strings.Count(e.reduced[:max(0, len(e.reduced)-len(e.reading.Host))], "ا")
}

// Letters returns one of the word's spellings, or nil if it has only the one that it came in.
func (w *Word) Letters(option int) []byte {
	if len(w.options) == 0 {
		return nil
	}
	return w.options[option].text
}
