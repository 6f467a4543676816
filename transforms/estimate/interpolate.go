package estimate

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// globals is what the partitions of the model have in common.
type globals struct {
	Model  *kneserney.Model
	Meta   ngram.Meta
	Result Result // so far

	binary lazyLayout
}

// discountedTree is one task of the interpolation.
type discountedTree struct {
	Globals broadcast[globals]
	Index   int
	Streams []string
}

// findDiscounts is the one barrier that the mathematics asks for.
var findDiscounts = stage.Gather("find discounts", func(ctx context.Context, job stage.Job, p Params, trees []tree) ([]discountedTree, error) {
	type outcome struct {
		Globals broadcast[globals]
		Spent   []string
	}
	done, err := stage.Once(ctx, job, "discounts", func(dir string) (outcome, error) {
		plan, err := trees[0].Plan.get(ctx)
		if err != nil {
			return outcome{}, err
		}
		shared, err := newBroadcast(ctx, store.Join(dir, "globals"), newGlobals(p, plan, trees))
		return outcome{shared, append(disposable(plan.Counts.Runs), trees[0].Plan.Path)}, err
	})
	if err != nil {
		return nil, err
	}
	tasks := make([]discountedTree, len(trees))
	for i, t := range trees {
		tasks[i] = discountedTree{done.Globals, t.Index, t.Streams}
	}
	return tasks, removeAll(ctx, done.Spent)
})

func newGlobals(p Params, plan *plan, trees []tree) *globals {
	censuses := make([]kneserney.Census, len(trees))
	for i, t := range trees {
		censuses[i] = t.Census
	}
	g := &globals{
		Model:  kneserney.NewModel(p.settings(), plan.Counts.Words, plan.Bounds, censuses),
		Meta:   ngram.Meta{Scheme: plan.Counts.Description.Scheme, Norm: plan.Counts.Description.Norm},
		Result: plan.Result,
	}
	var fallbacks []string
	for i, order := range g.Model.Orders {
		g.Result.Discounts = append(g.Result.Discounts, order.Discounts)
		if order.WhyFallback != "" {
			fallbacks = append(fallbacks, fmt.Sprintf("%d-grams (%s)", i+1, order.WhyFallback))
		}
	}
	if len(fallbacks) > 0 {
		g.Result.Warnings = append(g.Result.Warnings, fmt.Sprintf(
			"fallback discounts %v are used for the %s: the corpus is very small or repeats itself; add text or remove duplicate lines",
			kneserney.Fallback, strings.Join(fallbacks, ", ")))
	}
	return g
}

// scattering is a partition's back-offs, and its probabilities on their way to
// the partitions of their last words.
type scattering struct {
	Globals                 broadcast[globals]
	Index                   int
	Backoffs, Probabilities string // paths
	Deliveries              []kneserney.Delivery
}

var interpolate = stage.Map("interpolate", func(ctx context.Context, job stage.Job, p Params, t discountedTree) (scattering, error) {
	done, err := stage.Once(ctx, job, fmt.Sprint("interpolate-", t.Index), func(dir string) (scattering, error) {
		g, err := t.Globals.get(ctx)
		if err != nil {
			return scattering{}, err
		}
		in := newInputs(ctx, 256<<10)
		defer in.close()
		streams := make([]*recordio.Reader, len(t.Streams))
		for i, path := range t.Streams {
			streams[i] = in.whole(path)
		}
		s := scattering{Globals: t.Globals, Index: t.Index, Backoffs: store.Join(dir, "backoffs"), Probabilities: store.Join(dir, "probabilities")}
		err = writeAll(ctx, []string{s.Backoffs, s.Probabilities}, func(files []io.Writer) (err error) {
			s.Deliveries, err = g.Model.Interpolate(streams, files[0], files[1], int(min(p.memory()/8, 64<<20)))
			return err
		})
		return s, err
	})
	if err != nil {
		return done, err
	}
	return done, removeAll(ctx, t.Streams)
})
