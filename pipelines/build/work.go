package build

import (
	"context"
	"errors"
	"strings"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// The folders below an output's work folder.
const (
	scratchName = "scratch" // what a run needs to resume
	cacheName   = "cache"   // what the next build can reuse
)

// removeOtherScratch deletes what killed runs with other input or settings left.
func removeOtherScratch(ctx context.Context, job stage.Job) error {
	parent := job.Scratch[:strings.LastIndexAny(job.Scratch, `/\`)]
	if own, err := store.List(ctx, job.Scratch); err != nil || len(own) > 0 {
		return err // the run that began this scratch removed the others
	}
	return store.RemoveAll(ctx, parent)
}

// tidy leaves in the work folder only what the next build can reuse.
func tidy(ctx context.Context, work string, job stage.Job, unchanged bool) error {
	err := store.RemoveAll(ctx, store.Join(work, scratchName))
	switch {
	case job.Cache == "":
		return errors.Join(err, store.RemoveAll(ctx, work))
	case unchanged:
		return err
	}
	return errors.Join(err, stage.PruneCache(ctx, job))
}
