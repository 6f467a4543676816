package detok

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Detokenizer joins the tokens of lines. It is safe for concurrent use.
type Detokenizer struct {
	options Options
	table   *table
	guesser *guesser
	repairs [repairKinds]atomic.Int64
	scratch sync.Pool
}

// scratch is what one line needs.
type scratch struct {
	slots         []slot
	shortlist     shortlist
	search        search
	joined, spare []byte
}

// join writes the slots' surfaces into s.joined.
func (s *scratch) join(reduced bool) {
	s.joined = s.joined[:0]
	for i := range s.slots {
		if i > 0 {
			s.joined = append(s.joined, ' ')
		}
		s.joined = append(s.joined, s.slots[i].surface...)
	}
	if reduced {
		s.joined = append(s.joined[:0], arabic.Reduce(string(s.joined))...)
	}
}

// New returns a Detokenizer, having indexed the table.
func New(options Options) (*Detokenizer, error) {
	if err := options.checkResources(); err != nil {
		return nil, err
	}
	d := &Detokenizer{options: options}
	var indexing sync.WaitGroup
	indexing.Go(func() { d.table = newTable(&options) })
	d.guesser = newGuesser(&options)
	indexing.Wait()
	d.options.Entries = nil
	return d, nil
}

// Using returns a Detokenizer with another method, which shares the index of d's table.
// An index that was made for T serves every method, and no other serves T.
func (d *Detokenizer) Using(method Method) (*Detokenizer, error) {
	if method == TableOnly && !d.table.complete {
		return nil, errors.New("method T needs a table that was indexed for it")
	}
	other := &Detokenizer{options: d.options, table: d.table, guesser: d.guesser}
	other.options.Method = method
	return other, other.options.checkResources()
}

// Repairs returns the repairs made so far.
func (d *Detokenizer) Repairs() Repairs {
	var made Repairs
	for r := range made {
		made[r] = d.repairs[r].Load()
	}
	return made
}

// Append appends the words of one line to dst, with single spaces between them.
func (d *Detokenizer) Append(dst []byte, line string) []byte {
	s := d.decide(line)
	defer d.scratch.Put(s)

	s.join(d.options.reducedOutput())
	if d.options.Enrichment == After {
		s.joined, s.spare = d.options.Speller.Enrich(s.spare[:0], s.joined), s.joined
	}
	if d.options.Punctuation {
		return appendPunctuated(dst, s.joined)
	}
	return append(dst, s.joined...)
}

// decide fills the slots of a scratch with the words of a line.
func (d *Detokenizer) decide(line string) *scratch {
	s, _ := d.scratch.Get().(*scratch)
	if s == nil {
		s = &scratch{search: search{lm: d.options.LM, beam: pathBeam}}
	}
	s.slots = s.slots[:0]
	var made Repairs
	for rest := singleSpaced(line); rest != ""; {
		var w word
		w, rest = nextWord(d.options.Scheme, rest)
		s.slots = append(s.slots, d.slotOf(w, &made))
		s.slots[len(s.slots)-1].tokens = w.tokens
	}
	if d.options.Method == TableRulesLM && d.options.Enrichment == Joint && d.options.Speller != nil {
		s.shortlist.narrow(s.slots, d.options.Speller)
	}
	if d.options.Method.NeedsLM() {
		s.search.decide(s.slots)
	}
	for r, count := range made {
		if count > 0 {
			d.repairs[r].Add(count)
		}
	}
	return s
}

// slotOf finds the forms of a word: in the table, or else as the method falls back.
func (d *Detokenizer) slotOf(w word, made *Repairs) slot {
	o := &d.options
	prefix, simple := w.simplePrefix()
	if (!simple || d.table.hasSimple) && o.Method.NeedsTable() {
		if forms := d.table.lookup(w.tokens); len(forms) > 0 {
			return slot{forms: forms, surface: forms[0].surface}
		}
	}
	switch {
	case o.Method == TableOnly && !w.whole():
		return slot{surface: w.tokens}
	case simple && (o.Enrichment != Joint || !o.Method.usesRules()):
		return slot{surface: prefix + w.base}
	case w.stranded() && w.proclitics != "":
		made[StrandedProclitic]++
	case w.stranded():
		made[StrandedPronoun]++
	case o.Method.usesRules():
		return d.slotByRules(w, made)
	}
	return slot{surface: piecesOf(o.Scheme, w).concatenated()}
}

func (d *Detokenizer) slotByRules(w word, made *Repairs) slot {
	o := &d.options
	if o.restoresBases() {
		if inflected, changed := withInflections(o.Scheme, w); changed {
			return d.slotOf(inflected, made)
		}
		if mended, changed := repaired(o.Scheme, w, made); changed {
			return d.slotOf(mended, made)
		}
	}
	p := piecesOf(o.Scheme, w)
	if o.Method.NeedsTable() {
		if forms := d.guesser.forms(p); len(forms) > 0 {
			return slot{forms: forms, surface: forms[0].surface}
		}
	}
	if !o.restoresBases() {
		return slot{surface: p.concatenated()}
	}
	return slot{surface: p.joined(o.Scheme, o.Norm)}
}
