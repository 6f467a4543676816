package transforms

import (
	"cmp"
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

const defaultOrder = 5

// ModelOptions say which model to estimate and where to write it. At least one output must be given.
type ModelOptions struct {
	// Order is from 1 to 9; 0 means 5.
	Order int
	// Prune leaves out the n-grams of order n that occur at most Prune[n-1]
	// times. The last threshold also holds for all higher orders.
	Prune []uint64
	// VocabularySize, unless 0, keeps only that many of the most frequent tokens.
	VocabularySize int

	// ARPA is the model as text, compressed if its name ends in .gz or .zst.
	ARPA string
	// Binary is the model in Wasl's memory-mapped form.
	Binary string
	// NGrams is a folder for the n-grams with their counts, as Parquet.
	NGrams string

	// Scratch is a folder for temporary files, in the same store as the outputs; empty means beside them.
	Scratch string
	// Slots is how many tasks can run at once on all workers; 0 means one machine's cores.
	Slots int
}

// EstimateModel estimates a Kneser-Ney model from a PCollection<string> of sentences, as "wasl lm build" does.
// Tokens are separated by white space and taken as they stand. It yields the path of the model when all
// outputs are written: Binary, or else ARPA, or else NGrams.
func EstimateModel(s beam.Scope, options ModelOptions, lines beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.EstimateModel")
	return options.estimate(s, lines, func(job stage.Job, order int) stage.Items[estimate.Run] {
		return estimate.Count(s, job, order, toChunks(s, job, lines, false))
	})
}

// EstimateFromCounts is like [EstimateModel] for a PCollection<string> of the paths of counts, which it adds up.
// They come from [CountNGrams] or from the command line, and must all be of one order, at least that of the model.
func EstimateFromCounts(s beam.Scope, options ModelOptions, counts beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.EstimateFromCounts")
	return options.estimate(s, counts, func(job stage.Job, _ int) stage.Items[estimate.Run] {
		return findCounts.Apply(s, job, struct{}{}, stage.From[string](s, counts))
	})
}

var findCounts = stage.FlatMap("check counts", func(
	ctx context.Context, _ stage.Job, _ struct{}, path string,
) ([]estimate.Run, error) {
	runs, _, err := estimate.FindCounts(ctx, []string{path})
	return runs, err
})

func (o ModelOptions) estimate(
	s beam.Scope, input beam.PCollection, count func(job stage.Job, order int) stage.Items[estimate.Run],
) beam.PCollection {
	params := estimate.Params{
		Order: cmp.Or(o.Order, defaultOrder), Prune: o.Prune, MostFrequent: o.VocabularySize,
		ARPA: o.ARPA, Binary: o.Binary, Table: o.NGrams,
	}
	output := cmp.Or(o.Binary, o.ARPA, o.NGrams)
	if output == "" {
		return refuse(s, errors.New("there is nothing to write: set ARPA, Binary or NGrams in the ModelOptions"))
	}
	job, err := newJob(o.Scratch, o.Slots, o.Binary, o.ARPA, o.NGrams)
	err = errors.Join(err, params.Validate(), validateStrings(input))
	if err != nil {
		return refuse(s, err)
	}
	model := estimate.Model(s, job, params, count(job, params.Order))
	return cleanUp(s, job, output, warnOfModel.Apply(s, job, struct{}{}, model))
}

var warnOfModel = stage.Each("warn of model", func(_ struct{}, result estimate.Result) []struct{} {
	warn(result.Warnings)
	return nil
})

// CountOptions say which n-grams to count and where to write them.
type CountOptions struct {
	// Order is the highest that a model of the counts may have, from 1 to 9; 0 means 5.
	Order int
	// Path is the file of counts.
	Path string

	// Scratch and Slots are as in [ModelOptions].
	Scratch string
	Slots   int
}

// CountNGrams counts the n-grams of a PCollection<string> of sentences, as "wasl lm build --save-counts" does,
// and yields the path of the counts.
func CountNGrams(s beam.Scope, options CountOptions, lines beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.CountNGrams")
	if options.Path == "" {
		return refuse(s, errors.New("there is nothing to write: set Path in the CountOptions"))
	}
	params := estimate.Params{Order: cmp.Or(options.Order, defaultOrder), Counts: options.Path}
	job, err := newJob(options.Scratch, options.Slots, options.Path)
	err = errors.Join(err, params.Validate(), validateStrings(lines))
	if err != nil {
		return refuse(s, err)
	}
	runs := estimate.Count(s, job, params.Order, toChunks(s, job, lines, false))
	return cleanUp(s, job, options.Path, estimate.SaveCounts(s, job, params, runs))
}
