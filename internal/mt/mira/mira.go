// Package mira fits a linear ranking of n-best lists to a metric by batch MIRA (Cherry and Foster, 2012).
//
// For one sentence after another it finds the hope, a translation that is good and ranked high, and the fear, one that
// is bad and ranked high, and moves the weights a little to part them. The result is the mean of the weights along the
// way. So it cannot settle on a narrow peak of the metric, as a direct search does, and the seed matters little.
package mira

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
)

// Many small steps make the order of the sentences matter less than Cherry and Foster's steps of 0.01 do.
const (
	maxStep     = 0.001
	updates     = 60_000 // so that a small set moves the weights as far as a large one
	leastEpochs = 10
)

// A List holds the translations of one sentence, of which there is at least one.
type List struct {
	// Columns has, for each feature, the value of each translation.
	Columns [][]float32
	// Offsets, unless nil, are the part of each translation's score that no weight changes.
	Offsets []float32
	Stats   []metrics.Stats
}

// Project writes each translation's score under the weights to dst.
func (l *List) Project(dst []float32, weights []float64) []float32 {
	dst = slices.Grow(dst[:0], len(l.Stats))[:len(l.Stats)]
	clear(dst)
	copy(dst, l.Offsets)
	addWeighted(dst, l.Columns, weights)
	return dst
}

func addWeighted(dst []float32, columns [][]float32, weights []float64) {
	for i, column := range columns {
		gonum.Implementation{}.Saxpy(len(dst), float32(weights[i]), column, 1, dst, 1)
	}
}

// Best returns the statistics of the translation with the highest of the scores.
func (l *List) Best(scores []float32) metrics.Stats {
	best, highest := 0, scores[0]
	for i, score := range scores {
		if score > highest {
			best, highest = i, score
		}
	}
	return l.Stats[best]
}

// A Problem is lists to be ranked for BLEU.
type Problem struct {
	BLEU  *metrics.Metric
	Lists []List
	// Rates say how readily each weight moves. One with rate 0 stays as it is.
	Rates []float64
}

// Fit returns the weights that it reaches from start. Only the order of the sentences is random.
func (p Problem) Fit(ctx context.Context, start []float64, random *rand.Rand) ([]float64, error) {
	if len(p.Lists) == 0 {
		return slices.Clone(start), nil
	}
	l := newLearner(p, start)
	sum := make([]float64, len(start))
	epochs := max(leastEpochs, updates/len(p.Lists))
	for range epochs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, sentence := range random.Perm(len(p.Lists)) {
			l.learn(sentence)
			floats.Add(sum, l.weights)
		}
	}
	floats.Scale(1/float64(epochs*len(p.Lists)), sum)
	return sum, nil
}

type learner struct {
	Problem
	weights     []float64
	chosen      []metrics.Stats // each sentence's best translation when it was last visited
	corpus      metrics.Stats   // their sum
	statColumns [][][]float32   // by sentence, statistic and translation
	words       float64         // in the references

	scores, gains     []float32
	slopes, direction []float64
}

func newLearner(p Problem, start []float64) *learner {
	l := &learner{Problem: p, weights: slices.Clone(start), direction: make([]float64, len(start))}
	for i := range p.Lists {
		l.scores = p.Lists[i].Project(l.scores, start)
		l.chosen = append(l.chosen, p.Lists[i].Best(l.scores))
		l.statColumns = append(l.statColumns, columnsOf(p.Lists[i].Stats))
	}
	l.corpus = metrics.Sum(l.chosen)
	floats.AddConst(1, l.corpus) // without a match of each length, BLEU would be flat
	l.words, l.slopes = metrics.BLEUReferenceLength(l.corpus), make([]float64, len(l.corpus))
	return l
}

// columnsOf gives each statistic relative to the first translation's, which spares the precision of their sums.
func columnsOf(rows []metrics.Stats) [][]float32 {
	columns := make([][]float32, len(rows[0]))
	for i := range columns {
		columns[i] = make([]float32, len(rows))
		for place, row := range rows {
			columns[i][place] = float32(row[i] - rows[0][i])
		}
	}
	return columns
}

// learn makes the update for one sentence.
func (l *learner) learn(sentence int) {
	list := &l.Lists[sentence]
	l.scores = list.Project(l.scores, l.weights)
	l.corpus.Sub(l.chosen[sentence])
	l.chosen[sentence] = list.Best(l.scores)
	l.corpus.Add(l.chosen[sentence])
	l.measureSlopes()
	l.gains = append(l.gains[:0], make([]float32, len(l.scores))...)
	addWeighted(l.gains, l.statColumns[sentence], l.slopes)

	hope, fear := hopeAndFear(l.scores, l.gains)
	loss := float64((l.gains[hope] - l.gains[fear]) - (l.scores[hope] - l.scores[fear]))
	var squaredLength float64
	for feature, column := range list.Columns {
		difference := float64(column[hope] - column[fear])
		l.direction[feature] = l.Rates[feature] * difference
		squaredLength += l.direction[feature] * difference
	}
	if loss > 0 && squaredLength > 0 {
		floats.AddScaled(l.weights, min(maxStep, loss/squaredLength), l.direction)
	}
}

// measureSlopes finds what one more of each statistic adds to the BLEU of the whole set, so that a translation is
// judged by its effect on that. The unit is words, which keeps the gains of large and small sets alike.
func (l *learner) measureSlopes() {
	here := l.BLEU.Score(l.corpus)
	for i := range l.corpus {
		l.corpus[i]++
		l.slopes[i] = (l.BLEU.Score(l.corpus) - here) / 100 * l.words
		l.corpus[i]--
	}
}

func hopeAndFear(scores, gains []float32) (hope, fear int) {
	mostHoped, mostFeared := scores[0]+gains[0], scores[0]-gains[0]
	for i, gain := range gains {
		if hoped := scores[i] + gain; hoped > mostHoped {
			hope, mostHoped = i, hoped
		}
		if feared := scores[i] - gain; feared > mostFeared {
			fear, mostFeared = i, feared
		}
	}
	return hope, fear
}
