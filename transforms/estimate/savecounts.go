package estimate

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func (p Params) countsFile(job stage.Job) store.Assembly {
	return store.Assembly{Path: p.Counts, Scratch: store.Join(job.Scratch, "saved")}
}

// countsPart is a partition's stretch of the saved counts.
type countsPart struct {
	Plan planRef
	Part store.Part
	// Sizes are as in [counts.Catalog], from the partition's first word on.
	FirstWord int
	Sizes     []uint64
}

var writeCounts = stage.Gather("write counts", writeCountsPart)

func writeCountsPart(ctx context.Context, job stage.Job, p Params, deliveries []countsDelivery) ([]countsPart, error) {
	partition, part := deliveries[0].Item.To, countsPart{Plan: deliveries[0].Side[0]}
	return stage.Once(ctx, job, fmt.Sprint("save-", partition), func(string) ([]countsPart, error) {
		plan, err := part.Plan.Shared(ctx)
		if err != nil {
			return nil, err
		}
		cuts, sizes := plan.Parts.CutsOf(partition), make([]uint64, plan.Words.Len()+1)
		part.Part, err = p.countsFile(job).WritePart(ctx, fmt.Sprint(partition), 0, func(w io.Writer) error {
			write := func(_ int, stretch []byte) error {
				_, err := w.Write(stretch)
				return err
			}
			return plan.receiveCounts(ctx, deliveries, func(merged *counts.Merger) error {
				return merged.Split(cuts, plan.Words.Len(), sizes, write)
			})
		})
		part.FirstWord = int(cuts[0][0])
		part.Sizes = sizes[part.FirstWord : cuts[len(cuts)-1][0]+1]
		return []countsPart{part}, err
	})
}

var joinCounts = stage.Gather("finish counts", finishCounts)

func finishCounts(ctx context.Context, job stage.Job, p Params, parts []countsPart) ([]store.Digest, error) {
	file := p.countsFile(job)
	digest, err := stage.Once(ctx, job, "finish-counts", func(string) (store.Digest, error) {
		plan, err := parts[0].Plan.Shared(ctx)
		if err != nil {
			return store.Digest{}, err
		}
		var records store.Digest
		var written []store.Part
		sizes := make([]uint64, plan.Words.Len()+1)
		for _, part := range parts {
			records, written = records.Then(part.Part.Digest), append(written, part.Part)
			for i, size := range part.Sizes {
				sizes[part.FirstWord+i] += size
			}
		}
		catalog := counts.Catalog{Vocabulary: plan.Words, Sizes: sizes[:plan.Words.Len()]}
		last, err := file.WritePart(ctx, "catalog", 0, func(w io.Writer) error {
			return countfile.WriteTrailer(w, records, plan.Runs.Description, catalog)
		})
		if err != nil {
			return store.Digest{}, err
		}
		return file.Finish(ctx, slices.Concat(written, []store.Part{last}))
	})
	if err != nil {
		return nil, err
	}
	return []store.Digest{digest}, file.Discard(ctx)
}

// listFile adds a file that was written apart from the model to its result.
var listFile = stage.Each("list file", func(path string, item stage.With[Result, store.Digest]) []Result {
	files := map[string]store.Digest{path: item.Side[0]}
	maps.Copy(files, item.Item.Files)
	item.Item.Files = files
	return []Result{item.Item}
})
