package rescore

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
)

// Tuning says which weights are tuned, and how.
type Tuning struct {
	// Ignore names added features that get no weight.
	Ignore []string
	// Cancel names features of the decoder that are to have no say any more,
	// such as the language model that an added one replaces.
	Cancel []string
	// Starts are weights that were tuned with some of the same features.
	Starts []Weights
	// Tuner is MIRA, or MERT for a downhill simplex.
	Tuner tuning.Tuner
	Seed  uint64
}

// Tune returns weights that score high on the lists: at least as high as any start, and with nothing cancelled as the
// decoder's ranking.
func (j *Judged) Tune(ctx context.Context, t Tuning) (Weights, error) {
	features := slices.DeleteFunc(sharedFeatures(j.Lists), func(f nbest.Feature) bool {
		return slices.Contains(t.Ignore, f.Name)
	})
	m := newMatrix(j.Lists, features)
	s := space{judged: j, matrix: m, origin: make([]float64, len(m.columns)), units: m.units()}
	if err := s.cancel(t.Cancel); err != nil {
		return nil, err
	}

	var starts [][]float64
	for _, start := range t.Starts {
		starts = append(starts, s.pointOf(start))
	}
	fit := s.fitByMIRA
	if t.Tuner == tuning.MERT {
		fit = s.fitBySimplex
	}
	points, err := fit(ctx, starts, t.Seed)
	if err != nil {
		return nil, err
	}
	return m.named(s.weights(s.highest(points))), nil
}

// A space is where a tuner moves. A point stands for origin + units × point,
// so that a step along any axis changes about as many choices.
type space struct {
	judged        *Judged
	matrix        *matrix
	origin, units []float64
}

// cancel fixes the weights of the named features at the opposite of the decoder's.
func (s space) cancel(names []string) error {
	origin, units := s.matrix.named(s.origin), s.matrix.named(s.units)
	for _, name := range names {
		if origin[name] == nil {
			return fmt.Errorf("the lists have no feature %q to replace; they have %q",
				name, nbest.Names(s.matrix.features))
		}
		weights, err := s.matrix.decoderWeights()
		if err != nil {
			return err
		}
		floats.ScaleTo(origin[name], -1, s.matrix.named(weights)[name])
		clear(units[name])
	}
	return nil
}

func (s space) weights(point []float64) []float64 {
	weights := floats.MulTo(make([]float64, len(point)), point, s.units)
	floats.Add(weights, s.origin)
	return weights
}

// pointOf is the inverse of weights. A feature that w lacks has the weight 0.
func (s space) pointOf(w Weights) []float64 {
	point := make([]float64, len(s.origin))
	for name, values := range s.matrix.named(point) {
		copy(values, w[name])
	}
	for i, unit := range s.units {
		if unit == 0 {
			point[i] = 0
		} else {
			point[i] = (point[i] - s.origin[i]) / unit
		}
	}
	return point
}

func (s space) score(point, scratch []float64) float64 {
	return s.judged.Score(s.matrix.choose(s.weights(point), scratch))
}

// highest returns the first of the points that score best.
func (s space) highest(points [][]float64) []float64 {
	scratch, scores := make([]float64, len(s.matrix.decoder)), make([]float64, len(points))
	for i, point := range points {
		scores[i] = s.score(point, scratch)
	}
	return points[floats.MaxIdx(scores)]
}
