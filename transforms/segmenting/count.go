package segmenting

import (
	"cmp"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/morphology/shard"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// CountParams says which n-grams to count.
type CountParams struct {
	// Scheme is the name of one that was analysed for, or Spelling.
	Scheme string
	// Order is the highest that a model of the counts may have.
	Order int
}

// Count counts the n-grams of the lines that are not held out.
func Count(s beam.Scope, job stage.Job, params CountParams, shards stage.Items[Shard]) stage.Items[estimate.Run] {
	params.Order = max(params.Order, counts.MinOrder)
	return countGrams.Apply(s, job, params, shards)
}

var countGrams = stage.Map("count scheme's n-grams", func(
	ctx context.Context, job stage.Job, p CountParams, ref Shard,
) (estimate.Run, error) {
	if err := counts.ValidateOrder(p.Order); err != nil {
		return estimate.Run{}, err
	}
	return stage.Cached(ctx, job, "counts", stage.Key(p, ref.Key), func(dir string) (estimate.Run, error) {
		analysed, err := ref.load(ctx, p.Scheme)
		if err != nil {
			return estimate.Run{}, err
		}
		settings := countfile.Settings{
			Order: p.Order, Scheme: cmp.Or(p.Scheme, "UT"), Norm: string(ref.Norm), Analyser: ref.Analyser,
		}
		if p.Scheme == Spelling && ref.Norm == arabic.Reduced {
			settings.Norm = string(arabic.Enriched)
		}
		run := estimate.Run{Path: store.Join(dir, "counts"), Disposable: job.Cache == ""}
		text := tokenise(analysed, ref.Lines, p)
		_, err = countfile.Write(ctx, run.Path, countfile.Description{Settings: settings}, text.WriteRun)
		return run, err
	})
})

// tokenise looks each distinct word's tokens up once, and copies their ids from there.
func tokenise(analysed *shard.Analysed, lines int, p CountParams) *counts.Text {
	text := counts.NewText(p.Order, len(analysed.Stream)+lines*p.Order)
	var ids []uint32
	starts := make([]uint32, 1, len(analysed.Counts)+1)
	for _, tokens := range analysed.Words(p.Scheme) {
		ids = text.AppendIDs(ids, tokens)
		starts = append(starts, uint32(len(ids)))
	}
	for words, heldOut := range analysed.Lines() {
		if !heldOut {
			for _, word := range words {
				text.Add(ids[starts[word]:starts[word+1]])
			}
			text.EndLine()
		}
	}
	return text
}
