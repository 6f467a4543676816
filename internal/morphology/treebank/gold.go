package treebank

import (
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Gold is a token's segments sorted into the places of the clitic grammar. A
// place that the token leaves empty has an empty Form.
type Gold struct {
	Conj, Particle, Base, Pronoun Segment
	Negation, Tail                string
	Question, Article             bool
}

// Gold sorts the token's segments. Splits that the grammar does not make, such
// as من+ما, are ignored.
func (t Token) Gold(grammar *clitic.Grammar) Gold {
	var g Gold
	rest := t.Segments
	if len(rest) > 1 && grammar.Question && rest[0].Form == clitic.Question {
		g.Question, rest = true, rest[1:]
	}
	if len(rest) > 1 && clitic.IsConj(rest[0].Form) {
		g.Conj, rest = rest[0], rest[1:]
	}
	if len(rest) > 2 || len(rest) > 1 && !slices.Contains(grammar.Pronouns, rest[1].Form) {
		if slices.Contains(grammar.Negations, rest[0].Form) {
			g.Negation, rest = rest[0].Form, rest[1:]
		}
	}
	if len(rest) > 1 && slices.Contains(grammar.Particles, rest[0].Form) {
		g.Particle, rest = rest[0], rest[1:]
	}
	if len(rest) > 1 && rest[0].Form == clitic.Article {
		g.Article, rest = true, rest[1:]
	}
	rest, g.Tail = cutTail(rest, grammar)
	last := len(rest) - 1
	if (last > 0 || g.Particle.Form != "") && slices.Contains(grammar.Pronouns, rest[last].Form) {
		g.Pronoun, rest = rest[last], rest[:last]
	}
	if len(rest) > 0 {
		g.Base = rest[0]
	}
	return g
}

// cutTail takes the longest of the grammar's tails from the end of a host's segments.
func cutTail(host []Segment, grammar *clitic.Grammar) (rest []Segment, tail string) {
	rest = host
	pieces := ""
	for i := len(host) - 1; i > 0; i-- {
		pieces = "+" + host[i].Form + pieces
		follows := !clitic.IsSecondObject(pieces) || i > 1 && slices.Contains(grammar.Pronouns, host[i-1].Form)
		if follows && slices.Contains(grammar.Tails, pieces) {
			rest, tail = host[:i], pieces
		}
	}
	return rest, tail
}

// Head returns the segment that gives the word its part of speech.
func (g *Gold) Head() Segment {
	if g.Base.Form == "" {
		return g.Particle
	}
	return g.Base
}

// Conventions are what treebanks do differently.
type Conventions struct {
	SplitsArticle bool
	RestoresBases bool // مكتبة+هم, not مكتبت+هم
}

// Conventions finds out how the treebank was labelled.
func (t Treebank) Conventions(grammar *clitic.Grammar) Conventions {
	var articles, definite, restored, bound int
	for _, sentence := range t {
		for _, token := range sentence {
			switch g := token.Gold(grammar); {
			case g.Article:
				articles++
			case strings.HasPrefix(g.Base.Form, clitic.Article):
				definite++
			case g.Pronoun.Form != "" && strings.HasSuffix(g.Base.Form, "ة"):
				restored++
			case g.Pronoun.Form != "" && strings.HasSuffix(g.Base.Form, "ت"):
				bound++
			}
		}
	}
	return Conventions{SplitsArticle: articles > definite, RestoresBases: restored*10 > bound}
}

// SameClitics reports whether a reading splits off what the treebank does.
func (c Conventions) SameClitics(g *Gold, r *clitic.Reading) bool {
	return r.Conj == g.Conj.Form && r.Particle == g.Particle.Form &&
		r.Question == g.Question && r.Negation == g.Negation && r.Tail == g.Tail &&
		(r.Pronoun != "") == (g.Pronoun.Form != "") && (!c.SplitsArticle || r.Article == g.Article)
}

// Agreeing returns the indices of the readings that the labels allow. What the
// treebank does not mark, its lemmas and tags often imply.
func (c Conventions) Agreeing(g *Gold, readings []clitic.Reading) []int {
	var agreeing []int
	for i := range readings {
		if c.SameClitics(g, &readings[i]) {
			agreeing = append(agreeing, i)
		}
	}
	for _, hint := range c.hints(g) {
		narrowed := slices.DeleteFunc(slices.Clone(agreeing), func(i int) bool { return !hint(&readings[i]) })
		if len(narrowed) > 0 {
			agreeing = narrowed
		}
	}
	return agreeing
}

// hints are tests that the right reading probably passes, the surest first.
func (c Conventions) hints(g *Gold) []func(*clitic.Reading) bool {
	form, lemma := arabic.Reduce(g.Base.Form), arabic.Reduce(g.Base.Lemma)
	verb := g.Base.POS == scheme.Verb || g.Base.POS == scheme.Auxiliary
	common := lemma != "" && (g.Base.POS == scheme.Noun || g.Base.POS == scheme.Adjective)
	return []func(*clitic.Reading) bool{
		func(r *clitic.Reading) bool { return r.Pronoun == g.Pronoun.Form },
		func(r *clitic.Reading) bool {
			if r.Article && !c.SplitsArticle {
				return c.RestoresBases && clitic.Article+arabic.Reduce(r.Base) == form
			}
			return (c.RestoresBases || c.SplitsArticle && r.Pronoun == "") && arabic.Reduce(r.Base) == form
		},
		func(r *clitic.Reading) bool { return !verb || !r.Article && r.Rule != clitic.TaMarbuta },
		func(r *clitic.Reading) bool {
			return r.Article && lemma != "" && !strings.HasPrefix(lemma, clitic.Article)
		},
		func(r *clitic.Reading) bool { return g.Base.POS != scheme.ProperNoun && arabic.Reduce(r.Base) == lemma },
		func(r *clitic.Reading) bool {
			return common && strings.HasPrefix(arabic.Reduce(r.Base), arabic.First(lemma, 2))
		},
		func(r *clitic.Reading) bool {
			return common &&
				(r.Rule == clitic.TaMarbuta) == (g.Base.Number == scheme.Singular && g.Base.Gender == scheme.Feminine)
		},
	}
}

// Grammar returns the literary grammar with the clitics that the treebanks add
// to it: short function words that one of them splits off a thousandth of its tokens.
func Grammar(treebanks []Treebank) clitic.Grammar {
	grammar := clitic.Literary()
	for _, t := range treebanks {
		proclitics, enclitics, tokens := t.countClitics()
		extend := func(known []string, counts map[string]int) []string {
			for _, form := range slices.Sorted(maps.Keys(counts)) {
				if counts[form] >= max(3, tokens/1000) && !slices.Contains(known, form) {
					known = append(known, form)
				}
			}
			return known
		}
		grammar.Particles, grammar.Pronouns = extend(grammar.Particles, proclitics), extend(grammar.Pronouns, enclitics)
	}
	return grammar
}

func (t Treebank) countClitics() (proclitics, enclitics map[string]int, tokens int) {
	proclitics, enclitics = map[string]int{}, map[string]int{}
	for _, sentence := range t {
		tokens += len(sentence)
		for _, token := range sentence {
			segments := token.Segments
			if clitic.IsConj(segments[0].Form) {
				segments = segments[1:]
			}
			if len(segments) < 2 {
				continue
			}
			first, last := segments[0], segments[len(segments)-1]
			if first.couldBeClitic(2) && first.Form != clitic.Article && last.POS != scheme.Pronoun {
				proclitics[first.Form]++
			}
			if last.couldBeClitic(3) && !segments[len(segments)-2].couldBeClitic(2) {
				enclitics[last.Form]++
			}
		}
	}
	return proclitics, enclitics, tokens
}

func (s Segment) couldBeClitic(maxLetters int) bool {
	switch s.POS {
	case scheme.Adposition, scheme.Particle, scheme.Auxiliary, scheme.Pronoun, scheme.Determiner:
		return arabic.IsWord(s.Form) && arabic.Len(s.Form) <= maxLetters
	default:
		return false
	}
}
