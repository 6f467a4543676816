package align

import (
	"math"
	"slices"
)

const (
	nullPrior = 0.15 // the chance that a word translates nothing
	tension   = 4    // how fast the diagonal prior falls; fast_align's starting value
)

// A trellis is one direction's view of a pair: a row for each generated word and a column for each
// given word that may have produced it.
type trellis struct {
	given, generated int
	emission         []float32 // t(generated | given)
	posterior        []float32
	unlinked         []float32 // t(generated | null) before inference, and its posterior after
	jumpCounts       [jumpClasses]float32
	markov           markovScratch
}

func (t *trellis) reset(given, generated int) {
	t.given, t.generated = given, generated
	t.emission = resize(t.emission, given*generated)
	t.posterior = resize(t.posterior, given*generated)
	t.unlinked = resize(t.unlinked, generated)
	clear(t.jumpCounts[:])
}

func resize(s []float32, n int) []float32 { return slices.Grow(s[:0], n)[:n] }

func (t *trellis) emissions(j int) []float32 { return t.emission[j*t.given:][:t.given] }

func (t *trellis) posteriors(j int) []float32 { return t.posterior[j*t.given:][:t.given] }

// best returns the likeliest origin of generated word j, unless that is the null word.
func (t *trellis) best(j int) (int, bool) {
	row := t.posteriors(j)
	belief := slices.Max(row)
	return slices.Index(row, belief), belief > t.unlinked[j]
}

// inferDiagonal finds the posteriors under the prior exp(-tension * |i/given - j/generated|).
func (t *trellis) inferDiagonal() {
	step := float32(math.Exp(-tension / float64(t.given)))
	for j := range t.generated {
		row := t.posteriors(j)
		centre := (2*j + 1) * t.given / (2 * t.generated)
		var priors, total float32
		for i, prior := centre, float32(1); i < len(row); i, prior = i+1, prior*step {
			row[i] = prior
		}
		for i, prior := centre-1, step; i >= 0; i, prior = i-1, prior*step {
			row[i] = prior
		}
		for i, emission := range t.emissions(j) {
			priors += row[i]
			row[i] *= emission
			total += row[i]
		}
		null := t.unlinked[j] * priors * nullPrior / (1 - nullPrior)
		scale(row, 1/(total+null))
		t.unlinked[j] = null / (total + null)
	}
}

func scale(row []float32, factor float32) {
	for i := range row {
		row[i] *= factor
	}
}
