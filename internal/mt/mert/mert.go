// Package mert tunes a decoder's weights by minimum error rate training (Och, 2003).
//
// It alternates between decoding the tuning set into n-best lists and finding the weights under
// which all lists so far score best. Along a line through the weights the score changes only where
// one translation overtakes another, so each line is searched exactly.
package mert

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
)

// Options say how long tuning goes on.
type Options struct {
	// Rounds is the most times that the weights are optimised and the tuning set decoded again.
	Rounds int `yaml:"rounds"`
	// NBest is the length of each round's lists.
	NBest int `yaml:"nbest"`
	// Restarts is the number of random points that each round also climbs from.
	Restarts int    `yaml:"restarts"`
	Seed     uint64 `yaml:"seed"`
}

// DefaultOptions returns the options that Wasl tunes with.
func DefaultOptions() Options { return Options{Rounds: 8, NBest: 100, Restarts: 3, Seed: 1} }

// Validate says what is wrong with the options.
func (o Options) Validate() error {
	if o.Rounds < 0 || o.Restarts < 0 || o.NBest < 2 {
		return fmt.Errorf("tuning has %d rounds, %d restarts and lists of %d; want at least 0, 0 and 2",
			o.Rounds, o.Restarts, o.NBest)
	}
	return nil
}

// A Task is a tuning set and the system to be tuned on it.
type Task struct {
	// Metric is one for which higher is better.
	Metric *metrics.Metric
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
	Number     int
	Weights    decoder.Vector
	Score      float64
	Candidates int // in the lists of all rounds so far
}

// convergence is the gain on the lists, in points of the metric, that is not worth another round.
const convergence = 0.03

// Tune returns the round that scored best, so never one worse on the tuning set than the start.
func Tune(ctx context.Context, task Task, start decoder.Vector, options Options) (Round, error) {
	pool := newPool(task.Metric, len(task.Judges))
	random := rand.New(rand.NewPCG(options.Seed, 0))
	best, weights := Round{Score: math.Inf(-1)}, start
	for number := 0; ; number++ {
		n := options.NBest
		if number == options.Rounds {
			n = 1 // nothing is optimised on the last lists
		}
		score, err := pool.grow(ctx, task, weights, n)
		if err != nil {
			return Round{}, err
		}
		round := Round{number, weights, score, pool.size()}
		if task.Report != nil {
			task.Report(round)
		}
		if score > best.Score {
			best = round
		}
		if number == options.Rounds {
			return best, nil
		}
		peak := pool.optimise([]decoder.Vector{weights, best.Weights}, options.Restarts, random)
		if peak.score < score+convergence {
			return best, nil
		}
		weights = peak.weights
	}
}

// A pool holds the translations of all rounds.
type pool struct {
	metric *metrics.Metric
	lists  []list
}

// A list holds one sentence's translations, with a column of values for each feature.
type list struct {
	columns [decoder.NumFeatures][]float32
	stats   []metrics.Stats
	judged  map[string]metrics.Stats
	seen    map[derivation]bool
}

type derivation struct {
	text     string
	features [decoder.NumFeatures]float32
}

func newPool(metric *metrics.Metric, sentences int) *pool {
	p := &pool{metric: metric, lists: make([]list, sentences)}
	for i := range p.lists {
		p.lists[i] = list{judged: map[string]metrics.Stats{}, seen: map[derivation]bool{}}
	}
	return p
}

func (p *pool) size() (n int) {
	for i := range p.lists {
		n += len(p.lists[i].stats)
	}
	return n
}

// grow decodes every sentence, adds what is new and returns the score of the decoder's choices.
func (p *pool) grow(ctx context.Context, task Task, weights decoder.Vector, n int) (float64, error) {
	translate := task.Translator(weights)
	chosen := make([]metrics.Stats, len(p.lists))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range p.lists {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			translations := translate(i, n)
			for _, t := range translations {
				p.lists[i].add(t, task.Judges[i])
			}
			chosen[i] = p.lists[i].judged[translations[0].Text]
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return 0, err
	}
	return p.metric.Score(metrics.Sum(chosen)), nil
}

func (l *list) add(t decoder.Translation, judge metrics.Judge) {
	d := derivation{text: t.Text}
	for i, value := range t.Features {
		d.features[i] = float32(value)
	}
	if l.seen[d] {
		return
	}
	l.seen[d] = true
	stats, known := l.judged[t.Text]
	if !known {
		stats = judge(t.Text)
		l.judged[t.Text] = stats
	}
	l.stats = append(l.stats, stats)
	for i, value := range d.features {
		l.columns[i] = append(l.columns[i], value)
	}
}

// project writes each translation's weighted sum of features to dst.
func (l *list) project(dst []float32, weights *decoder.Vector) []float32 {
	dst = slices.Grow(dst[:0], len(l.stats))[:len(l.stats)]
	clear(dst)
	for feature, weight := range weights {
		if weight == 0 {
			continue
		}
		w, column := float32(weight), l.columns[feature][:len(dst)]
		for i, value := range column {
			dst[i] += w * value
		}
	}
	return dst
}
