// Package prune makes a back-off model smaller by dropping the n-grams whose loss
// adds least to its relative entropy from the whole model (Stolcke, 1998).
//
// Stolcke weighs each n-gram by the probability of its history, which he takes
// from the lower orders, and leaves the remaining probabilities as they are. Both
// suit Katz's models and not Kneser-Ney's, whose lower orders are made only for
// what the higher ones leave over (Chelba et al., 2010). This package therefore
//
//   - finds how often each n-gram occurs in the text that the model itself would
//     generate, from the stationary distribution of its histories (rates.go);
//   - drops n-grams in a few rounds, keeping the context and the suffix of all that stay (losses.go);
//   - and after each round fits the remaining probabilities to those rates, so that
//     a lower order takes over what the dropped n-grams predicted (refit.go).
package prune

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Options say how far to prune. Exactly one is set.
type Options struct {
	// Size is the most n-grams that may stay, of all orders together.
	Size int64
	// Threshold drops each n-gram whose loss raises perplexity by less than this share, as in SRILM.
	Threshold float64
}

// Validate refuses options that no model could be pruned with.
func (o Options) Validate() error {
	if o.Size < 0 || !(o.Threshold >= 0 && o.Threshold < 1) || (o.Size > 0) == (o.Threshold > 0) {
		return errors.New("give either a size above 0, or a threshold between 0 and 1 such as 1e-8")
	}
	return nil
}

// rounds lets the losses follow what has been dropped already.
const rounds = 4

// Prune returns the smaller model, in memory, or the model itself if that is small
// enough. Every word keeps its unigram.
func Prune(ctx context.Context, model *ngram.Model, options Options) (*ngram.Model, error) {
	if err := errors.Join(options.Validate(), model.Verify()); err != nil {
		return nil, err
	}
	if options.Size > 0 && options.Size < model.Count(1) {
		return nil, fmt.Errorf("%s has %d unigrams, which all stay: give a size of at least that, "+
			"or estimate the model with --vocabulary-size", model.Name(), model.Count(1))
	}
	var size int64
	for _, count := range model.Counts() {
		size += count
	}
	if size <= max(options.Size, model.Count(1)) {
		return model, nil
	}
	tables, err := ngram.Tables(model, model.Order())
	if err != nil {
		return nil, err
	}
	t := newTrie(tables)
	if err := t.findRates(ctx); err != nil {
		return nil, err
	}
	for left := rounds; left > 0 && ctx.Err() == nil; left-- {
		t.dropRound(options, left)
		t.refit(ctx, left == 1)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return ngram.FromTables(model.Name(), model.Meta(), model.Words(), t.tables())
}

// dropRound goes its share of the way to the target, with so many rounds left.
func (t trie) dropRound(options Options, left int) {
	losses := t.losses()
	if options.Size == 0 {
		least := float32(math.Log1p(options.Threshold) / math.Pow(2, float64(left-1)))
		t.keep(func(order, index int) bool { return losses[order-1][index] >= least })
		return
	}
	all := slices.Concat(losses[1:]...)
	now, goal := float64(len(all)), float64(options.Size)-float64(len(t[0]))
	if goal >= now {
		return
	}
	staying := int(goal)
	if left > 1 {
		staying = int(max(goal, 1) * math.Pow(now/max(goal, 1), float64(left-1)/float64(left)))
	}
	// Among equal losses, shorter n-grams are asked first, so none stays without its parts.
	greatestDropped, tiesKept := cutAt(all, min(staying, len(all)-1))
	t.keep(func(order, index int) bool {
		loss := losses[order-1][index]
		if loss == greatestDropped {
			tiesKept--
			return tiesKept >= 0
		}
		return loss > greatestDropped
	})
}

// cutAt returns the greatest of the losses that do not fit among so many, and how many equal to it do.
// The losses are not negative, so their bits sort as they do, and two passes of counting find the place.
func cutAt(losses []float32, staying int) (greatestDropped float32, tiesKept int) {
	const halfBits = 16
	var prefix uint32
	for _, shift := range []int{halfBits, 0} {
		counts := make([]int, 1<<halfBits)
		for _, loss := range losses {
			if bits := math.Float32bits(loss); shift > 0 || bits>>halfBits == prefix>>halfBits {
				counts[uint16(bits>>shift)]++
			}
		}
		half := len(counts) - 1
		for ; counts[half] <= staying; half-- {
			staying -= counts[half]
		}
		prefix |= uint32(half) << shift
	}
	return math.Float32frombits(prefix), staying
}
