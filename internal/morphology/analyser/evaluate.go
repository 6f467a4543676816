package analyser

import (
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Tally counts right answers.
type Tally struct{ Right, Total int }

// Add counts an answer.
func (t *Tally) Add(right bool) {
	t.Total++
	if right {
		t.Right++
	}
}

// Percent returns the share of right answers, or zero if there were none to give.
func (t Tally) Percent() float64 { return 100 * float64(t.Right) / float64(max(t.Total, 1)) }

func (t Tally) String() string {
	if t.Total == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f%%", t.Percent())
}

// Accuracy compares a model with a treebank. All but Clitics count only the
// tokens whose clitics are right and that have the label in question.
type Accuracy struct {
	Clitics               Tally // Arabic words not tagged X
	POS                   Tally // the base of each token, punctuation included
	AllPOS                Tally // clitics as well, which is how parsers are scored
	Lemma, Gender, Number Tally
}

// Evaluate adds the model's results on a treebank to the accuracy.
func (acc *Accuracy) Evaluate(m *Model, bank treebank.Treebank) {
	a := New(m, Options{Tags: true})
	conventions := bank.Conventions(&m.meta.Grammar)
	var s scratch
	for _, sentence := range bank {
		s.setTokens(sentence.Surfaces())
		for i, w := range a.analyseTokens(nil, &s) {
			gold := sentence[i].Gold(&m.meta.Grammar)
			split := conventions.SameClitics(&gold, &clitic.Reading{
				Question: w.Question, Conj: w.Conj, Negation: w.Negation, Particle: w.Particle, Article: w.Article,
				Pronoun: w.Pronoun, Tail: w.Tail,
			})
			if arabic.IsWord(w.Surface) && gold.Head().POS != scheme.Other {
				acc.Clitics.Add(split)
			}
			if split {
				acc.addTags(m, &gold, w)
			}
		}
	}
}

func (acc *Accuracy) addTags(m *Model, gold *treebank.Gold, w *scheme.Word) {
	head := gold.Head()
	if head.POS == 0 {
		return
	}
	acc.POS.Add(w.POS == head.POS)
	acc.AllPOS.Add(w.POS == head.POS)
	if w.Conj != "" {
		acc.AllPOS.Add(gold.Conj.POS == m.CliticPOS(w.Conj, w.POS))
	}
	if w.Particle != "" && w.Base != "" {
		acc.AllPOS.Add(gold.Particle.POS == m.CliticPOS(w.Particle, w.POS))
	}
	if w.Pronoun != "" {
		acc.AllPOS.Add(gold.Pronoun.POS == scheme.Pronoun)
	}
	if arabic.IsWord(head.Lemma) {
		acc.Lemma.Add(arabic.Reduce(w.Lemma) == arabic.Reduce(head.Lemma))
	}
	if head.Gender != 0 {
		acc.Gender.Add(w.Gender == head.Gender)
	}
	if head.Number != 0 {
		acc.Number.Add(w.Number == head.Number)
	}
}

// CrossValidate cuts each treebank into folds by sentence. For each of the first
// few folds it trains on the rest of all treebanks and tests on that fold of each.
func (t *Trainer) CrossValidate(
	ctx context.Context, treebanks []treebank.Treebank, first, folds int,
) ([]Accuracy, error) {
	results := make([]Accuracy, len(treebanks))
	for k := range first {
		kept, heldOut := make([]treebank.Treebank, len(treebanks)), make([]treebank.Treebank, len(treebanks))
		for i, bank := range treebanks {
			kept[i], heldOut[i] = bank.Fold(k, folds)
		}
		m, err := t.trainOn(ctx, kept)
		if err != nil {
			return nil, err
		}
		for i, bank := range heldOut {
			results[i].Evaluate(m, bank)
		}
	}
	return results, nil
}
