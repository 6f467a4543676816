// Package tuning finds a decoder's weights.
//
// It alternates between decoding the tuning set into n-best lists and fitting the weights to all lists so far, by
// batch MIRA or by minimum error rate training (Och, 2003).
package tuning

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
)

// A Tuner is a way to fit weights to n-best lists. The empty one is MIRA.
type Tuner string

// The tuners.
const (
	// MIRA is batch MIRA, whose result depends little on the seed.
	MIRA Tuner = "mira"
	// MERT searches for the highest BLEU directly, as the papers do.
	MERT Tuner = "mert"
)

// Validate refuses an unknown tuner.
func (t Tuner) Validate() error {
	if t != "" && t != MIRA && t != MERT {
		return fmt.Errorf("the tuner is %q; give %s or %s", t, MIRA, MERT)
	}
	return nil
}

// Options say how the weights are tuned, and for how long.
type Options struct {
	Tuner Tuner `yaml:"tuner"`
	// Rounds is the most times that the weights are fitted and the tuning set decoded again.
	Rounds int `yaml:"rounds"`
	// NBest is the length of each round's lists.
	NBest int `yaml:"nbest"`
	// Restarts is the number of random points that each round of MERT also climbs from.
	Restarts int    `yaml:"restarts"`
	Seed     uint64 `yaml:"seed"`
}

// DefaultOptions returns the options that Wasl tunes with.
func DefaultOptions() Options {
	return Options{Tuner: MIRA, Rounds: 8, NBest: 100, Restarts: 3, Seed: 1}
}

// Validate says what is wrong with the options.
func (o Options) Validate() error {
	if o.Rounds < 0 || o.Restarts < 0 || o.NBest < 2 {
		return fmt.Errorf("tuning has %d rounds, %d restarts and lists of %d; want at least 0, 0 and 2",
			o.Rounds, o.Restarts, o.NBest)
	}
	return o.Tuner.Validate()
}

// listLength is that of a round's lists. Nothing is fitted to those of the last round.
func (o Options) listLength(round int) int {
	if round == o.Rounds {
		return 1
	}
	return o.NBest
}

// A Task is a tuning set and the system to be tuned on it.
type Task struct {
	BLEU *metrics.Metric
	// Judges has one judge for each sentence.
	Judges []metrics.Judge
	// Translator returns a function that gives a sentence's n best translations under the weights.
	// That function is called from many goroutines.
	Translator func(weights decoder.Vector) func(sentence, n int) []decoder.Translation
	// Report, if set, is told of each round.
	Report func(Round)
}

// A Round is what decoding the tuning set with some weights gave. Round 0 has the starting weights.
type Round struct {
	Number      int
	Weights     decoder.Vector
	Score       float64
	LengthRatio float64 // of the translations to the references
	Candidates  int     // in the lists of all rounds so far
}

// Tune tunes once for each of several seeds, counting up from that of the options, and returns the round that each
// run ends with. None is worse on the tuning set than the start. The runs share round 0, which no seed affects.
func Tune(ctx context.Context, task Task, start decoder.Vector, options Options, runs int) ([]Round, error) {
	shared := newPool(task)
	first, err := shared.decode(ctx, 0, start, options.listLength(0))
	if err != nil {
		return nil, err
	}
	results := make([]Round, runs)
	for i := range results {
		r := run{options, shared.clone(), rand.New(rand.NewPCG(options.Seed+uint64(i), 0))}
		tune := r.tuneByMIRA
		if options.Tuner == MERT {
			tune = r.tuneByMERT
		}
		if results[i], err = tune(ctx, first); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// A run is the tuning with one seed.
type run struct {
	Options
	pool   *pool
	random *rand.Rand
}

// next decodes the round after the given one.
func (r run) next(ctx context.Context, last Round, weights decoder.Vector) (Round, error) {
	return r.pool.decode(ctx, last.Number+1, weights, r.listLength(last.Number+1))
}
