// Package align links the words of sentence pairs.
//
// Two models, one for each direction, are trained together by EM: first with a prior that favours
// the diagonal (Dyer et al., 2013), then as hidden Markov models (Vogel et al., 1996). A link is
// counted only as far as both directions believe in it (Liang et al., 2006), which stops rare words
// from collecting every word that is hard to explain. The two best alignments are joined by
// grow-diag-final-and.
package align

import (
	"math"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// A Kind says how a round of EM expects words to move.
type Kind uint8

// The kinds of round.
const (
	Diagonal Kind = iota // words stay near the same relative position
	Markov               // a word's link depends on the link of the word before it
)

// Schedule lists the rounds of training. The diagonal rounds give the Markov ones a safe start.
func Schedule() []Kind { return []Kind{Diagonal, Diagonal, Diagonal, Markov, Markov, Markov, Markov} }

// A direction generates the words of one side from those of the other.
const (
	toTarget = iota
	toSource
	directions
)

// negligibleLink is the belief below which a link is not counted. It keeps the table sparse.
const negligibleLink = 0.01

// An Aligner applies a model to one pair after another. It is not safe for concurrent use.
type Aligner struct {
	model   *Model
	trellis [directions]trellis
}

// NewAligner returns an aligner with working memory of its own.
func NewAligner(m *Model) *Aligner { return &Aligner{model: m} }

// Expect is the E step for one pair. Its cells hold the [Weight] of each two words, and are left holding the
// counts that the model expects of them. All else that it expects is added to counts.
func (a *Aligner) Expect(kind Kind, pair bitext.Pair, cells []float32, counts *Counts) {
	if len(cells) == 0 {
		return
	}
	a.infer(kind, pair, cells)
	a.countLinks(kind, pair, cells, counts.Words)
	for j, word := range pair.Target {
		counts.Words.Target.Unlinked[word] += toUnits(a.trellis[toTarget].unlinked[j])
	}
	for i, word := range pair.Source {
		counts.Words.Source.Unlinked[word] += toUnits(a.trellis[toSource].unlinked[i])
	}
	for d := range directions {
		for jump, count := range a.trellis[d].jumpCounts {
			counts.Jumps[d][jump] += toUnits(count)
		}
	}
}

func (a *Aligner) countLinks(kind Kind, pair bitext.Pair, cells []float32, totals bitext.Totals) {
	clear(cells)
	forward, backward := &a.trellis[toTarget], &a.trellis[toSource]
	floor := float32(negligibleLink)
	if kind == Diagonal {
		floor *= floor
	}
	for i, source := range pair.Source {
		for j, belief := range backward.posteriors(i) {
			belief *= forward.posterior[j*forward.given+i]
			if belief < floor {
				continue
			}
			if kind == Diagonal {
				// Early beliefs are flat, and their product would vanish beside the smoothing.
				belief = float32(math.Sqrt(float64(belief)))
			}
			units := toUnits(belief)
			cells[i*len(pair.Target)+j] = float32(units)
			totals.Source.Linked[source] += units
			totals.Target.Linked[pair.Target[j]] += units
		}
	}
}

// Align returns the symmetrised links of a pair, whose cells hold the [Weight] of each two words.
func (a *Aligner) Align(pair bitext.Pair, cells []float32) []bitext.Link {
	if len(cells) == 0 {
		return nil
	}
	a.infer(Markov, pair, cells)
	var forward, backward []bitext.Link
	for j := range pair.Target {
		if i, ok := a.trellis[toTarget].best(j); ok {
			forward = append(forward, bitext.Link{Source: uint8(i), Target: uint8(j)})
		}
	}
	for i := range pair.Source {
		if j, ok := a.trellis[toSource].best(i); ok {
			backward = append(backward, bitext.Link{Source: uint8(i), Target: uint8(j)})
		}
	}
	return GrowDiagFinalAnd(forward, backward, len(pair.Source), len(pair.Target))
}

// infer leaves each direction's beliefs about the links of pair in its trellis.
func (a *Aligner) infer(kind Kind, pair bitext.Pair, weights []float32) {
	a.trellis[toTarget].reset(len(pair.Source), len(pair.Target))
	a.trellis[toSource].reset(len(pair.Target), len(pair.Source))
	a.model.fillEmissions(&a.trellis[toTarget], &a.trellis[toSource], pair, weights)
	for d := range directions {
		if kind == Diagonal {
			a.trellis[d].inferDiagonal()
		} else {
			a.trellis[d].inferMarkov(a.model.jumps[d])
		}
	}
}
