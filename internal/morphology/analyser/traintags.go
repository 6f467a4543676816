package analyser

import (
	"cmp"
	"maps"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

type tagExample struct {
	tagCue
	features []linear.Feature
	pos      scheme.POS
}

func (m *Model) tagExamples(sentences [][]labelled) (lines [][]tagExample, tokens int) {
	type key struct {
		surface, base string
		shape         shape
	}
	known := map[key]tagExample{}
	for _, sentence := range sentences {
		line := make([]tagExample, len(sentence))
		for i, l := range sentence {
			k := key{l.surface, l.reading.Base, shapeOf(&l.reading)}
			if _, seen := known[k]; !seen {
				var set linear.Set
				cue := m.tagFeatures(&set, l.surface, &l.reading)
				known[k] = tagExample{tagCue: cue, features: set.Features}
			}
			line[i] = known[k]
			line[i].pos = l.gold.Head().POS
		}
		lines, tokens = append(lines, line), tokens+len(line)
	}
	return lines, tokens
}

// trainTags feeds the tagger its own earlier guesses, as it will meet them in use.
func (m *Model) trainTags(sentences [][]labelled) linear.Weights {
	lines, tokens := m.tagExamples(sentences)
	learner := linear.NewLearner(min(24*tokens, 1<<22), tagRate)
	var set linear.Set
	for line := range linear.Epochs(tagEpochs, lines) {
		at := func(i int) *tagCue {
			if i < 0 || i >= len(line) {
				return &edgeTagCue
			}
			return &line[i].tagCue
		}
		var history [2]scheme.POS
		for i, example := range line {
			if example.pos == 0 {
				continue
			}
			set.Features = append(set.Features[:0], example.features...)
			addTagContext(&set, at, i, history)
			guess := learner.Classify(set.Features, tagCount, int(example.pos)-1, 1)
			history = [2]scheme.POS{history[1], scheme.POS(guess + 1)}
		}
	}
	return learner.Weights()
}

// votes finds the commonest value of each key; the earliest to get there wins a tie.
type votes[K, V comparable] struct {
	counts  map[vote[K, V]]int
	winners map[K]V
}

type vote[K, V comparable] struct {
	key   K
	value V
}

func newVotes[K, V comparable]() votes[K, V] { return votes[K, V]{map[vote[K, V]]int{}, map[K]V{}} }

func (v votes[K, V]) add(key K, value V) {
	v.counts[vote[K, V]{key, value}]++
	if winner, voted := v.winners[key]; !voted || v.counts[vote[K, V]{key, value}] > v.counts[vote[K, V]{key, winner}] {
		v.winners[key] = value
	}
}

func cliticTags(sentences [][]labelled) map[string]scheme.POS {
	tags := newVotes[string, scheme.POS]()
	for _, l := range slices.Concat(sentences...) {
		if conj := l.gold.Conj; conj.POS != 0 {
			tags.add(cliticContext(conj.Form, l.gold.Base.POS), conj.POS)
		}
		if particle := l.gold.Particle; particle.POS != 0 {
			tags.add(cliticContext(particle.Form, l.gold.Base.POS), particle.POS)
		}
	}
	return tags.winners
}

// findExceptions records the treebanks' lemma, gender and number of each form
// where they differ from the rules'.
func (m *Model) findExceptions(sentences [][]labelled) inflect.Exceptions {
	labels := newVotes[inflect.Form, inflect.Inflection]()
	byRule := map[inflect.Form]inflect.Inflection{}
	for _, l := range slices.Concat(sentences...) {
		gold := l.gold.Base
		if len(l.agreeing) == 0 || !arabic.IsWord(gold.Lemma) || gold.POS == scheme.ProperNoun && gold.Gender == 0 {
			continue
		}
		form := inflect.FormOf(l.reading.Base, gold.POS)
		rule := m.inflect(&l.reading, gold.POS)
		if arabic.Reduce(gold.Lemma) == arabic.Reduce(rule.Lemma) || gold.POS == scheme.ProperNoun {
			gold.Lemma = rule.Lemma // treebanks are less careful with hamza than their text is
		}
		byRule[form] = inflect.Inflection{Lemma: rule.Lemma, Gender: rule.Gender, Number: rule.Number}
		labels.add(form, inflect.Inflection{
			Lemma: gold.Lemma, Gender: cmp.Or(gold.Gender, rule.Gender), Number: cmp.Or(gold.Number, rule.Number),
		})
	}
	maps.DeleteFunc(labels.winners, func(form inflect.Form, in inflect.Inflection) bool { return in == byRule[form] })
	return labels.winners
}
