package rescore

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/optimize"
)

const (
	// BLEU is piecewise constant in the weights, and a simplex stalls where it is flat. So
	// there are several searches, and each opens a new simplex where it stalled.
	searches = 4
	// patience is how many steps in a row may gain nothing, for each weight.
	patience = 5
)

// simplexSizes fall because a tuned decoder stands on a narrow peak, beside which only small steps gain.
var simplexSizes = []float64{1, 0.3, 0.1, 0.03}

// fitBySimplex returns the points that several searches reach: some from the origin, and one from each start.
func (s space) fitBySimplex(ctx context.Context, starts [][]float64, seed uint64) ([][]float64, error) {
	points := slices.Concat(slices.Repeat([][]float64{make([]float64, len(s.origin))}, searches), starts)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, start := range points {
		group.Go(func() (err error) {
			points[i], err = s.search(ctx, start, rand.New(rand.NewPCG(seed, uint64(i))))
			return err
		})
	}
	return points, group.Wait()
}

// search returns the best point that it finds from a start.
func (s space) search(ctx context.Context, start []float64, random *rand.Rand) ([]float64, error) {
	scratch := make([]float64, len(s.matrix.decoder))
	loss := func(point []float64) float64 { return -s.score(point, scratch) }
	problem := optimize.Problem{
		Func:   loss,
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	best := start
	if len(best) == 0 {
		return best, nil
	}
	for _, size := range simplexSizes {
		settings := &optimize.Settings{
			Converger: &optimize.FunctionConverge{Absolute: 1e-4, Iterations: patience * len(best)},
		}
		result, err := optimize.Minimize(problem, best, settings, simplexAt(best, size, loss, random))
		if err != nil {
			return nil, err
		}
		if result.F < loss(best) {
			best = result.X
		}
	}
	return best, nil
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
