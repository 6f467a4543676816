package paradigm

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const (
	rounds = 12
	// A lexeme may claim a word's first occurrence, and claimLimit times the occurrences that it leads one to expect.
	// The rest belong to something unlisted, which keeps لندن from making ندن a common verb.
	claimLimit = 12
	// selfSupport is how much of a lexeme's claim to a word counts towards its next claim to the same word. The rest
	// must come from its other words, or the rare verb ربك would take all of رب+ك.
	selfSupport = 0.1
	// habitCap is the most occurrences of one word that teach the habits, which are needed for the rare words.
	habitCap = 100

	unseenCount    = 0.4   // of a lexeme that the corpus lacks
	inheritedShare = 0.003 // of its parent's count, for a dual or a plural that the corpus lacks

	// The share of the prior in the habits. It is large for dialects, since their only corpus is not conversation.
	standardTrust, spokenTrust = 0.02, 0.7
)

// Estimate is a List whose lexemes have counts, with the habits of its classes.
type Estimate struct {
	lexemes []*lexeme
	habits  *habits
}

// An explanation is one way in which a lexeme can give a word.
type explanation struct {
	lexeme  int32
	share   float32
	claim   float32 // in the last round
	class   Class
	choices choices
}

type explained struct {
	count        float64
	explanations []explanation
}

func (w *explained) claimOf(lexeme int32) (sum float64) {
	for _, x := range w.explanations {
		if x.lexeme == lexeme {
			sum += float64(x.claim)
		}
	}
	return sum
}

// Estimate fits the list to a corpus's word counts by expectation maximisation. It uses the list up.
func (l *List) Estimate(grammar *clitic.Grammar, counts map[string]float64) *Estimate {
	spoken, trust := grammar.IsSpoken(), standardTrust
	if spoken {
		trust = spokenTrust
	}
	prior := priorHabits(spoken)
	e := &Estimate{lexemes: l.lexemes, habits: prior}
	for _, x := range e.lexemes {
		x.normalise()
		x.count = 1
	}
	words := e.explain(grammar, counts)
	for round := range rounds {
		claims, seen := e.claim(words, round >= 2)
		e.habits = mix(prior, seen, trust)
		for i, x := range e.lexemes { // parents come first
			x.count, x.possessed = claims[i].count+unseenCount, claims[i].possessed
			if x.parent != nil {
				x.count = claims[i].count + float64(inheritedShare*x.parent.count)
			}
			x.usual = float64(x.count * e.habits.pronounShare(x.forms))
			if strings.HasSuffix(x.head, "ات") {
				x.possessed = min(x.possessed, x.usual) // or the plural حيات would take حياة's pronouns
			}
		}
	}
	return e
}

// A tally is a lexeme's occurrences.
type tally struct {
	count     float64
	possessed float64 // those with a pronoun
	usual     float64 // how many would have one by the habits alone
}

// affinity is how much likelier the lexeme is to take a pronoun than the rest of its class.
func (t tally) affinity() float64 {
	const smoothing, most = 2, 15
	return min(max((t.possessed+smoothing)/(t.usual+smoothing), 1.0/most), most)
}

// less returns the tally without some of its occurrences.
func (t tally) less(count float64, possessed bool) tally {
	rest := max(t.count-count, 0)
	t.usual *= rest / max(t.count, math.SmallestNonzeroFloat64)
	t.count = rest
	if possessed {
		t.possessed = max(t.possessed-count, 0)
	}
	return t
}

// expects returns how often the lexeme should give a word, which has a pronoun or not.
func (t tally) expects(probability float64, possessed bool) float64 {
	if possessed {
		probability *= t.affinity()
	}
	return float64(t.count * probability)
}

func (x *lexeme) normalise() {
	sum := 0.0
	for _, f := range x.forms {
		sum += f.share
	}
	for i := range x.forms {
		x.forms[i].share /= sum
	}
}

// explain finds the explanations of each word that has any.
func (e *Estimate) explain(grammar *clitic.Grammar, counts map[string]float64) (words []explained) {
	type place struct{ lexeme, form int32 }
	places := map[uint64][]place{}
	for i, x := range e.lexemes {
		for j, f := range x.forms {
			key := arabic.Key(f.spelling)
			places[key] = append(places[key], place{int32(i), int32(j)})
		}
	}
	var readings []clitic.Reading
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		if !arabic.IsWord(word) {
			continue
		}
		var found []explanation
		readings = grammar.AppendReadings(readings[:0], word)
		for i := range readings {
			for _, lookup := range appendLookups(nil, &readings[i]) {
				for _, p := range places[lookup.key] {
					f := &e.lexemes[p.lexeme].forms[p.form]
					c := lookup.choicesFor(spellingOf(f.spelling))
					if e.habits.probability(f.class, c) > 0 {
						found = append(found, explanation{p.lexeme, float32(f.share), 0, f.class, c})
					}
				}
			}
		}
		if found != nil {
			words = append(words, explained{counts[word], found})
		}
	}
	return words
}

// claim shares each word's occurrences among its explanations, and sums them by lexeme and by choice.
func (e *Estimate) claim(words []explained, limited bool) (claims []tally, seen *habits) {
	claims, seen = make([]tally, len(e.lexemes)), new(habits)
	tallies := make([]tally, len(e.lexemes))
	for i, x := range e.lexemes {
		tallies[i] = x.tally
	}
	var supports []float64
	for _, word := range words {
		supports = supports[:0]
		var expected, support float64
		for _, x := range word.explanations {
			t, possessed := tallies[x.lexeme], x.choices.hasPronoun()
			p := float64(x.share) * e.habits.probability(x.class, x.choices)
			expected += t.expects(p, possessed)
			if x.class.Kind() < Preposition { // a function word needs no support
				t = t.less(float64((1-selfSupport)*word.claimOf(x.lexeme)), possessed)
			}
			supports = append(supports, t.expects(p, possessed))
			support += supports[len(supports)-1]
		}
		claimed := word.count
		if limited {
			claimed = min(claimed, 1+float64(claimLimit*expected))
		}
		for i := range word.explanations {
			x, share := &word.explanations[i], supports[i]/max(support, math.SmallestNonzeroFloat64)
			x.claim = float32(share * claimed)
			claims[x.lexeme].count += float64(x.claim)
			if x.choices.hasPronoun() {
				claims[x.lexeme].possessed += float64(x.claim)
			}
			for facet, choice := range x.choices {
				seen[x.class][facet][choice] += float64(share * min(claimed, habitCap))
			}
		}
	}
	return claims, seen
}

// mix returns the habits that were seen, with a share of the prior ones.
func mix(prior, seen *habits, trust float64) *habits {
	seen.normalise()
	for class := range seen {
		for facet := range seen[class] {
			for choice, p := range prior[class][facet] {
				seen[class][facet][choice] = float64(trust*p) + float64((1-trust)*seen[class][facet][choice])
			}
		}
	}
	seen.normalise()
	return seen
}
