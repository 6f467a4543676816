package decoder

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A tail is a path from a hypothesis to the end of the sentence.
type tail struct {
	from   int32 // the hypothesis
	choice int32 // the first on the path
	rest   int32 // the tail after that choice, or none for the empty tail
	score  float64
	text   uint64 // a hash of the target words, whatever phrases they came in
}

// best returns the n best different translations in the lattice. It grows paths backwards from the
// last hypothesis by A*; each hypothesis's own score makes the estimate exact. Of the tails that
// spell the same words from one hypothesis only the best matters, and only its n best are needed.
func (s *search) best(n int) (translations []Translation) {
	type spelling struct {
		from int32
		text uint64
	}
	var (
		open   queue[tail]
		closed []tail
		seen   = map[spelling]bool{}
		visits = make([]int32, len(s.hypotheses))
	)
	open.push(0, tail{from: int32(len(s.hypotheses) - 1), rest: none})
	for len(open) > 0 && len(translations) < n {
		t := open.pop()
		if int(visits[t.from]) == n || seen[spelling{t.from, t.text}] {
			continue
		}
		visits[t.from]++
		seen[spelling{t.from, t.text}] = true
		closed = append(closed, t)
		if t.from == 0 {
			translations = append(translations, s.translation(closed, t))
		}
		for i := s.hypotheses[t.from].arcs; i != none; i = s.arcs[i].sibling {
			a := &s.arcs[i]
			longer := tail{
				a.from, a.choice, int32(len(closed) - 1), t.score + a.gain,
				prepend(s.chart.choices[a.choice].option.Target, t.text),
			}
			open.push(s.hypotheses[a.from].score+longer.score, longer)
		}
	}
	return translations
}

// prepend extends an FNV hash, which runs from the text's end to its start, by a phrase.
func prepend(target string, hash uint64) uint64 {
	const prime = 0x100000001b3
	if target != "" {
		hash = (hash ^ ' ') * prime
	}
	for i := len(target) - 1; i >= 0; i-- {
		hash = (hash ^ uint64(target[i])) * prime
	}
	return hash
}

// translation spells a whole path and adds up its features.
func (s *search) translation(tails []tail, t tail) Translation {
	var (
		text     strings.Builder
		features Vector
		last     = &s.chart.choices[0]
		history  = sentenceStart
		logProb  float64
	)
	for ; t.rest != none; t = tails[t.rest] {
		next := &s.chart.choices[t.choice]
		if text.Len() > 0 && len(next.words) > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(next.option.Target)
		addStep(&features, last, next)
		logProb, history = s.lm.score(history, next.words...)
		features[LanguageModel] += logProb
		last = next
	}
	logProb, _ = s.lm.score(history, ngram.End)
	features[LanguageModel] += logProb
	return Translation{Text: text.String(), Features: features, Score: s.weights.Dot(&features)}
}

// addStep adds the features, but for the language model's, of choosing next after last.
func addStep(features *Vector, last, next *choice) {
	own := &next.option.features
	for i := Distortion; i < NumFeatures; i++ {
		features[i] += own[i]
	}
	orientation, jump := next.span.placeAfter(last.span)
	features[Distortion] -= float64(jump)
	features[PreviousOrientation+int(orientation)] += own[PreviousOrientation+int(orientation)]
	if last.option != nil {
		features[NextOrientation+int(orientation)] += last.option.features[NextOrientation+int(orientation)]
	}
}
