package rescore

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/wasl-nlp/wasl/internal/mt/nbest"
)

// Tuning says which weights are tuned, and how.
type Tuning struct {
	// Ignore names added features that get no weight.
	Ignore []string
	// Cancel names features of the decoder that are to have no say any more,
	// such as the language model that an added one replaces.
	Cancel []string
	// Seed places the starting simplices.
	Seed uint64
}

const (
	// BLEU is piecewise constant in the weights, and a simplex stalls where it is flat. So
	// there are several searches, and each opens a new simplex where it stalled.
	searches = 4
	// patience is how many steps in a row may gain nothing, for each weight.
	patience = 5
)

// simplexSizes fall because a tuned decoder stands on a narrow peak, beside which only small steps gain.
var simplexSizes = []float64{1, 0.3, 0.1, 0.03}

// Tune returns the weights that score highest on the lists. With nothing
// cancelled, they do at least as well there as the decoder's ranking.
func (j *Judged) Tune(ctx context.Context, t Tuning) (Weights, error) {
	features := slices.DeleteFunc(sharedFeatures(j.Lists), func(f nbest.Feature) bool {
		return slices.Contains(t.Ignore, f.Name)
	})
	m := newMatrix(j.Lists, features)
	s := space{judged: j, matrix: m, origin: make([]float64, len(m.columns)), units: m.units()}
	if err := s.cancel(t.Cancel); err != nil {
		return nil, err
	}

	points, scores := make([][]float64, searches), make([]float64, searches)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range searches {
		group.Go(func() (err error) {
			points[i], scores[i], err = s.search(ctx, rand.New(rand.NewPCG(t.Seed, uint64(i))))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return m.named(s.weights(points[floats.MaxIdx(scores)])), nil
}

// A space is where the simplex moves. A point stands for origin + units × point,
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

// search returns the best point that it finds from the origin, and its score.
func (s space) search(ctx context.Context, random *rand.Rand) ([]float64, float64, error) {
	scratch := make([]float64, len(s.matrix.decoder))
	loss := func(point []float64) float64 {
		return -s.judged.Score(s.matrix.choose(s.weights(point), scratch))
	}
	problem := optimize.Problem{
		Func:   loss,
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	best := make([]float64, len(s.origin))
	if len(best) == 0 {
		return best, -loss(best), nil
	}
	for _, size := range simplexSizes {
		settings := &optimize.Settings{
			Converger: &optimize.FunctionConverge{Absolute: 1e-4, Iterations: patience * len(best)},
		}
		result, err := optimize.Minimize(problem, best, settings, simplexAt(best, size, loss, random))
		if err != nil {
			return nil, 0, err
		}
		if result.F < loss(best) {
			best = result.X
		}
	}
	return best, -loss(best), nil
}

// simplexAt has the corner, and a vertex at a random distance along each axis.
func simplexAt(corner []float64, size float64, loss func([]float64) float64, random *rand.Rand) *optimize.NelderMead {
	simplex := &optimize.NelderMead{InitialVertices: [][]float64{slices.Clone(corner)}}
	for axis := range corner {
		vertex := slices.Clone(corner)
		vertex[axis] += size * random.NormFloat64()
		simplex.InitialVertices = append(simplex.InitialVertices, vertex)
	}
	for _, vertex := range simplex.InitialVertices {
		simplex.InitialValues = append(simplex.InitialValues, loss(vertex))
	}
	return simplex
}
