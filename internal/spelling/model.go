package spelling

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/clitic"
	"github.com/wasl-nlp/wasl/internal/flat"
	"github.com/wasl-nlp/wasl/internal/linear"
	"github.com/wasl-nlp/wasl/internal/wordstats"
)

// Model is what a corpus teaches about spelling.
type Model struct {
	Words   flat.Table // reduced word → its usage
	Letters linear.Weights
	Context linear.Weights
}

// Check reports whether the model has the layout that Train gives.
func (m *Model) Check() error {
	return errors.Join(m.Words.Check(usageSize), m.Letters.Check(), m.Context.Check())
}

// Splitter returns the likeliest reading of a reduced word out of context.
type Splitter func(word string) clitic.Reading

// usage is the commonest spellings of a word, the commonest first.
type usage [3]struct {
	variant variant
	level   wordstats.Level
}

const usageSize = 3 * len(usage{})

func (u usage) put(dst []byte) {
	for i, used := range u {
		binary.LittleEndian.PutUint16(dst[3*i:], uint16(used.variant))
		dst[3*i+2] = byte(used.level)
	}
}

func usageOf(record []byte) (u usage) {
	for i := range len(record) / 3 {
		u[i].variant, u[i].level = variant(binary.LittleEndian.Uint16(record[3*i:])), wordstats.Level(record[3*i+2])
	}
	return u
}

// Word is a token and the spellings it may stand for.
type Word struct {
	cue
	options []option // none if the token has only one spelling
	base    uint64   // the key of the base, which words such as أن and وأنه share
	open    bool     // the corpus has more than one right spelling for it
	inna    bool     // the base is أن or إن
	bare    bool     // it has no proclitic
	marked  bool     // it came with a hamza on an alif, or with alif maqsura
	slip    bool     // it came in a spelling that is plainly wrong
}

type option struct {
	text    []byte
	variant variant
	inBase  variant // the part of variant that spells the base
	score   float32 // log probability
	cost    costs   // of writing it in place of what was written
}

// Word finds the spellings of a token without diacritics.
func (m *Model) Word(token string, split Splitter) Word {
	w := Word{cue: cueOf(token)}
	if !arabic.IsWord(token) {
		return w
	}
	reduced := arabic.Reduce(token)
	sites := appendSites(nil, reduced)
	if len(sites) == 0 {
		return w
	}
	reading := split(reduced)
	used := usageOf(m.Words.Find(flat.FingerprintOf(w.key)))
	w.base, w.open = arabic.Key(reading.Base), used.isOpen()
	w.inna, w.bare = reading.Base == "ان" && !reading.Article, reading.Host == reduced
	written := variantOf(token)
	w.marked = written != 0
	w.options = used.options(m.guess(reduced, sites, &reading), written)
	for i := range w.options {
		o := &w.options[i]
		o.text, o.cost = o.variant.spell(reduced), costOf(sites, written, o.variant)
		o.inBase = o.variant.within(reduced, &reading)
		if alifs[o.inBase&3] == 'إ' && hasWasla(reading.Base) {
			o.score -= waslaPenalty
		}
		if o.variant == written {
			w.slip = used[0].level > 0 && w.options[0].score-o.score > slipMargin
		}
	}
	return w
}

// In nats.
const (
	waslaPenalty = 6
	slipMargin   = 6.5
)

// Append adds a mark to the end of each of the word's spellings.
func (w *Word) Append(mark string) {
	for i := range w.options {
		w.options[i].text = append(w.options[i].text, mark...)
	}
}

// within drops the alifs of a word's proclitics from its variant.
func (v variant) within(reduced string, r *clitic.Reading) variant {
	proclitics := reduced[:max(0, len(reduced)-len(r.Host))]
	return v&hamzas>>(2*strings.Count(proclitics, "ا")) | v&finalMaqsura
}

// isOpen reports whether the second spelling is too common to be a mere slip.
func (u usage) isOpen() bool {
	return u[1].level > 1 && u[0].level-u[1].level < 7*wordstats.Octave
}

// options smooths the word's own counts with the guess from its letters.
func (u usage) options(g guess, written variant) []option {
	const guessWeight = 0.7 // in sightings
	options := make([]option, 0, 2)
	add := func(v variant, count float64) {
		if !slices.ContainsFunc(options, func(o option) bool { return o.variant == v }) {
			score := math.Log(count + float64(guessWeight*g.probability(v)))
			options = append(options, option{variant: v, score: float32(score)})
		}
	}
	for _, used := range u {
		if used.level > 0 {
			add(used.variant, used.level.Count())
		}
	}
	add(g.best(), 0)
	add(written, 0)
	return options
}

// Choose returns the spelling of line[i], or nil if it has only the one it came
// in. The set is scratch space.
func (m *Model) Choose(line []*Word, i int, writer Writer, set *linear.Set) []byte {
	w := line[i]
	var best []byte
	top := float32(math.Inf(-1))
	for _, o := range w.options {
		score := o.score - o.cost[writer]
		if w.open {
			contextFeatures(set, line, i, &o)
			score += m.Context.Score(set.Features) + grammarPrior(line, i, &o)
		}
		if score > top {
			best, top = o.text, score
		}
	}
	return best
}
