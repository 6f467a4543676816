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

// Expect is the E step: it returns the counts that the model expects in pairs.
func (a *Aligner) Expect(kind Kind, pairs []bitext.Pair) *Counts {
	counts := NewCounts()
	for _, pair := range pairs {
		if len(pair.Source) == 0 || len(pair.Target) == 0 {
			continue
		}
		a.infer(kind, pair)
		a.countLinks(counts, kind, pair)
		for d, words := range [directions][]uint32{toTarget: pair.Target, toSource: pair.Source} {
			t := &a.trellis[d]
			for j, word := range words {
				counts.Unlinked[d][word] += toUnits(t.unlinked[j])
			}
			for jump, count := range t.jumpCounts {
				counts.Jumps[d][jump] += toUnits(count)
			}
		}
	}
	return counts
}

func (a *Aligner) countLinks(counts *Counts, kind Kind, pair bitext.Pair) {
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
			counts.Links.Count(bitext.WordPair{Source: source, Target: pair.Target[j]}, toUnits(belief))
		}
	}
}

// Align returns the symmetrised links of a pair.
func (a *Aligner) Align(pair bitext.Pair) []bitext.Link {
	if len(pair.Source) == 0 || len(pair.Target) == 0 {
		return nil
	}
	a.infer(Markov, pair)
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
func (a *Aligner) infer(kind Kind, pair bitext.Pair) {
	a.trellis[toTarget].reset(len(pair.Source), len(pair.Target))
	a.trellis[toSource].reset(len(pair.Target), len(pair.Source))
	a.model.fillEmissions(&a.trellis[toTarget], &a.trellis[toSource], pair)
	for d := range directions {
		if kind == Diagonal {
			a.trellis[d].inferDiagonal()
		} else {
			a.trellis[d].inferMarkov(a.model.jumps[d])
		}
	}
}
