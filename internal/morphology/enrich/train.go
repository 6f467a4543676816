package enrich

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// family is the spellings of one reduced word in a corpus.
type family struct {
	reduced string
	counts  map[variant]float64
	total   float64
	reading clitic.Reading
}

type trainer struct {
	corpus   *wordstats.Corpus
	families []*family // in order of first occurrence
	familyOf []*family // by type; nil for a token with one spelling
	variants []variant // by type
	slips    []bool    // by type
}

// Train learns spelling from a corpus. Real text is often careless, so a line
// counts for little if it has a spelling that the rest of the corpus shows to be a slip.
func Train(corpus *wordstats.Corpus, split Splitter) *Model {
	t := newTrainer(corpus, split)
	t.suspectSlips()
	t.confirmSlips()
	t.recount()
	m := &Model{Letters: t.trainLetters()}
	m.Words = t.table(m)
	m.Context = t.trainContext(m, split)
	return m
}

func newTrainer(corpus *wordstats.Corpus, split Splitter) *trainer {
	n := len(corpus.Types)
	t := &trainer{corpus: corpus, familyOf: make([]*family, n), variants: make([]variant, n), slips: make([]bool, n)}
	byForm := map[string]*family{}
	for id, word := range corpus.Types {
		reduced := arabic.Reduce(word)
		if !arabic.IsWord(word) || len(appendSites(nil, reduced)) == 0 {
			continue
		}
		if byForm[reduced] == nil {
			byForm[reduced] = &family{reduced: reduced, counts: map[variant]float64{}, reading: split(reduced)}
			t.families = append(t.families, byForm[reduced])
		}
		t.familyOf[id], t.variants[id] = byForm[reduced], variantOf(word)
		t.count(uint32(id), float64(corpus.Counts[id]))
	}
	return t
}

func (t *trainer) count(id uint32, weight float64) {
	if f := t.familyOf[id]; f != nil {
		f.counts[t.variants[id]] += weight
		f.total += weight
	}
}

// ranked returns the family's variants, the commonest first.
func (f *family) ranked() []variant {
	return slices.SortedFunc(maps.Keys(f.counts), func(a, b variant) int {
		return cmp.Or(cmp.Compare(f.counts[b], f.counts[a]), cmp.Compare(a, b))
	})
}

// trainLetters learns from types, not tokens, since it serves the rare words.
func (t *trainer) trainLetters() linear.Weights {
	learner := linear.NewLearner(min(8*len(t.families), 1<<20), 0.15)
	var set linear.Set
	var sites []site
	for f := range linear.Epochs(4, t.families) {
		usual := f.ranked()[0]
		weight := float32(min(f.counts[usual], 1+math.Log2(1+f.counts[usual])/4))
		sites = appendSites(sites[:0], f.reduced)
		for _, s := range sites {
			letterFeatures(&set, f.reduced, s, &f.reading)
			learner.Classify(set.Features, s.forms(), s.form(usual), weight)
		}
	}
	return learner.Weights()
}

// table lists the words that are frequent or that their letters alone do not settle.
func (t *trainer) table(m *Model) hashtable.Ordered {
	usages := map[hashtable.Fingerprint]usage{}
	for _, f := range t.families {
		var u usage
		ranked := f.ranked()
		for i, v := range ranked[:min(len(u), len(ranked))] {
			u[i].variant, u[i].level = v, wordstats.LevelOf(f.counts[v])
		}
		g := m.guess(f.reduced, appendSites(nil, f.reduced), &f.reading)
		key := hashtable.FingerprintOf(arabic.Key(f.reduced))
		if u[0].level > usages[key][0].level && (f.total >= 8 || u[1].level > 0 || g.probability(u[0].variant) < 0.9) {
			usages[key] = u
		}
	}
	return hashtable.NewOrdered(usages, usageSize, func(dst []byte, u usage) { u.put(dst) })
}

// choice is a place in a careful line where the writer chose among right spellings.
type choice struct {
	line []uint32
	at   int
}

func (t *trainer) trainContext(m *Model, split Splitter) linear.Weights {
	words := make([]Word, len(t.corpus.Types))
	for id, token := range t.corpus.Types {
		words[id].cue = cueOf(token)
		if f := t.familyOf[id]; f != nil && len(f.counts) > 1 {
			words[id], _ = m.attested(token, split)
		} else if f != nil {
			words[id].base = arabic.Key(f.reading.Base)
		}
	}
	choices := t.choices(words)
	learner := linear.NewLearner(min(8*len(choices), 1<<20), 0.05)
	var line []*Word
	var sets [len(usage{}) + 2]linear.Set
	var candidates []linear.Candidate
	for c := range linear.Epochs(2, choices) {
		line, candidates = line[:0], candidates[:0]
		for _, id := range c.line[:min(c.at+3, len(c.line))] {
			line = append(line, &words[id])
		}
		for i, o := range line[c.at].options {
			contextFeatures(&sets[i], line, c.at, &o)
			right := o.variant == t.variants[c.line[c.at]]
			candidates = append(candidates, linear.Candidate{Features: sets[i].Features, Prior: o.score, Right: right})
		}
		learner.Rank(candidates)
	}
	return learner.Weights()
}

func (t *trainer) choices(words []Word) []choice {
	const enough = 100_000 // for one spelling of one word
	var choices []choice
	seen := make([]int64, len(words))
	for line := range t.corpus.Lines() {
		for i, reliability := range t.reliabilities(line) {
			id := line[i]
			seen[id]++
			if words[id].open && reliability >= contextReliability && !t.slips[id] && seen[id] <= enough {
				choices = append(choices, choice{line, i})
			}
		}
	}
	return choices
}
