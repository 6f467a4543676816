package enrich

import (
	"math"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// guess is the probability of each form at each site of a word, going by its letters alone.
type guess struct {
	sites []site
	forms [maxAlifs + 1][len(alifs)]float32
}

func (m *Model) guess(reduced string, sites []site, a *Analysis) guess {
	g := guess{sites: sites}
	set := linear.Set{Features: make([]linear.Feature, 0, 40)}
	for i, s := range sites {
		letterFeatures(&set, reduced, s, a)
		scores := g.forms[i][:s.forms()]
		m.Letters.AddTo(scores, set.Features)
		linear.Softmax(scores)
	}
	return g
}

func (g *guess) best() variant {
	var v variant
	for i, s := range g.sites {
		v |= variant(linear.Best(g.forms[i][:s.forms()])) << s.shift
	}
	return v
}

// bestWithHamza is the best variant that does not leave the word's alif number n bare.
func (g *guess) bestWithHamza(n int) variant {
	return g.best().withAlif(n, hamzaAbove+linear.Best(g.forms[n][hamzaAbove:]))
}

func (g *guess) probability(v variant) float64 {
	// No pattern predicts the spelling of names and loans, so every form keeps some probability.
	// At this floor, letters alone never change the hamza of a careful writer.
	const floor = 0.015
	p := 1.0
	for i, s := range g.sites {
		p *= math.Max(float64(g.forms[i][s.form(v)]), floor)
	}
	return p
}

// letterFeatures describes a site by the letters around it and by the word's
// base, which lets a rare word be spelt like others of its base.
func letterFeatures(set *linear.Set, word string, s site, a *Analysis) {
	r := &a.Reading
	before, after := word[:s.offset], word[s.offset+arabic.LetterSize:]
	inBase := s.offset - (len(word) - len(r.Host)) // negative in the article
	place := uint64(min(max(inBase, -2), 6) + 2)
	stem := inflect.LightStem(r.Base)
	front := linear.Pair(arabic.Key(r.Particle), linear.Bit(r.Article))

	set.Reset(linear.Bit(s.isYa()))
	set.Add(place, front)
	set.Add(linear.Pair(place, uint64(len(r.Base))), linear.Bit(r.Pronoun != ""))
	set.Add(uint64(inBase), arabic.Key(r.Base))
	set.Add(linear.Pair(uint64(inBase), front), arabic.Key(r.Base))
	set.Add(uint64(inBase), arabic.Key(stem))
	set.Add(uint64(inBase), arabic.Template(r.Base))
	set.Add(linear.Pair(uint64(inBase), linear.Bit(r.Article || r.Particle == "ب")), arabic.Template(stem))
	set.Add(arabic.Key(before), arabic.Key(arabic.First(after, 1)))
	for n := 1; n <= 4; n++ {
		left, right := arabic.Key(arabic.Last(before, n)), arabic.Key(arabic.First(after, n))
		set.Add(linear.Bit(inBase == 0), left)
		set.Add(linear.Bit(inBase == 0), right)
		if n < 3 {
			set.Add(left, right)
		}
	}
	set.Add(arabic.Key(arabic.Last(before, 1)), arabic.Key(arabic.First(after, 3)))
	if !a.HasLists {
		return
	}
	// A name after a proclitic is spelt as it is alone, even if the reading misses the proclitic.
	set.Add(linear.Bit(couldBeProclitics(before)), arabic.Key(after))
	set.Add(linear.Bit(couldBeProclitics(before)), arabic.Key(arabic.First(after, 5)))
	addListedFeatures(set, s, a.Listed)
}

func couldBeProclitics(letters string) bool {
	letters = strings.TrimSuffix(letters, clitic.Article)
	return arabic.Len(letters) <= 2 && strings.Trim(letters, "وفبلك") == ""
}
