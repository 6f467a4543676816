package estimate

import (
	"bytes"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Run refers to a file of counts.
type Run struct {
	Path string
	// Disposable says that the file may be deleted once it has been read.
	Disposable bool
	// Spent lists the files that it was made from, if nothing needs them any more.
	Spent []string
}

// Count counts the n-grams of tokens as they stand, for models up to the given order.
func Count(s beam.Scope, job stage.Job, order int, chunks stage.Items[ingest.Chunk]) stage.Items[Run] {
	return countTokens.Apply(s, job, max(order, counts.MinOrder), chunks)
}

var countTokens = stage.Map("count n-grams", func(
	ctx context.Context, job stage.Job, order int, chunk ingest.Chunk,
) (Run, error) {
	if err := counts.ValidateOrder(order); err != nil {
		return Run{}, err
	}
	return stage.Cached(ctx, job, "counts", stage.Key(order, chunk.Digest), func(dir string) (Run, error) {
		lines, err := store.ReadFile(ctx, chunk.Path)
		if err != nil {
			return Run{}, err
		}
		const bytesPerToken = 8 // a little less than Arabic has
		text := counts.NewText(order, len(lines)/bytesPerToken+order*chunk.Lines)
		for line := range bytes.Lines(lines) {
			text.AddLine(line)
		}
		run := Run{Path: store.Join(dir, "counts")}
		if job.Cache == "" {
			run.Disposable, run.Spent = true, []string{chunk.Path}
		}
		description := countfile.Description{Settings: countfile.Settings{Order: order}, Reserved: text.Reserved}
		_, err = countfile.Write(ctx, run.Path, description, text.WriteRun)
		return run, err
	})
})
