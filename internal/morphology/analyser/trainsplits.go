package analyser

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
)

// splitExample is a lesson as one model sees it.
type splitExample struct {
	*featured
	around neighbours // zero for a word given alone
	right  []bool     // of each reading
}

// featured is the readings of a type, which all its examples share.
type featured struct {
	cuts     []cut
	shapes   []shape
	features [][]linear.Feature
}

func (m *Model) feature(word string) *featured {
	e := m.evidenceOf(word, asWritten)
	defer e.release()
	f := new(featured)
	if e.settled {
		return f
	}
	for i := range e.readings {
		m.readingFeatures(&e.set, e, i)
		f.cuts, f.shapes = append(f.cuts, cutOf(&e.readings[i])), append(f.shapes, e.shape(i))
		f.features = append(f.features, slices.Clone(e.set.Features))
	}
	return f
}

// examples leaves out the lessons in which all or none of the readings are right.
func (m *Model) examples(lessons []lesson) (examples []splitExample) {
	types, cues := map[string]*featured{}, map[string]*cue{}
	for _, l := range lessons {
		word := l.words[l.at]
		if types[word] == nil {
			types[word] = m.feature(word)
		}
		example := splitExample{featured: types[word]}
		for _, c := range example.cuts {
			example.right = append(example.right, slices.Contains(l.right, c))
		}
		if !slices.Contains(example.right, true) || !slices.Contains(example.right, false) {
			continue
		}
		if len(l.words) > 1 {
			example.around = neighboursAt(len(l.words), l.at, func(j int) *cue {
				if cues[l.words[j]] == nil {
					cues[l.words[j]] = new(m.cueOf(l.words[j]))
				}
				return cues[l.words[j]]
			})
		}
		examples = append(examples, example)
	}
	return examples
}

// doubt makes the model score the readings of the words whose lessons contradict the paradigms.
func (m *Model) doubt(lessons []lesson) {
	doubts := slices.Clone(m.meta.Doubts)
	for _, l := range lessons {
		e := m.evidenceOf(l.words[l.at], asWritten)
		if e.settled && !slices.Contains(l.right, cutOf(&e.readings[e.best])) {
			doubts = append(doubts, hashtable.FingerprintOf(e.key))
		}
		e.release()
	}
	slices.Sort(doubts)
	m.meta.Doubts = slices.Compact(doubts)
}

// splitRoom is the number of weights that examples need.
func splitRoom(examples []splitExample) int { return min(12*len(examples), 1<<20) }

// generalSplits learns from the treebanks, the built-in examples, the paradigms, vowelled text and the corpus.
// Each model labels the lessons of the next.
func (t *Trainer) generalSplits(m *Model, treebanks []lesson) linear.Weights {
	written := m.writtenLessons(Examples())
	m.doubt(written)
	own := slices.Concat(treebanks, written, written)
	gold := slices.Concat(m.examples(own), m.examples(respelt(own, hastyWriter)), m.unlistedNames(t.names))
	expected := agreeingWith(own, m.expectedLessons(t.corpus))
	teacher := *m
	teacher.splits = learnSplits(gold, m.examples(expected))
	vowelled := teacher.vowelledLessons(t.vowelled)
	transplanted := agreeingWith(own, m.transplantedLessons(t.corpus))
	silver := slices.Concat(m.examples(expected), m.examples(vowelled), m.examples(transplanted))
	teacher.splits = learnSplits(gold, silver)
	selfTaught := agreeingWith(own, slices.Concat(teacher.sureLessons(t.corpus), teacher.unexpectedLessons(t.corpus)))
	t.taught = slices.Concat(own, vowelled, selfTaught)
	return learnSplits(gold, gold, silver, m.asPupil(t.sample).examples(selfTaught))
}

// learnSplits takes fewer epochs than a treebank alone needs, since its examples are many.
func learnSplits(examples ...[]splitExample) linear.Weights {
	all := slices.Concat(examples...)
	return trainSplits(linear.NewLearner(splitRoom(all), splitRate), all, splitEpochs/2)
}

func trainSplits(learner *linear.Learner, examples []splitExample, epochs int) linear.Weights {
	var candidates []linear.Candidate
	for example := range linear.Epochs(epochs, examples) {
		candidates = example.candidates(candidates)
		learner.Rank(candidates)
	}
	return learner.Weights()
}

// candidates describes each reading in its sentence, in the memory of an earlier result.
func (e *splitExample) candidates(reused []linear.Candidate) []linear.Candidate {
	candidates := slices.Grow(reused[:0], len(e.cuts))[:len(e.cuts)]
	for i := range candidates {
		set := linear.Set{Features: append(candidates[i].Features[:0], e.features[i]...)}
		if e.around.word != nil {
			e.around.addFeatures(&set, e.shapes[i])
		}
		candidates[i] = linear.Candidate{Features: set.Features, Right: e.right[i]}
	}
	return candidates
}

func errorRate(weights linear.Weights, examples []splitExample) float64 {
	var candidates []linear.Candidate
	wrong := 0
	for _, example := range examples {
		candidates = example.candidates(candidates)
		best := slices.MaxFunc(candidates, func(a, b linear.Candidate) int {
			return cmp.Compare(weights.Score(a.Features), weights.Score(b.Features))
		})
		if !best.Right {
			wrong++
		}
	}
	return float64(wrong) / float64(max(len(examples), 1))
}
