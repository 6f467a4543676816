package generalize

import (
	"slices"
	"strings"
)

// maxDrafts bounds the translations made of one, since each change multiplies them.
const maxDrafts = 16

// A draft is a translation that is being rewritten.
type draft []token

type token struct {
	text  string
	units uint8 // a bit for each unit of the example that it translates
}

func (d draft) assign(word string, unit int) {
	for i := range d {
		if d[i].text == word {
			d[i].units |= 1 << unit
		}
	}
}

func (d draft) String() string {
	words := make([]string, len(d))
	for i, t := range d {
		words[i] = t.text
	}
	return strings.Join(words, " ")
}

// english returns the stretch of the draft in which a unit's features are said:
// up to the unit's last word, from the end of what translates earlier units.
// That takes in the adjectives, which follow in Arabic and precede in English.
func (d draft) english(unit int) (start, end int) {
	own := uint8(1) << unit
	for i, t := range d {
		if t.units&own != 0 {
			end = i + 1
		}
	}
	for start = end; start > 0; start-- {
		if units := d[start-1].units; units&own == 0 && units&(own-1) != 0 {
			break
		}
	}
	return start, end
}

// find returns where one of the forms other than silence stands in d[start:end].
func (d draft) find(forms []form, start, end int) (at, length int) {
	for at := start; at < end; at++ {
		for _, f := range forms {
			if len(f) > 0 && at+len(f) <= len(d) &&
				slices.EqualFunc(d[at:at+len(f)], f, func(t token, word string) bool { return t.text == word }) {
				return at, len(f)
			}
		}
	}
	return 0, 0
}

// rewrite returns what a translation may become once each unit is changed, and
// nothing if the rules cannot say a change.
func (b *rulebook) rewrite(translation draft, changes [][]change) []string {
	drafts := []draft{translation}
	for unit := range changes {
		for _, c := range changes[unit] {
			if c.silent {
				continue
			}
			var next []draft
			for _, d := range drafts {
				next = append(next, b.apply(d, unit, c)...)
			}
			drafts = next[:min(len(next), maxDrafts)]
		}
	}
	var texts []string
	for _, d := range drafts {
		if text := d.String(); text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func (b *rulebook) apply(d draft, unit int, c change) []draft {
	r := &b[c.feature]
	start, end := d.english(unit)
	if start == end {
		return nil
	}
	for _, p := range r.Paradigms {
		from, to := p[c.from], p[c.to]
		if to == nil {
			continue
		}
		if at, length := d.find(from, start, end); length > 0 {
			return r.replace(d, at, length, to, unit)
		}
		if !slices.ContainsFunc(from, func(f form) bool { return len(f) == 0 }) {
			continue
		}
		if _, length := d.find(to, start, end); length > 0 {
			return []draft{d} // the translator said it already
		}
		at := start + b.insertionPoint(d[start:end], c.feature)
		if at < end-1 && r.says(d[at].text) && slices.ContainsFunc(to, func(f form) bool { return len(f) > 0 }) {
			return nil // another value has the place, as "my" has that of "the"
		}
		return r.replace(d, at, 0, to, unit)
	}
	return nil
}

// insertionPoint returns where, in a unit's English, a feature is said.
func (b *rulebook) insertionPoint(english draft, f feature) int {
	switch b[f].Insert {
	case atStart:
		return 0
	case beforeHead:
		return len(english) - 1
	}
	saidBy := func(rules []rule, t token) bool {
		return slices.ContainsFunc(rules, func(r rule) bool { return r.says(t.text) })
	}
	for at, t := range english[:len(english)-1] {
		if saidBy(b[f:], t) || t.units != 0 && !saidBy(b[:f], t) {
			return at
		}
	}
	return len(english) - 1
}

// replace returns a draft for each form, with it in place of d[at:at+length].
func (r *rule) replace(d draft, at, length int, forms []form, unit int) []draft {
	var drafts []draft
	for _, f := range forms {
		if rest := d[at+length:]; r.fits(f, rest) {
			tokens := make(draft, len(f))
			for i, word := range f {
				tokens[i] = token{word, 1 << unit}
			}
			drafts = append(drafts, slices.Concat(d[:at], tokens, rest))
		}
	}
	return drafts
}
