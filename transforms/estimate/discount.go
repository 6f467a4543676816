package estimate

import (
	"context"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// globals is what the partitions of the model have in common.
type globals struct {
	Model         *kneserney.Model
	Meta          ngram.Meta
	Probabilities exchange.Route
	Result        Result // so far

	binary lazyLayout
}

type (
	globalsRef = stage.Stored[*globals]
	census     = exchange.Term[kneserney.Census]
)

var addCensuses = exchange.NewSum("add censuses",
	func(_ context.Context, _ stage.Job, _ int, parts []kneserney.Census) (kneserney.Census, error) {
		return kneserney.AddCensuses(parts), nil
	})

// findDiscounts is the one barrier that the mathematics asks for.
var findDiscounts = stage.Gather("find discounts", makeGlobals)

func makeGlobals(
	ctx context.Context, job stage.Job, p Params, items []stage.With[census, planRef],
) ([]globalsRef, error) {
	planned := items[0].Side[0]
	ref, err := stage.Once(ctx, job, "discounts", func(dir string) (globalsRef, error) {
		plan, err := planned.Shared(ctx)
		if err != nil {
			return globalsRef{}, err
		}
		options, err := p.readOptions(ctx)
		if err != nil {
			return globalsRef{}, err
		}
		censuses := make([]kneserney.Census, len(items))
		for i, item := range items {
			censuses[i] = item.Item.Value
		}
		model := kneserney.NewModel(options, plan.Words, plan.Parts, censuses)
		return stage.Broadcast(ctx, store.Join(dir, "globals"), newGlobals(job, plan, model))
	})
	if err != nil {
		return nil, err
	}
	return []globalsRef{ref}, store.Remove(ctx, planned.Path)
}

// readOptions returns the options with the words of WordsFile.
func (p Params) readOptions(ctx context.Context) (kneserney.Options, error) {
	options := p.options()
	if p.WordsFile == "" {
		return options, nil
	}
	list, err := store.ReadFile(ctx, p.WordsFile)
	options.Words = append(strings.Fields(string(list)), options.Words...)
	return options, err
}

func newGlobals(job stage.Job, plan *plan, model *kneserney.Model) *globals {
	const growth = 2 // from the counts of the top order to the probabilities of all
	partitions, bytes := plan.Parts.Partitions(), growth*plan.Runs.RecordBytes
	g := &globals{
		Model:         model,
		Meta:          ngram.Meta{Scheme: plan.Runs.Description.Scheme, Norm: plan.Runs.Description.Norm},
		Probabilities: exchange.NewRoute(job, "probabilities", partitions, partitions, bytes, plan.Route.Memory),
		Result:        plan.result(),
	}
	var fallbacks []string
	for i, order := range model.Orders {
		g.Result.Discounts = append(g.Result.Discounts, order.Discounts)
		if order.WhyFallback != "" {
			fallbacks = append(fallbacks, fmt.Sprintf("%d-grams (%s)", i+1, order.WhyFallback))
		}
	}
	if len(fallbacks) > 0 {
		const warning = "fallback discounts %v are used for the %s: " +
			"the corpus is very small or repeats itself; add text or remove duplicate lines"
		g.Result.Warnings = append(g.Result.Warnings,
			fmt.Sprintf(warning, kneserney.Fallback, strings.Join(fallbacks, ", ")))
	}
	return g
}
