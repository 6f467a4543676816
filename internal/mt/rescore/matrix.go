package rescore

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/wasl-nlp/wasl/internal/mt/nbest"
)

// A matrix has a row for each hypothesis and a column for each value of the
// features. Only differences within a list can change a choice, so every number
// is given relative to the list's first hypothesis.
type matrix struct {
	features []nbest.Feature
	columns  [][]float64
	decoder  []float64 // the decoder's score
	ends     []int     // the row after each list's last
}

func newMatrix(lists []nbest.List, features []nbest.Feature) *matrix {
	m := &matrix{features: features}
	column := func(value func(nbest.Hypothesis) float64) (values []float64) {
		for _, list := range lists {
			for _, h := range list {
				values = append(values, value(h)-value(list[0]))
			}
		}
		return values
	}
	m.decoder = column(func(h nbest.Hypothesis) float64 { return h.Score })
	for _, feature := range features {
		for i := range feature.Values {
			m.columns = append(m.columns, column(func(h nbest.Hypothesis) float64 { return h.Values(feature.Name)[i] }))
		}
	}
	rows := 0
	for _, list := range lists {
		rows += len(list)
		m.ends = append(m.ends, rows)
	}
	return m
}

// choose returns the best place in each list. It uses scores as scratch space.
func (m *matrix) choose(weights, scores []float64) []int {
	copy(scores, m.decoder)
	for c, column := range m.columns {
		if weights[c] != 0 {
			floats.AddScaled(scores, weights[c], column)
		}
	}
	choices := make([]int, len(m.ends))
	start := 0
	for sentence, end := range m.ends {
		if end > start {
			choices[sentence] = floats.MaxIdx(scores[start:end])
		}
		start = end
	}
	return choices
}

// spread is the length of the column of the decoder's scores, or if those never vary, of a column of ones.
func (m *matrix) spread() float64 {
	return cmp.Or(floats.Norm(m.decoder, 2), math.Sqrt(float64(len(m.decoder))))
}

// units returns, for each column, the weight at which it matters as much as
// the decoder's score. That is zero for a column that never varies.
func (m *matrix) units() []float64 {
	spread := m.spread()
	units := make([]float64, len(m.columns))
	for c, column := range m.columns {
		if norm := floats.Norm(column, 2); norm > 0 {
			units[c] = spread / norm
		}
	}
	return units
}

// decoderWeights recovers, by least squares, the weights with which the decoder
// summed the columns.
func (m *matrix) decoderWeights() ([]float64, error) {
	const ridge = 1e-9 // columns may be constant, or depend on each other
	n := len(m.columns)
	gram, moments := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for a, column := range m.columns {
		for b := range a {
			gram.SetSym(a, b, floats.Dot(column, m.columns[b]))
		}
		gram.SetSym(a, a, floats.Dot(column, column)*(1+ridge)+ridge)
		moments.SetVec(a, floats.Dot(column, m.decoder))
	}
	var factors mat.Cholesky
	var weights mat.VecDense
	if !factors.Factorize(gram) || factors.SolveVecTo(&weights, moments) != nil {
		return nil, errors.New("the lists are too few or too alike to tell which weights the decoder used")
	}
	return weights.RawVector().Data, nil
}

// named splits a weight for each column by feature. The parts share its memory.
func (m *matrix) named(weights []float64) Weights {
	named := Weights{}
	for _, feature := range m.features {
		named[feature.Name], weights = weights[:len(feature.Values)], weights[len(feature.Values):]
	}
	return named
}
