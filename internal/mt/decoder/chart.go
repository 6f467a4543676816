package decoder

import (
	"math"
	"slices"
	"strings"
)

// A run is the choices [first, end) of one span, best estimate first.
type run struct{ first, end int32 }

// A chart holds a sentence's choices and what any stretch of it is expected to cost.
type chart struct {
	choices []choice // choices[0] stands before the first phrase and scores nothing

	longest, width int32     // of any choice; of the rows of runs and inside
	runs           []run     // by start and length
	inside         []float64 // by start and length: the best estimate for a stretch
	suffix         []float64 // by start: the best estimate for the rest of the sentence
}

func (c *chart) at(start, length int32) int32 { return start*c.width + length }

func (c *chart) fill(w *weigher, words []string) {
	c.collectChoices(w, words)
	c.width = max(c.longest, int32(w.limits.Distortion)) + 1
	c.indexRuns(int32(len(words)))
	c.estimateFutures(int32(len(words)))
}

// collectChoices takes each span's choices from the source, or else from the table. A word with none passes through.
func (c *chart) collectChoices(w *weigher, words []string) {
	offered, longest := map[span][]Option{}, w.models.table.Longest()
	if w.source != nil {
		for _, o := range w.source.AppendOptions(nil, words) {
			s := span{int32(o.Start), int32(o.End)}
			offered[s] = append(offered[s], o)
			longest = max(longest, o.End-o.Start)
		}
	}
	c.choices, c.longest = append(c.choices[:0], choice{}), 1
	for start, word := range words {
		for end := start + 1; end <= min(start+max(longest, 1), len(words)); end++ {
			s := span{int32(start), int32(end)}
			var choices []choice
			if options := offered[s]; options != nil {
				choices = w.fromOptions(options...)
			} else {
				choices = w.fromTable(strings.Join(words[start:end], " "))
			}
			if choices == nil && end == start+1 {
				choices = w.fromOptions(passThrough(word))
			}
			c.add(s, choices)
		}
	}
}

func (c *chart) add(s span, choices []choice) {
	for _, ch := range choices {
		ch.span = s
		c.choices = append(c.choices, ch)
		c.longest = max(c.longest, s.end-s.start)
	}
}

func (c *chart) indexRuns(length int32) {
	c.runs = filled(c.runs, length*c.width, run{})
	for i := int32(1); i < int32(len(c.choices)); i++ {
		s := c.choices[i].span
		r := &c.runs[c.at(s.start, s.end-s.start)]
		if r.end == 0 {
			r.first = i
		}
		r.end = i + 1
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
