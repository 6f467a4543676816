package estimate

import (
	"context"

	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// binaryPath is where the binary model goes. The compact one is made from it, so it may be a temporary file.
func (p Params) binaryPath(job stage.Job) string {
	if p.Binary == "" && p.Compact != "" {
		return store.Join(job.Scratch, "model.bin")
	}
	return p.Binary
}

var compactModel = stage.Map("compact model", func(
	ctx context.Context, job stage.Job, p Params, result Result,
) (Result, error) {
	binary := p.binaryPath(job)
	digest, err := stage.Once(ctx, job, "compact", func(string) (store.Digest, error) {
		return lmfile.Compact(ctx, binary, p.Compact)
	})
	result.Files[p.Compact] = digest
	if err != nil || binary == p.Binary {
		return result, err
	}
	delete(result.Files, binary)
	return result, store.Remove(ctx, binary)
})
