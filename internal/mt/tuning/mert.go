package tuning

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
)

const (
	randomDirections = 4    // tried in each sweep, beside the axes
	maxSweeps        = 6    // of one climb
	negligibleGain   = 0.01 // in points of the metric, for a whole sweep
	restartSpread    = 0.05 // of each weight about the start, whose weights' sizes sum to 1
	convergence      = 0.03 // the gain on the lists, in points of the metric, that is not worth another round
)

// tuneByMERT returns the round that scored best. Along a line through the weights the score changes only where one
// translation overtakes another, so each line is searched exactly.
func (r run) tuneByMERT(ctx context.Context, first Round) (best Round, err error) {
	best = first
	for round := first; round.Number < r.Rounds; {
		peak := r.pool.optimise([]decoder.Vector{round.Weights, best.Weights}, r.Restarts, r.random)
		if peak.score < round.Score+convergence {
			break
		}
		if round, err = r.next(ctx, round, peak.weights); err != nil {
			return Round{}, err
		}
		if round.Score > best.Score {
			best = round
		}
	}
	return best, nil
}

// A point is weights with the score that they get on the pool.
type point struct {
	weights decoder.Vector
	score   float64
}

// optimise climbs from each start, and from random points about the first, and returns the highest peak.
func (p *pool) optimise(starts []decoder.Vector, restarts int, random *rand.Rand) point {
	free := p.freeFeatures()
	starts = slices.Compact(starts)
	for range restarts {
		starts = append(starts, moved(normalised(starts[0]), randomDirection(free, random), restartSpread))
	}
	peaks := make([]point, len(starts))
	var climbers sync.WaitGroup
	for i, start := range starts {
		own := rand.New(rand.NewPCG(random.Uint64(), 0))
		climbers.Go(func() { peaks[i] = p.climb(normalised(start), free, own) })
	}
	climbers.Wait()
	return slices.MaxFunc(peaks, func(a, b point) int { return cmp.Compare(a.score, b.score) })
}

// freeFeatures returns the features that tell some translations apart. The lists say nothing of the others.
func (p *pool) freeFeatures() (free []int) {
	for feature := range decoder.NumFeatures {
		for i := range p.lists {
			if column := p.lists[i].Columns[feature]; slices.Min(column) != slices.Max(column) {
				free = append(free, feature)
				break
			}
		}
	}
	return free
}

// climb moves to the best place on one line after another until a sweep of lines gains nothing.
func (p *pool) climb(start decoder.Vector, free []int, random *rand.Rand) point {
	search := newLineSearch(p, start)
	for range maxSweeps {
		before := search.at.score
		for _, i := range random.Perm(len(free) + randomDirections) {
			var direction decoder.Vector
			if i < len(free) {
				direction[free[i]] = 1
			} else {
				direction = randomDirection(free, random)
			}
			search.improve(direction)
		}
		if search.at.score < before+negligibleGain {
			break
		}
	}
	return point{normalised(search.at.weights), search.at.score}
}

func randomDirection(free []int, random *rand.Rand) (direction decoder.Vector) {
	for _, feature := range free {
		direction[feature] = random.NormFloat64()
	}
	return direction
}

func moved(weights, direction decoder.Vector, step float64) decoder.Vector {
	for i := range weights {
		weights[i] += step * direction[i]
	}
	return weights
}

// normalised scales weights so that their sizes sum to 1, which changes no ranking.
func normalised(weights decoder.Vector) decoder.Vector {
	var size float64
	for _, weight := range weights {
		size += math.Abs(weight)
	}
	if size == 0 {
		return weights
	}
	return moved(decoder.Vector{}, weights, 1/size)
}
