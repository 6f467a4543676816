package analyser

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Sources is what the embedded models are made of.
type Sources struct {
	Corpus, DialectCorpus *wordstats.Corpus
	List, DialectList     *paradigm.List // the second has all of the first too
	Treebank              treebank.Treebank
	Vowelled              []string // lines of fully vowelled text
	Names                 []string
}

// The least expected count of a form that is stored. They keep the two models under 30 MB.
const leastStandardCount, leastDialectCount = 0.007, 0.045

// TrainEmbedded returns the standard and the dialect model. The same sources give the same bytes.
func TrainEmbedded(ctx context.Context, s Sources) (standard, dialect *Model, err error) {
	counts := countsOf(s.Corpus)
	s.List.Induce(counts)
	estimate := s.List.Estimate(new(clitic.Literary()), counts)
	t := newTrainer(s.Corpus, Model{paradigms: estimate.Table(leastStandardCount)})
	t.vowelled, t.names = s.Vowelled, s.Names
	standard, err = t.Train(ctx, []treebank.Treebank{s.Treebank})
	if err != nil {
		return nil, nil, err
	}
	return standard, t.trainDialect(*standard, s, counts), nil
}

func countsOf(corpus *wordstats.Corpus) map[string]float64 {
	counts := make(map[string]float64, len(corpus.Types))
	for id, word := range corpus.Types {
		counts[word] = float64(corpus.Counts[id])
	}
	return counts
}

// trainDialect gives a standard model the grammar, paradigms and weights of the dialects. No open corpus has their
// conversation, so its words are made up from the paradigms, and all lessons are respelt as people write online.
func (t *Trainer) trainDialect(m Model, s Sources, standardCounts map[string]float64) *Model {
	const (
		standardWeight = 0.25 // of an occurrence in the standard corpus, beside one in the dialect's
		exampleWeight  = 150
		madeUpWords    = 120000
	)
	examples := DialectExamples()
	counts := maps.Clone(standardCounts)
	for word := range counts {
		counts[word] *= standardWeight
	}
	for word, count := range countsOf(s.DialectCorpus) {
		counts[word] += count
	}
	s.DialectList.Induce(counts)
	for _, token := range slices.Concat(examples...) {
		counts[token.Surface] += exampleWeight
	}
	m.meta.Grammar = clitic.Dialectal()
	estimate := s.DialectList.Estimate(&m.meta.Grammar, counts)
	m.paradigms = estimate.Table(leastDialectCount).Lowered(func(c paradigm.Class) paradigm.Level {
		return bookish[c.Kind()]
	})

	written := m.writtenLessons(examples)
	m.doubt(slices.Concat(written, m.writtenLessons(Examples())))
	invented := placeAmong(written, m.writtenLessons(madeUp(estimate, madeUpWords)))
	spoken := slices.Concat(written, written, written, invented)
	standard := slices.DeleteFunc(agreeingWith(written, t.taught), m.expectsOtherwise)
	m.splits = learnSplits(m.unlistedNames(t.names),
		m.examples(spoken), m.examples(respelt(spoken, casualWriter)),
		m.examples(standard), m.examples(respelt(standard[:len(standard)/2], casualWriter)))
	return &m
}

// bookish is how much rarer some kinds are in conversation than in the corpora.
var bookish = map[paradigm.Kind]paradigm.Level{
	paradigm.Nisba: 2 * wordstats.Octave, paradigm.Energetic: 3 * wordstats.Octave,
	paradigm.Bound: 2 * wordstats.Octave, paradigm.BoundDual: 3 * wordstats.Octave,
}

// expectsOtherwise reports whether the paradigms account for a word in a way that its lesson does not allow.
func (m *Model) expectsOtherwise(l lesson) bool {
	e := m.evidenceOf(l.words[l.at], asWritten)
	defer e.release()
	return e.isAccountedFor() && !slices.Contains(l.right, cutOf(&e.readings[e.best]))
}

// madeUp returns words that an estimate makes up, as examples.
func madeUp(estimate *paradigm.Estimate, n int) (bank treebank.Treebank) {
	for _, r := range estimate.Sample(n) {
		pieces := []string{"", r.Conj, r.Negation, r.Particle, "", r.Base, r.Pronoun}
		if r.Question {
			pieces[0] = clitic.Question
		}
		if r.Article {
			pieces[4] = clitic.Article
		}
		if r.Pronoun != "ي" || !strings.HasSuffix(r.Base, "ي") {
			pieces = slices.DeleteFunc(pieces, func(piece string) bool { return piece == "" })
			bank = append(bank, parseExample(strings.Join(pieces, "+")+r.Tail))
		}
	}
	return bank
}

// placeAmong puts every other word in the place of a word of the examples. Otherwise having neighbours at all would
// count against the dialects' clitics, which the standard language's sentences never have.
func placeAmong(examples, words []lesson) []lesson {
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(words); i += 2 {
		placed := examples[random.IntN(len(examples))].withWord(words[i].words[0])
		placed.right = words[i].right
		words[i] = placed
	}
	return words
}
