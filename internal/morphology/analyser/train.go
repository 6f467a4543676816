package analyser

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// These were chosen on held-out folds.
const (
	splitRate   = 0.1
	splitEpochs = 8
	tagRate     = 0.1
	tagEpochs   = 5

	dialectErrorRate = 0.01
)

// Trainer makes models from treebanks. It holds what they do not decide, so that
// trial models on folds of a treebank are cheap. The same inputs give the same bytes.
type Trainer struct {
	start  Model
	corpus *wordstats.Corpus
	sample wordstats.Table // the statistics of a part of the corpus

	// Only the embedded models are made with these.
	vowelled, names []string
	taught          []lesson // what the last model learnt from raw and vowelled text
}

// NewTrainer counts a corpus. If it is nil, the embedded model's word statistics and spelling are used
// instead, as its paradigms always are. The lexicon may be nil too.
func NewTrainer(corpus *wordstats.Corpus, lex *lexicon.Lexicon) (*Trainer, error) {
	m, err := Embedded()
	if err != nil {
		return nil, err
	}
	if corpus == nil {
		start := Model{stats: m.stats, splits: m.splits, spelling: m.spelling, paradigms: m.paradigms, lexicon: lex}
		start.meta.Doubts = m.meta.Doubts
		return &Trainer{start: start}, nil
	}
	if !corpus.HasArabic() {
		return nil, errors.New("the corpus has no Arabic word: check its files and their encoding")
	}
	return newTrainer(corpus, Model{paradigms: m.paradigms, lexicon: lex}), nil
}

func newTrainer(corpus *wordstats.Corpus, start Model) *Trainer {
	start.stats = wordstats.Count(corpus)
	return &Trainer{start: start, corpus: corpus, sample: wordstats.Count(corpus.Part(0, sampleOneIn))}
}

// Train returns the model of some treebanks.
func (t *Trainer) Train(ctx context.Context, treebanks []treebank.Treebank) (*Model, error) {
	m, err := t.trainOn(ctx, treebanks)
	if err == nil && t.corpus != nil {
		m.spelling = *enrich.Train(t.corpus, m.analyseReduced)
	}
	return m, cmp.Or(err, ctx.Err())
}

// trainOn learns all but spelling.
func (t *Trainer) trainOn(ctx context.Context, treebanks []treebank.Treebank) (*Model, error) {
	m := t.start
	m.meta.Grammar = treebank.Grammar(treebanks)
	var sentences [][]labelled
	for _, bank := range treebanks {
		sentences = m.appendLabelled(sentences, bank, bank.Conventions(&m.meta.Grammar))
	}
	lessons := lessonsOf(sentences)
	m.doubt(lessons)
	own := m.examples(lessons)
	if t.corpus != nil {
		m.splits = t.generalSplits(&m, lessons)
	}
	// A dialect's treebank contradicts the examples and the corpus, so it is learnt from last.
	if t.corpus == nil || errorRate(m.splits, own) > dialectErrorRate {
		m.splits = trainSplits(linear.Resume(m.splits, splitRoom(own), splitRate), own, splitEpochs)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.settleReadings(sentences)
	m.tags = m.trainTags(sentences)
	m.meta.CliticTags = cliticTags(sentences)
	m.exceptions = m.findExceptions(sentences)
	return &m, ctx.Err()
}

// labelled is a token of a treebank with the readings that agree with it.
type labelled struct {
	surface  string
	gold     treebank.Gold
	readings []clitic.Reading
	agreeing []int          // none if the token teaches nothing about clitics
	reading  clitic.Reading // the likeliest of those, once the weights are known
}

func (m *Model) appendLabelled(
	dst [][]labelled, bank treebank.Treebank, conventions treebank.Conventions,
) [][]labelled {
	known := map[string]labelled{}
	for _, sentence := range bank {
		tokens := make([]labelled, len(sentence))
		for i, token := range sentence {
			l, seen := known[token.Surface]
			if !seen {
				l = labelled{surface: token.Surface}
				if isAnalysable(token.Surface) {
					l.readings = m.meta.Grammar.AppendReadings(nil, token.Surface)
				}
				known[token.Surface] = l
			}
			// X marks a word that the annotators left unanalysed, clitics and all.
			l.gold = token.Gold(&m.meta.Grammar)
			if l.gold.Head().POS != scheme.Other {
				l.agreeing = conventions.Agreeing(&l.gold, l.readings)
			}
			tokens[i] = l
		}
		dst = append(dst, tokens)
	}
	return dst
}

// settleReadings gives each token the likeliest reading that its labels allow.
func (m *Model) settleReadings(sentences [][]labelled) {
	scores := map[string]map[cut]float32{}
	for _, sentence := range sentences {
		for i := range sentence {
			l := &sentence[i]
			if l.readings == nil {
				l.reading = foreignReading(l.surface)
				continue
			}
			if scores[l.surface] == nil {
				scores[l.surface] = m.scoreCuts(l.surface)
			}
			l.reading = l.likeliest(scores[l.surface])
		}
	}
}

func (m *Model) scoreCuts(word string) map[cut]float32 {
	e := m.evidenceOf(word, asWritten)
	defer e.release()
	scores := map[cut]float32{}
	for i, score := range m.rank(e) {
		scores[cutOf(&e.readings[i])] = score
	}
	return scores
}

// likeliest returns the best of the readings that agree with the labels, or of all if none does.
func (l *labelled) likeliest(scores map[cut]float32) clitic.Reading {
	var best clitic.Reading
	top := float32(math.Inf(-1))
	for i, r := range l.readings {
		score, plausible := scores[cutOf(&r)]
		if !plausible {
			score = -math.MaxFloat32
		}
		if score > top && (len(l.agreeing) == 0 || slices.Contains(l.agreeing, i)) {
			best, top = r, score
		}
	}
	return best
}
