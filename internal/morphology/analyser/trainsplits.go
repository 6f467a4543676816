package analyser

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/linear"
)

// splitExample is a token whose readings are not all right.
type splitExample struct {
	*labelled
	around   neighbours         // zero for a word given alone
	features [][]linear.Feature // of each reading, shared by the tokens of a type
}

func (m *Model) splitExamples(sentences [][]labelled) (examples []splitExample) {
	features := map[string][][]linear.Feature{}
	for _, sentence := range sentences {
		for i := range sentence {
			l := &sentence[i]
			if len(l.agreeing) == 0 || len(l.agreeing) == len(l.readings) {
				continue
			}
			if features[l.surface] == nil {
				features[l.surface] = m.allFeatures(l)
			}
			around := neighboursAt(len(sentence), i, func(j int) *cue { return &sentence[j].cue })
			if len(sentence) == 1 {
				around = neighbours{}
			}
			examples = append(examples, splitExample{l, around, features[l.surface]})
		}
	}
	return examples
}

func (m *Model) allFeatures(l *labelled) [][]linear.Feature {
	e := m.evidenceOf(l.surface)
	features := make([][]linear.Feature, len(l.readings))
	var set linear.Set
	for i := range l.readings {
		m.readingFeatures(&set, &e, &l.readings[i])
		features[i] = slices.Clone(set.Features)
	}
	return features
}

// splitRoom is the number of weights that examples need.
func splitRoom(examples []splitExample) int { return min(12*len(examples), 1<<19) }

// generalSplits learns from the treebanks, the built-in examples and the corpus.
func (t *Trainer) generalSplits(m *Model, own []splitExample) linear.Weights {
	written := m.splitExamples(m.appendLabelled(nil, Examples(), exampleConventions))
	gold := slices.Concat(own, written, written)
	teacher := *m
	teacher.splits = trainSplits(linear.NewLearner(splitRoom(gold), splitRate), gold, splitEpochs)
	all := slices.Concat(gold, gold, teacher.selfTaught(t.corpus, t.sample))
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
	candidates := slices.Grow(reused[:0], len(e.readings))[:len(e.readings)]
	for i := range candidates {
		set := linear.Set{Features: append(candidates[i].Features[:0], e.features[i]...)}
		if e.around.word != nil {
			e.around.addFeatures(&set, shapeOf(&e.readings[i]))
		}
		candidates[i] = linear.Candidate{Features: set.Features, Right: slices.Contains(e.agreeing, i)}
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
