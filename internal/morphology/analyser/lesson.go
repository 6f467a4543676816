package analyser

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A lesson is a word, alone or among its neighbours, and the ways to cut it that may be right.
type lesson struct {
	words []string
	at    int
	right []cut
}

func (l lesson) withWord(word string) lesson {
	first := max(0, l.at-voiceReach)
	l.words, l.at = slices.Clone(l.words[first:min(len(l.words), l.at+voiceReach+1)]), l.at-first
	l.words[l.at] = word
	return l
}

// A cut is a reading without its letters, so it holds for the word in any spelling.
type cut struct {
	conj, negation, particle, pronoun, tail uint8 // in bytes
	question, article                       bool
	rule                                    clitic.Rule
}

func cutOf(r *clitic.Reading) cut {
	return cut{
		uint8(len(r.Conj)), uint8(len(r.Negation)), uint8(len(r.Particle)), uint8(len(r.Pronoun)), uint8(len(r.Tail)),
		r.Question, r.Article, r.Rule,
	}
}

func lessonsOf(sentences [][]labelled) (lessons []lesson) {
	for _, sentence := range sentences {
		words := make([]string, len(sentence))
		for i, token := range sentence {
			words[i] = token.surface
			l := lesson{words: words, at: i}
			for _, agreeing := range token.agreeing {
				l.right = append(l.right, cutOf(&token.readings[agreeing]))
			}
			if len(l.right) > 0 {
				lessons = append(lessons, l)
			}
		}
	}
	return lessons
}

func (m *Model) writtenLessons(examples treebank.Treebank) []lesson {
	return lessonsOf(m.appendLabelled(nil, examples, exampleConventions))
}

// agreeingWith drops the lessons that cut a word in a way in which the trusted ones never do.
func agreeingWith(trusted, lessons []lesson) []lesson {
	cuts := map[string][]cut{}
	for _, l := range trusted {
		cuts[l.words[l.at]] = append(cuts[l.words[l.at]], l.right...)
	}
	return slices.DeleteFunc(lessons, func(l lesson) bool {
		known, labelled := cuts[l.words[l.at]]
		return labelled && !slices.Contains(known, l.right[0])
	})
}

// A writer has the probabilities of the slips of informal spelling.
type writer struct{ noHamza, haForTa, maqsuraForYa, yaForMaqsura, drawnOut float64 }

var (
	hastyWriter  = writer{noHamza: .8, haForTa: .05, maqsuraForYa: .2, yaForMaqsura: .3}
	casualWriter = writer{noHamza: .7, haForTa: .45, maqsuraForYa: .2, yaForMaqsura: .2, drawnOut: .02}
)

func (w writer) spell(word string, random *rand.Rand) string {
	if !arabic.IsWord(word) {
		return word
	}
	slips := func(p float64) bool { return random.Float64() < p }
	body, last := word[:len(word)-arabic.LetterSize], arabic.Last(word, 1)
	switch {
	case last == "ة" && slips(w.haForTa):
		last = "ه"
	case last == "ي" && slips(w.maqsuraForYa):
		last = "ى"
	case last == "ى" && slips(w.yaForMaqsura):
		last = "ي"
	}
	if slips(w.noHamza) {
		body = arabic.Reduce(body)
	}
	if at := strings.LastIndexAny(body, "اوي"); at > len("وال") && at+len("هما") < len(body) && slips(w.drawnOut) {
		body = body[:at] + strings.Repeat(body[at:at+arabic.LetterSize], 2+random.IntN(2)) + body[at:]
	}
	return body + last
}

// respelt returns the lessons whose word a writer spells otherwise, in that spelling.
func respelt(lessons []lesson, w writer) (changed []lesson) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, l := range lessons {
		if word := w.spell(l.words[l.at], random); word != l.words[l.at] {
			changed = append(changed, l.withWord(word))
		}
	}
	return changed
}
