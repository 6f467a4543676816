package stage

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
)

// Cached is like [Once] for work that later jobs can use too. The key, made by
// [Key], must cover all that the result depends on besides the [Program]. The
// counters "<kind> computed" and "<kind> reused" tell which happened.
func Cached[T any](ctx context.Context, job Job, kind, key string, work func(dir string) (T, error)) (T, error) {
	var marking errgroup.Group
	dir := store.Join(job.Scratch, kind+"-"+Key(Program(), key))
	if job.Cache != "" {
		// Results hold paths, so a cache that was moved is not used.
		entry := kind + "-" + Key(Program(), job.Cache, key)
		dir = store.Join(job.Cache, entry)
		marking.Go(func() error {
			_, err := store.WriteFile(ctx, store.Join(job.usedEntries(), entry), nil)
			return err
		})
	}
	result, reused, err := memoise(ctx, dir, work)
	err = cmp.Or(err, marking.Wait())
	if reused {
		Count(ctx, kind+" reused", 1)
	} else if err == nil {
		Count(ctx, kind+" computed", 1)
	}
	return result, err
}

// usedName is the folder of a cache that has an empty file for each entry that a job has asked for.
const usedName = "used"

func (j Job) usedEntries() string { return store.Join(j.Cache, usedName) }

// PruneCache deletes the cache entries that no job has used since it was last
// called. Call it after a job has succeeded.
func PruneCache(ctx context.Context, job Job) error {
	files, err := store.List(ctx, job.Cache)
	if err != nil {
		return err
	}
	used, present := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		relative := filepath.ToSlash(strings.TrimPrefix(file.Path, store.Join(job.Cache)))
		entry, name, _ := strings.Cut(strings.TrimPrefix(relative, "/"), "/")
		if entry == usedName {
			used[name] = true
		} else {
			present[entry] = true
		}
	}
	const atOnce = 16
	var removals errgroup.Group
	removals.SetLimit(atOnce)
	for entry := range present {
		if !used[entry] {
			removals.Go(func() error { return removeEntry(ctx, store.Join(job.Cache, entry)) })
		}
	}
	if err := removals.Wait(); err != nil {
		return err
	}
	return store.RemoveAll(ctx, job.usedEntries())
}

// removeEntry removes the result first, so that an interrupted deletion leaves no entry that looks whole.
func removeEntry(ctx context.Context, dir string) error {
	if err := store.Remove(ctx, store.Join(dir, resultName)); err != nil {
		return err
	}
	return store.RemoveAll(ctx, dir)
}
