package analyser

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Only a sentence tells كتاب+ي from the adjective كتابي, or ضرب+نا from the verb ضربنا, and treebanks have few such
// sentences. But a corpus shows where each kind stands, in the words that can be only one: حياتي, دولي, قلنا. So a
// doubtful word is put in such a word's place, and labelled as that word is.

// A habitat is what the words that stand in like places have in common.
type habitat struct {
	role           role
	conj, particle bool
}

// A lookalike is a word that ends in ي or نا, with the readings that the paradigms find likely.
type lookalike struct {
	cuts     []cut
	habitats []habitat
	counts   []float64 // expected, and summed over the readings so far
	seen     int
}

func (m *Model) lookalikeOf(word string) *lookalike {
	l := new(lookalike)
	if !isAnalysable(word) || !strings.HasSuffix(word, "ي") && !strings.HasSuffix(word, "نا") {
		return l
	}
	e := m.evidenceOf(word, asWritten)
	defer e.release()
	const likely = 5 * wordstats.Octave
	sum := 0.0
	for i, sense := range e.expected {
		if sense.Class.Kind() == paradigm.BoundDual {
			sense.Level += 2 * wordstats.Octave // the possessive takes most of a dual's count
		}
		r := &e.readings[i]
		if e.isAccountedFor() && sense.Level > e.top()-likely {
			sum += sense.Level.Count()
			l.cuts, l.counts = append(l.cuts, cutOf(r)), append(l.counts, sum)
			l.habitats = append(l.habitats, habitat{roleOf(r, sense.Class.Kind()), r.Conj != "", r.Particle != ""})
		}
	}
	return l
}

// transplantedLessons gives each doubtful word its readings in the proportion that the paradigms expect.
func (m *Model) transplantedLessons(corpus *wordstats.Corpus) (lessons []lesson) {
	const linesOneIn, mostOfOneWord = 4, 40
	places, lookalikes := map[habitat][]lesson{}, make([]*lookalike, len(corpus.Types))
	var doubtful []uint32
	for line := range corpus.Sample(0, linesOneIn) {
		words := make([]string, len(line))
		for i, id := range line {
			words[i] = corpus.Types[id]
			if lookalikes[id] == nil {
				lookalikes[id] = m.lookalikeOf(words[i])
			}
			l := lookalikes[id]
			l.seen++
			if len(l.cuts) == 1 && l.seen <= mostOfOneWord {
				places[l.habitats[0]] = append(places[l.habitats[0]], lesson{words: words, at: i})
			}
			if len(l.cuts) > 1 && l.seen <= mostOfOneWord {
				doubtful = append(doubtful, id)
			}
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, id := range doubtful {
		l := lookalikes[id]
		drawn, _ := slices.BinarySearch(l.counts, random.Float64()*l.counts[len(l.counts)-1])
		if !slices.ContainsFunc(l.habitats, func(h habitat) bool { return len(places[h]) == 0 }) {
			like := places[l.habitats[drawn]]
			place := like[random.IntN(len(like))].withWord(corpus.Types[id])
			place.right = l.cuts[drawn : drawn+1]
			lessons = append(lessons, place)
		}
	}
	return lessons
}
