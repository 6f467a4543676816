package detok

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A guesser ranks the forms of a word that the table lacks, by what the table knows of the same base
// with other clitics, and of other bases with the same ending.
//
// It sees a base's spelling as a body, all but its last letter, and a tail, which replaces that letter.
// The tail depends on the pronoun. The body changes only when reduced tokens are enriched.
type guesser struct {
	scheme  scheme.Scheme
	norm    arabic.Norm
	rules   bool // whether bases are restored
	joint   bool
	speller Speller
	bodies  map[string]votes
	tails   map[site]votes // by whole base
	endings map[site]votes // by its last letters
}

// A site is letters together with the kind of pronoun that follows them.
type site struct {
	letters string
	before  pronounKind
}

type pronounKind uint8

const (
	noPronoun pronounKind = iota
	yaPronoun             // swallows a final ya, and seats every hamza alike
	otherPronoun
)

func (p pieces) pronounKind() pronounKind {
	switch p.pronoun {
	case "":
		return noPronoun
	case "ي":
		return yaPronoun
	}
	return otherPronoun
}

const (
	// doubtfulLetters are the last letters whose tail no rule can be sure of.
	doubtfulLetters = "ءأاىيم"
	// leastShare is the least probability of a guess that is worth the language model's time.
	leastShare = 0.05
)

// endings returns the sites to consult for a base that the table lacks, each refining the one before.
// Without a pronoun there are none: the analyser's guess from the whole word is better.
func (p pieces) endings() []site {
	if p.pronoun == "" {
		return nil
	}
	return []site{{arabic.Last(p.base, 2), p.pronounKind()}, {arabic.Last(p.base, 3), p.pronounKind()}}
}

func newGuesser(o *Options) *guesser {
	g := &guesser{
		scheme: o.Scheme, norm: o.Norm, rules: o.restoresBases(), joint: o.Enrichment == Joint, speller: o.Speller,
		bodies: map[string]votes{}, tails: map[site]votes{}, endings: map[site]votes{},
	}
	for _, e := range o.Entries {
		if !g.joint && (!g.rules || !strings.Contains(e.Segmented, " +")) {
			continue
		}
		if o.reducedOutput() {
			e.Surface = arabic.Reduce(e.Surface)
		}
		if w, rest := nextWord(g.scheme, e.Segmented); rest == "" {
			g.learn(g.bare(piecesOf(g.scheme, w)), e)
		}
	}
	return g
}

// bare takes off an article that the scheme left on, so that a base shares evidence with itself.
func (g *guesser) bare(p pieces) pieces {
	if g.joint && g.rules && !g.scheme.Article && p.startsWithArticle(g.scheme, p.base) {
		p.prefix, p.base = p.prefix+article, p.base[len(article):]
	}
	return p
}

// doubts reports which parts of the base may be written in more than one way.
func (g *guesser) doubts(p pieces) (body, tail bool) {
	last := arabic.Last(p.base, 1)
	if !arabic.IsWord(last) {
		return false, false
	}
	body = g.joint && strings.Contains(p.base[:len(p.base)-len(last)], "ا")
	tail = g.joint && (last == "ا" || last == "ي") ||
		g.rules && p.pronoun != "" && strings.Contains(doubtfulLetters, last)
	return body, tail
}

func (g *guesser) learn(p pieces, e Entry) {
	doubtsBody, doubtsTail := g.doubts(p)
	if !doubtsBody && !doubtsTail {
		return
	}
	body, tail, ok := g.cut(p, e.Surface)
	if !ok {
		return
	}
	// An unseen word is a rare one, so frequent words get only a little more say.
	weight := float32(math.Sqrt(float64(e.Count)))
	if doubtsBody {
		g.bodies[p.base] = g.bodies[p.base].add(body, weight)
	}
	if doubtsTail {
		whole := site{p.base, p.pronounKind()}
		g.tails[whole] = g.tails[whole].add(tail, weight)
		for _, ending := range p.endings() {
			g.endings[ending] = g.endings[ending].add(tail, 1)
		}
	}
}

// cut finds how a surface spells the body and the tail of a base.
func (g *guesser) cut(p pieces, surface string) (body, tail string, ok bool) {
	start := len(g.around(p, p.base)) - len(p.pronoun) - len(p.base)
	end := start + len(p.base) - arabic.LetterSize
	host, ok := strings.CutSuffix(surface, p.pronoun)
	if !ok || start < 0 || end > len(host) || len(host)-end > 2*arabic.LetterSize {
		return "", "", false
	}
	body, want := host[start:end], p.base[:end-start]
	return body, host[end:], body == want || g.joint && arabic.Reduce(body) == want
}

func (g *guesser) around(p pieces, stem string) string {
	if g.rules {
		return p.around(g.scheme, stem)
	}
	return p.prefix + stem + p.pronoun
}

// forms returns the likely forms of a word, best first, or none if the rules leave no doubt.
func (g *guesser) forms(p pieces) []form {
	p = g.bare(p)
	if g.joint && g.rules && strings.HasSuffix(p.prefix, future) && strings.HasPrefix(p.base, "ا") {
		return g.firstPersonForms(p)
	}
	doubtsBody, doubtsTail := g.doubts(p)
	if !doubtsBody && !doubtsTail {
		return nil
	}
	body, tail := g.firstGuess(p)
	bodies, tails := votes{{body, 1}}, votes{{tail, 1}}
	if doubtsBody {
		bodies = bodies.refine(g.bodies[p.base])
	}
	if doubtsTail {
		for _, ending := range p.endings() {
			tails = tails.refine(g.endings[ending])
		}
		tails = tails.refine(g.tails[site{p.base, p.pronounKind()}])
	}
	var forms []form
	for _, b := range bodies {
		for _, t := range tails {
			if share := float64(b.weight * t.weight); share >= leastShare {
				forms = append(forms, form{surface: g.around(p, b.spelling+t.spelling), logProb: logRatio(share, 1)})
			}
		}
	}
	slices.SortStableFunc(forms, func(a, b form) int { return cmp.Compare(b.logProb, a.logProb) })
	return forms
}

// firstPersonForms spells س+ اشتري after سيشتري. The table knows the reduced base itself as a past tense, اشترى.
func (g *guesser) firstPersonForms(p pieces) []form {
	p.base = "ي" + p.base[arabic.LetterSize:]
	forms := g.forms(p)
	if len(forms) == 0 {
		forms = []form{{surface: p.joined(g.scheme, g.norm)}}
	}
	for i := range forms {
		forms[i].surface = p.prefix + "أ" + strings.TrimPrefix(forms[i].surface, p.prefix+"ي")
	}
	return forms
}

// firstGuess is the spelling of the rules, enriched by the analyser if need be.
func (g *guesser) firstGuess(p pieces) (body, tail string) {
	bound := p.base
	if g.rules {
		bound = boundForm(p.base, p.pronoun, g.norm)
	}
	if g.joint && g.speller != nil {
		if body, tail, ok := g.cut(p, string(g.speller.Enrich(nil, []byte(g.around(p, bound))))); ok {
			return body, tail
		}
	}
	body = p.base[:len(p.base)-arabic.LetterSize]
	return body, strings.TrimPrefix(bound, body)
}

// votes weigh the spellings of one part of a base.
type votes []vote

type vote struct {
	spelling string
	weight   float32
}

func (v votes) add(spelling string, weight float32) votes {
	for i := range v {
		if v[i].spelling == spelling {
			v[i].weight += weight
			return v
		}
	}
	return append(v, vote{spelling, weight})
}

// priorWeight is what the coarser evidence is worth, in words seen once.
const priorWeight = 0.5

// refine updates a distribution with closer evidence, in place.
func (v votes) refine(evidence votes) votes {
	total := float32(priorWeight)
	for _, e := range evidence {
		total += e.weight
	}
	for i := range v {
		v[i].weight *= priorWeight / total
	}
	for _, e := range evidence {
		v = v.add(e.spelling, e.weight/total)
	}
	return v
}
