package enrich

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// family is the spellings of one reduced word in a corpus.
type family struct {
	reduced  string
	counts   map[variant]float64
	total    float64
	analysis Analysis
	modern   float64 // its occurrences outside older prose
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
func Train(corpus *wordstats.Corpus, analyse Analyser) *Model {
	t := newTrainer(corpus, analyse)
	t.recount()
	t.suspectSlips()
	t.confirmSlips()
	t.recount()
	m := &Model{Letters: t.trainLetters()}
	m.Words = t.table(m)
	m.Context = t.trainContext(m, analyse)
	return m
}

func newTrainer(corpus *wordstats.Corpus, analyse Analyser) *trainer {
	n := len(corpus.Types)
	t := &trainer{corpus: corpus, familyOf: make([]*family, n), variants: make([]variant, n), slips: make([]bool, n)}
	byForm := map[string]*family{}
	for id, word := range corpus.Types {
		reduced := arabic.Reduce(word)
		if !arabic.IsWord(word) || len(appendSites(nil, reduced)) == 0 {
			continue
		}
		if byForm[reduced] == nil {
			byForm[reduced] = &family{reduced: reduced, counts: map[variant]float64{}}
			analyse(reduced, &byForm[reduced].analysis)
			t.families = append(t.families, byForm[reduced])
		}
		t.familyOf[id], t.variants[id] = byForm[reduced], variantOf(word)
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
	for f := range linear.Epochs(3, t.families) {
		usual := f.ranked()[0]
		weight := float32(min(f.counts[usual], 1+math.Log2(1+f.counts[usual])/4))
		if f.modern == 0 {
			weight *= 0.3 // the words that are met later are like the modern ones
		}
		sites = appendSites(sites[:0], f.reduced)
		for _, s := range sites {
			letterFeatures(&set, f.reduced, s, &f.analysis)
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
		g := m.guess(f.reduced, appendSites(nil, f.reduced), &f.analysis)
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

func (t *trainer) trainContext(m *Model, analyse Analyser) linear.Sparse {
	words := make([]Word, len(t.corpus.Types))
	for id, token := range t.corpus.Types {
		words[id].cue = cueOf(token)
		if f := t.familyOf[id]; f != nil && len(f.counts) > 1 {
			words[id], _ = m.attested(token, analyse)
		} else if f != nil {
			words[id].base = arabic.Key(f.analysis.Reading.Base)
		}
	}
	choices := t.choices(words)
	learner := linear.NewSparseLearner(min(32*len(choices), 1<<24), 0.05)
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
	const contextWeights = 300_000
	return learner.Sparse(contextWeights)
}

func (t *trainer) choices(words []Word) []choice {
	const enough = 100_000 // for one spelling of one word
	const datedLessons = 3 // for each occurrence that older prose is worth
	var choices []choice
	seen := make([]int64, len(words))
	datedSeen, datedTaken := make([]float64, len(words)), make([]float64, len(words))
	for line, dated := range t.corpus.DatedLines() {
		for i, reliability := range t.reliabilities(line) {
			id := line[i]
			if !words[id].open {
				continue
			}
			if dated {
				datedSeen[id]++
				if datedTaken[id] >= datedLessons*t.familyOf[id].datedWorth(datedSeen[id]) {
					continue
				}
				datedTaken[id]++
			}
			seen[id]++
			if reliability >= contextReliability && !t.slips[id] && seen[id] <= enough {
				choices = append(choices, choice{line, i})
			}
		}
	}
	return choices
}
