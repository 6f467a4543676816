package rescore

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/mt/mira"
)

// fitByMIRA returns the point that batch MIRA reaches from the origin, and then those that it must not fall below.
func (s space) fitByMIRA(ctx context.Context, starts [][]float64, seed uint64) ([][]float64, error) {
	origin := make([]float64, len(s.origin))
	problem := mira.Problem{BLEU: s.judged.metric, Lists: s.lists(), Rates: slices.Repeat([]float64{1}, len(origin))}
	point, err := problem.Fit(ctx, origin, rand.New(rand.NewPCG(seed, 0)))
	return append([][]float64{point, origin}, starts...), err
}

// lists scales the matrix to a typical difference of 1 in the scores and along each axis, for any decoder.
func (s space) lists() (lists []mira.List) {
	m := s.matrix
	scale := math.Sqrt(float64(len(m.decoder))) / m.spread()
	offsets := slices.Clone(m.decoder)
	for c, column := range m.columns {
		floats.AddScaled(offsets, s.origin[c], column)
	}
	start := 0
	for sentence, end := range m.ends {
		if end == start {
			continue
		}
		list := mira.List{Offsets: scaled(offsets[start:end], scale), Stats: s.judged.stats[sentence]}
		for c, column := range m.columns {
			list.Columns = append(list.Columns, scaled(column[start:end], scale*s.units[c]))
		}
		lists, start = append(lists, list), end
	}
	return lists
}

func scaled(values []float64, factor float64) []float32 {
	result := make([]float32, len(values))
	for i, value := range values {
		result[i] = float32(value * factor)
	}
	return result
}
