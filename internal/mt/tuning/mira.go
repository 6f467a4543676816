package tuning

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/mira"
)

// settled is the share of new translations in the pool below which another round would fit much the same lists.
const settled = 0.01

// tuneByMIRA keeps luck out in three ways. Each fit begins at the starting weights, so that errors do not build up.
// The weights are the mean of the fits from the second on. And the last round stands, not the best.
func (r run) tuneByMIRA(ctx context.Context, first Round) (Round, error) {
	// The penalty of unknown words stays fixed, as in Moses: its large values would take up every step.
	rates := slices.Repeat([]float64{1}, decoder.NumFeatures)
	rates[decoder.UnknownWords] = 0

	round := first
	for round.Number < r.Rounds {
		problem := mira.Problem{BLEU: r.pool.BLEU, Lists: r.pool.lists, Rates: rates}
		fit, err := problem.Fit(ctx, first.Weights[:], r.random)
		if err != nil {
			return Round{}, err
		}
		mean, before := round.Weights, round.Candidates
		floats.Sub(fit, mean[:])
		floats.AddScaled(mean[:], shareOfFit(round.Number), fit)
		if round, err = r.next(ctx, round, mean); err != nil {
			return Round{}, err
		}
		if float64(round.Candidates-before) < settled*float64(round.Candidates) {
			break
		}
	}
	if round.Score < first.Score {
		return first, nil
	}
	return round, nil
}

// shareOfFit says how far the weights move towards the fit to a round's lists. The first fit knows only the start's
// lists and often overshoots, so they go half of the way.
func shareOfFit(round int) float64 {
	if round == 0 {
		return 0.5
	}
	return 1 / float64(round)
}
