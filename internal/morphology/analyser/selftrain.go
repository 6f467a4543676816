package analyser

import (
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Treebanks are small, so most lessons are made from text that nobody has labelled.
const (
	sampleOneIn = 10
	sureMargin  = 3 // in nats
	maxLessons  = 80000
)

// expectedLessons returns words of the corpus that the paradigms leave no doubt about.
func (m *Model) expectedLessons(corpus *wordstats.Corpus) (lessons []lesson) {
	stride := 1 + len(corpus.Types)/maxLessons
	for id := 0; id < len(corpus.Types); id += stride {
		if word := corpus.Types[id]; isAnalysable(word) {
			e := m.evidenceOf(word, asWritten)
			if best, sure := e.clearlyExpected(); sure {
				lessons = append(lessons, lesson{words: []string{word}, right: []cut{cutOf(&e.readings[best])}})
			}
			e.release()
		}
	}
	return lessons
}

// unlistedNames shows names as those look that no list has: whole, or after a clitic.
func (m *Model) unlistedNames(names []string) []splitExample {
	const hidden = math.MaxUint8
	unlisting := *m
	unlisting.paradigms = m.paradigms.Lowered(func(c paradigm.Class) paradigm.Level {
		return hidden * paradigm.Level(linear.Bit(c.Kind() == paradigm.Name))
	})
	var lessons []lesson
	for i, name := range names {
		lessons = append(lessons, lesson{words: []string{name}, right: []cut{{}}})
		switch i % 8 {
		case 0:
			lessons = append(lessons, lesson{words: []string{"و" + name}, right: []cut{{conj: arabic.LetterSize}}})
		case 4:
			lessons = append(lessons, lesson{words: []string{"ل" + name}, right: []cut{{particle: arabic.LetterSize}}})
		}
	}
	return unlisting.examples(lessons)
}

// vowelledLessons labels the words of some lines with the help of their vowels, and then drops those. Of n
// equal words it takes the square root of n.
func (m *Model) vowelledLessons(lines []string) (lessons []lesson) {
	type labels struct {
		right []cut
		seen  int
	}
	known := map[string]*labels{}
	for number, line := range lines {
		words := arabic.Tokens(line)
		if number%2 == 0 { // old books often have no punctuation
			words = slices.DeleteFunc(words, arabic.IsPunctuation)
		}
		for i, token := range words {
			words[i] = plain(token)
			if !isAnalysable(words[i]) {
				continue
			}
			if known[token] == nil {
				known[token] = &labels{right: m.likelyCuts(token)}
			}
			known[token].seen++
			if root := int(math.Sqrt(float64(known[token].seen))); root*root == known[token].seen {
				lessons = append(lessons, lesson{words, i, known[token].right})
			}
		}
	}
	return lessons
}

// likelyCuts returns the best cut of a token, those that are not far behind, and the one that the paradigms expect.
func (m *Model) likelyCuts(token string) (cuts []cut) {
	e := m.evidenceOf(token, asWritten)
	defer e.release()
	scores := m.rank(e)
	top := scores[linear.Best(scores)]
	for i, score := range scores {
		if score > top-sureMargin || i == e.best && e.isAccountedFor() {
			cuts = append(cuts, cutOf(&e.readings[i]))
		}
	}
	return cuts
}

// sureLessons labels words in a part of the corpus that the sample does not have.
func (m *Model) sureLessons(corpus *wordstats.Corpus) (lessons []lesson) {
	seen := make([]bool, len(corpus.Types))
	parts := sampleOneIn * (1 + len(corpus.Types)/(5*maxLessons))
	for line := range corpus.Sample(1, parts) {
		words := make([]string, len(line))
		for i, id := range line {
			words[i] = corpus.Types[id]
			if seen[id] || !isAnalysable(words[i]) {
				continue
			}
			seen[id] = true
			if cuts := m.likelyCuts(words[i]); len(cuts) == 1 {
				lessons = append(lessons, lesson{words, i, cuts})
			}
		}
	}
	return lessons
}

// unexpectedLessons labels the words that the paradigms do not account for, which are mostly names.
func (m *Model) unexpectedLessons(corpus *wordstats.Corpus) (lessons []lesson) {
	for id, word := range corpus.Types {
		if corpus.Counts[id] < 2 || !isAnalysable(word) {
			continue
		}
		e := m.evidenceOf(word, asWritten)
		doubtful := len(e.readings) > 1 && e.top() < wellExpected
		e.release()
		if !doubtful {
			continue
		}
		if cuts := m.likelyCuts(word); len(cuts) == 1 {
			lessons = append(lessons, lesson{words: []string{word}, right: cuts})
		}
	}
	return lessons
}

// asPupil returns the model as it would be with only a sample of its corpus. Most errors fall on words that the
// corpus has seldom seen, but one that is rare in the sample is often plain enough in the whole. So the final model
// learns to find the whole corpus's labels from the sample's statistics.
func (m *Model) asPupil(sample wordstats.Table) *Model {
	pupil := *m
	pupil.stats = sample
	pupil.paradigms = m.paradigms.Lowered(func(paradigm.Class) paradigm.Level {
		return paradigm.Level(wordstats.LevelOf(sampleOneIn) - wordstats.LevelOf(1))
	})
	return &pupil
}
