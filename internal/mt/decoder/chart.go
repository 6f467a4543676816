package decoder

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// A choice is an option with its features weighted.
type choice struct {
	option         *Option
	span           span
	words          []uint32 // the target, as the language model's ids
	own            float64  // the features that do not depend on the neighbours
	previous, next [phrase.NumOrientations]float64
	// estimate is the score to expect of the choice: with no history, and translated in order.
	estimate float64
	// nextClass is equal for choices whose next is equal.
	nextClass int32
}

// A run is the choices [first, end) of one span, best estimate first.
type run struct{ first, end int32 }

// A chart holds a sentence's choices and what any stretch of it is expected to cost.
type chart struct {
	options []Option
	choices []choice // choices[0] stands before the first phrase and scores nothing
	words   []uint32
	classes map[phrase.Reordering]int32

	longest, width int32     // of any choice; of the rows of runs and inside
	runs           []run     // by start and length
	inside         []float64 // by start and length: the best estimate for a stretch
	suffix         []float64 // by start: the best estimate for the rest of the sentence
}

func (c *chart) at(start, length int32) int32 { return start*c.width + length }

func (c *chart) fill(d *Decoder, lm *cachedModel, words []string) {
	c.collectOptions(d.sources, words)
	c.choices, c.words, c.longest = append(c.choices[:0], choice{}), c.words[:0], 1
	clear(c.classes)
	for i := range c.options {
		c.choices = append(c.choices, c.weigh(&c.options[i], &d.weights, lm))
		c.longest = max(c.longest, int32(c.options[i].End-c.options[i].Start))
	}
	c.width = max(c.longest, int32(d.limits.Distortion)) + 1
	c.indexRuns(int32(len(words)), int32(d.limits.Options))
	c.estimateFutures(int32(len(words)))
}

func (c *chart) collectOptions(sources []Source, words []string) {
	c.options = c.options[:0]
	for _, source := range sources {
		c.options = source.AppendOptions(c.options, words)
	}
	known := make([]bool, len(words))
	for i := range c.options {
		if o := &c.options[i]; o.End == o.Start+1 {
			known[o.Start] = true
		}
	}
	for i := range words {
		if !known[i] {
			c.options = append(c.options, passThrough(words, i))
		}
	}
}

func (c *chart) weigh(o *Option, weights *Vector, lm *cachedModel) choice {
	first := len(c.words)
	for word := range strings.FieldsSeq(o.Target) {
		c.words = append(c.words, lm.index(word))
	}
	ch := choice{option: o, span: span{int32(o.Start), int32(o.End)}, words: c.words[first:]}
	features := o.ownFeatures()
	for i := range ch.previous {
		ch.previous[i] = weights[PreviousOrientation+i] * features[PreviousOrientation+i]
		ch.next[i] = weights[NextOrientation+i] * features[NextOrientation+i]
	}
	clear(features[PreviousOrientation:Distortion])
	ch.own = weights.Dot(&features)
	logProb, _ := lm.score(noHistory, ch.words...)
	ch.estimate = ch.own + weights[LanguageModel]*logProb + ch.previous[phrase.Monotone] + ch.next[phrase.Monotone]

	ch.nextClass = c.classes[o.Next]
	if ch.nextClass == 0 {
		ch.nextClass = int32(len(c.classes) + 1)
		c.classes[o.Next] = ch.nextClass
	}
	return ch
}

// indexRuns brings the choices of each span together and keeps the best of them.
func (c *chart) indexRuns(length, limit int32) {
	slices.SortFunc(c.choices[1:], func(a, b choice) int {
		if a.span != b.span {
			return int(c.at(a.span.start, a.span.end) - c.at(b.span.start, b.span.end))
		}
		return cmp.Compare(b.estimate, a.estimate)
	})
	c.runs = filled(c.runs, length*c.width, run{})
	for i := int32(1); i < int32(len(c.choices)); i++ {
		s := c.choices[i].span
		switch r := &c.runs[c.at(s.start, s.end-s.start)]; {
		case r.end == 0:
			*r = run{i, i + 1}
		case r.end-r.first < limit:
			r.end++
		}
	}
}

// estimateFutures finds the best way to tile each stretch. Gaps are no longer than the distortion
// limit, so only short stretches and the sentence's suffixes are needed.
func (c *chart) estimateFutures(length int32) {
	c.inside = filled(c.inside, (length+1)*c.width, math.Inf(-1))
	c.suffix = filled(c.suffix, length+1, math.Inf(-1))
	c.inside[c.at(length, 0)], c.suffix[length] = 0, 0
	for start := length - 1; start >= 0; start-- {
		c.inside[c.at(start, 0)] = 0
		for first := int32(1); first <= min(c.longest, length-start); first++ {
			r := c.runs[c.at(start, first)]
			if r.end == 0 {
				continue
			}
			estimate := c.choices[r.first].estimate
			c.suffix[start] = max(c.suffix[start], estimate+c.suffix[start+first])
			for rest := range c.width - first {
				whole := &c.inside[c.at(start, first+rest)]
				*whole = max(*whole, estimate+c.inside[c.at(start+first, rest)])
			}
		}
	}
}

func filled[T any](s []T, n int32, value T) []T {
	s = slices.Grow(s[:0], int(n))[:n]
	for i := range s {
		s[i] = value
	}
	return s
}
