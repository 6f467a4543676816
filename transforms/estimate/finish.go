package estimate

import (
	"context"
	"errors"
	"maps"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// discardProbabilities is a step of its own, because freeing gigabytes takes the kernel seconds.
var discardProbabilities = stage.Map("remove probabilities",
	func(ctx context.Context, _ stage.Job, _ none, s writtenShare) (writtenShare, error) {
		return s, s.Route.Discard(ctx, s.Partition)
	})

// joinParts makes the outputs visible.
var joinParts = stage.Gather("finish model", finishModel)

func finishModel(
	ctx context.Context, job stage.Job, p Params, shares []stage.With[writtenShare, placement],
) ([]Result, error) {
	placed := shares[0].Side[0]
	result, err := stage.Once(ctx, job, "finish", func(string) (Result, error) {
		first, err := placed.share(ctx, 0)
		if err != nil {
			return Result{}, err
		}
		result := first.Result
		result.Grams = gramCounts(first.total)
		result.Files, err = joinOutputs(ctx, p.outputs(job), shares)
		return result, err
	})
	if err != nil {
		return nil, err
	}
	spent := []string{placed.Globals.Path, placed.Before.Path}
	return []Result{result}, errors.Join(store.RemoveEach(ctx, spent), discardParts(ctx, p.outputs(job)))
}

func joinOutputs(
	ctx context.Context, outputs []output, shares []stage.With[writtenShare, placement],
) (map[string]store.Digest, error) {
	var joining errgroup.Group
	files, digests := map[string]store.Digest{}, make([]store.Digest, len(outputs))
	for i, output := range outputs {
		// A file lists its parts by order, then by partition.
		var parts []store.Part
		for order := range shares[0].Item.Outputs[i].Parts {
			for _, s := range shares {
				parts = append(parts, s.Item.Outputs[i].Parts[order])
			}
		}
		for _, s := range shares {
			maps.Copy(files, s.Item.Outputs[i].Files)
		}
		if output.file.Path != "" {
			joining.Go(func() (err error) {
				digests[i], err = output.file.Finish(ctx, parts)
				return err
			})
		}
	}
	err := joining.Wait()
	for i, output := range outputs {
		if output.file.Path != "" {
			files[output.file.Path] = digests[i]
		}
	}
	return files, err
}

func discardParts(ctx context.Context, outputs []output) (err error) {
	for _, output := range outputs {
		if output.file.Path != "" {
			err = errors.Join(err, output.file.Discard(ctx))
		}
	}
	return err
}
