package generalize

import (
	"iter"
	"slices"
	"strings"
)

// A match is what the corpus has for the words [start, end) of a sentence.
type match struct {
	start, end int
	exact      int // occurrences of the very words
	examples   []*example
}

// An example is a phrase of the corpus that is a valid generalization of the input's.
type example struct {
	source    string
	units     []*unit
	positions []int32    // where the corpus has it
	changes   [][]change // for each unit
	respelt   bool       // the words differ, though no feature does
}

func (e *example) count() int { return len(e.positions) }

// matches yields the spans that the corpus has in some form. A single unit has no context to vouch for its reading, so
// it is matched only as a fallback, where the table lacks it.
func (x *index) matches(words []string, lacks func(text string) bool) iter.Seq[match] {
	return func(yield func(match) bool) {
		units, start := x.split(words), 0
		for first, u := range units {
			suffixes, end := x.suffixes, start
			for depth := 0; depth < maxUnits && first+depth < len(units); depth++ {
				next := units[first+depth]
				suffixes, end = x.narrow(suffixes, depth, next.cluster), end+next.words
				if len(suffixes) == 0 {
					break
				}
				if depth == 0 && !lacks(u.text) {
					continue
				}
				m := match{start: start, end: end}
				m.exact, m.examples = x.filter(suffixes, units[first:first+depth+1])
				if !yield(m) {
					return
				}
			}
			start += u.words
		}
	}
}

// filter sorts occurrences, or an even sample of them, into exact ones, examples,
// and the noise that clustering lets in.
func (x *index) filter(occurrences []int32, input []*unit) (exact int, examples []*example) {
	found := map[[maxUnits]*unit]*example{}
	for i := 0; i < len(occurrences); i += 1 + len(occurrences)/maxOccurrences {
		units := x.units[occurrences[i]:][:len(input)]
		if slices.Equal(units, input) {
			exact++
			continue
		}
		var key [maxUnits]*unit
		copy(key[:], units)
		e, seen := found[key]
		if !seen {
			e = newExample(units, input)
			found[key] = e
			if e != nil {
				examples = append(examples, e)
			}
		}
		if e != nil {
			e.positions = append(e.positions, occurrences[i])
		}
	}
	return exact, examples
}

// newExample returns nil unless each unit is a form of its counterpart in the input.
func newExample(units, input []*unit) *example {
	e := &example{units: units, changes: make([][]change, len(units)), respelt: true}
	texts := make([]string, len(units))
	for i, u := range units {
		texts[i] = u.text
		if u == input[i] {
			continue
		}
		var ok bool
		if e.changes[i], ok = compare(u.readings, input[i].readings); !ok {
			return nil
		}
		e.respelt = e.respelt && len(e.changes[i]) == 0
		if i > 0 {
			silenceAgreement(e.changes[i-1], e.changes[i])
		}
	}
	e.source = strings.Join(texts, " ")
	return e
}

// silenceAgreement finds an article that only repeats the previous word's:
// lexicons tag many adjectives as nouns.
func silenceAgreement(previous, changes []change) {
	for i, c := range changes {
		repeats := func(p change) bool { return p.feature == determiner && (p.to == "") == (c.to == "") }
		if c.isArticle() && slices.ContainsFunc(previous, repeats) {
			changes[i].silent = true
		}
	}
}

// kinds names the example's changes, each with its place in the phrase.
func (e *example) kinds() []string {
	if e.respelt {
		return []string{"spelling"}
	}
	var kinds []string
	for i, changes := range e.changes {
		place := "middle"
		switch {
		case len(e.changes) == 1:
			place = "alone"
		case i == 0:
			place = "first"
		case i == len(e.changes)-1:
			place = "last"
		}
		for _, c := range changes {
			kinds = append(kinds, place+":"+c.kind())
		}
	}
	return kinds
}

// align tells which of the example's units each word of a translation belongs
// to, by the links of the example's first few occurrences.
func (x *index) align(e *example, target string) draft {
	const occurrences = 8
	var d draft
	for word := range strings.FieldsSeq(target) {
		d = append(d, token{text: word})
	}
	for _, position := range e.positions[:min(len(e.positions), occurrences)] {
		for i, u := range e.units {
			at := x.places[int(position)+i]
			pair := x.corpus.Pairs[at.pair]
			for _, link := range pair.Links {
				if link.Source >= at.word && int(link.Source-at.word) < u.words {
					d.assign(x.corpus.Target.Words[pair.Target[link.Target]], i)
				}
			}
		}
	}
	return d
}
