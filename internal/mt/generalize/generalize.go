// Package generalize translates Arabic phrases that the training corpus has
// only in another inflection, as Phillips, Cavalli-Sforza and Brown (2007) do.
//
// The lemmas of a lexicon are clustered by how often they compete for a word,
// and the corpus is indexed by cluster. A phrase's matches are kept if each
// word shares a lemma with its counterpart and differs only in features that
// English ignores or that a rule can rewrite. The rewritten translations go to
// the decoder, trusted as far as such changes proved right on tuning data.
package generalize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize/mcl"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// These bound the work for one span of a sentence.
const (
	maxOccurrences = 256 // looked at in the corpus
	maxExamples    = 8   // distinct phrases among those
	maxEntries     = 4   // translations of each
	maxOptions     = 12  // offered beside the table's
)

// Options say how words are clustered. The zero value has the defaults.
type Options struct {
	// Inflation makes the clusters smaller as it rises from 1. The default is 2.
	Inflation float64 `json:"inflation,omitempty" yaml:"inflation"`
}

// A Generalizer finds and adapts examples. It is safe for concurrent use.
type Generalizer struct {
	index *index
	table *phrase.Table
	rules *rulebook
}

// New indexes an aligned corpus of unsegmented Arabic and lower-case English,
// whose phrases are in the table.
func New(lex *lexicon.Lexicon, corpus *bitext.Corpus, table *phrase.Table, options Options) (*Generalizer, error) {
	inflation := cmp.Or(options.Inflation, mcl.DefaultInflation)
	if !(inflation > 1) || math.IsInf(inflation, 1) {
		return nil, fmt.Errorf("inflation is %v: give a number above 1, such as 2", inflation)
	}
	rules, err := parseRules(englishRules)
	if err != nil {
		return nil, err
	}
	clusters := newAmbiguity(lex, corpus.Source).cluster(inflation)
	return &Generalizer{index: newIndex(corpus, lex, clusters), table: table, rules: rules}, nil
}

// Source offers a decoder the translations of each phrase that the corpus has in other forms, pooled with the table's.
func (g *Generalizer) Source(weights Weights) decoder.Source { return source{g, weights} }

type source struct {
	*Generalizer
	weights Weights
}

func (s source) AppendOptions(dst []decoder.Option, words []string) []decoder.Option {
	for m := range s.index.matches(words, s.lacks) {
		if len(m.examples) > 0 {
			dst = append(dst, s.options(m, strings.Join(words[m.start:m.end], " "))...)
		}
	}
	return dst
}

// lacks reports whether the table has no translation of a phrase.
func (g *Generalizer) lacks(text string) bool { return len(g.table.Lookup(nil, text)) == 0 }

// options pools all examples of one span, as the paper does. Each occurrence votes for its translations with the weight
// of its changes, an exact one with weight 1, and a translation's share of the votes is its direct probability.
func (s source) options(m match, text string) []decoder.Option {
	var options []decoder.Option
	var votes float64
	for _, entry := range s.table.Lookup(nil, text) {
		votes = float64(max(m.exact, 1)) // a sample of the occurrences may miss the exact ones
		entry.Scores[phrase.DirectPhrase] *= float32(votes)
		options = append(options, decoder.Option{Start: m.start, End: m.end, Entry: entry})
	}
	exact := len(options)
	for _, e := range s.mostTrusted(m.examples) {
		adapted := s.adaptAll(e)
		if len(adapted) > 0 {
			votes += e.weight * float64(e.count())
		}
		for _, entry := range adapted {
			options = pool(options, decoder.Option{
				Start: m.start, End: m.end, Entry: entry, Generalization: float32(math.Log(e.weight)),
			})
		}
	}
	for i := range options {
		options[i].Scores[phrase.DirectPhrase] /= float32(votes)
	}
	slices.SortStableFunc(options[exact:], func(a, b decoder.Option) int { return likelierFirst(a.Entry, b.Entry) })
	return options[:min(len(options), exact+maxOptions)]
}

// adaptAll returns an example's rewritten translations, each with its votes in place of the direct probability.
func (s source) adaptAll(e weighted) (adapted []phrase.Entry) {
	for _, entry := range s.likeliest(e.source) {
		entry.Scores[phrase.DirectPhrase] *= float32(e.weight * float64(e.count()))
		for _, entry.Target = range s.adapt(e.example, entry.Target) {
			adapted = append(adapted, entry)
		}
	}
	return adapted
}

// pool adds an option, or its votes to an earlier one with the same words.
func pool(options []decoder.Option, option decoder.Option) []decoder.Option {
	for i := range options {
		if earlier := &options[i]; earlier.Target == option.Target {
			earlier.Scores[phrase.DirectPhrase] += option.Scores[phrase.DirectPhrase]
			earlier.Generalization = max(earlier.Generalization, option.Generalization)
			return options
		}
	}
	return append(options, option)
}

type weighted struct {
	*example
	weight float64
}

func (s source) mostTrusted(examples []*example) []weighted {
	all := make([]weighted, len(examples))
	for i, e := range examples {
		all[i] = weighted{e, s.weights.of(e.kinds())}
	}
	slices.SortStableFunc(all, func(a, b weighted) int {
		return cmp.Compare(b.weight*float64(b.count()), a.weight*float64(a.count()))
	})
	return all[:min(len(all), maxExamples)]
}

func (g *Generalizer) likeliest(source string) []phrase.Entry {
	entries := g.table.Lookup(nil, source)
	slices.SortStableFunc(entries, likelierFirst)
	return entries[:min(len(entries), maxEntries)]
}

func likelierFirst(a, b phrase.Entry) int {
	return cmp.Compare(b.Scores[phrase.DirectPhrase], a.Scores[phrase.DirectPhrase])
}

// adapt rewrites one translation of an example to suit the phrase that matched it.
func (g *Generalizer) adapt(e *example, target string) []string {
	return g.rules.rewrite(g.index.align(e, target), e.changes)
}
