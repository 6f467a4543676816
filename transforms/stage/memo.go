package stage

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/wasl-nlp/wasl/io/store"
)

// resultName is the file that marks a task as done. It is written last, and
// its name carries the version of what tasks leave behind.
const resultName = "result.v2"

// Once does a task's work unless this job has done it before, and returns the
// same result either way. That makes retries cheap and lets a killed job
// resume. The work gets a scratch folder of the given name for its files, and
// must write the same bytes each time. Once it returns, the task's inputs may
// be deleted.
func Once[T any](ctx context.Context, job Job, name string, work func(dir string) (T, error)) (T, error) {
	result, _, err := memoise(ctx, store.Join(job.Scratch, name), work)
	return result, err
}

// Cached is like [Once] for work that later jobs can use too. The key, made by
// [Key], must cover all that the result depends on. The counters "<kind>
// computed" and "<kind> reused" tell which happened.
func Cached[T any](ctx context.Context, job Job, kind, key string, work func(dir string) (T, error)) (T, error) {
	// Results hold paths, so a cache that was moved is not used.
	entry := kind + "-" + Key(job.Cache, key)
	dir := store.Join(job.Scratch, entry)
	if job.Cache != "" {
		dir = store.Join(job.Cache, entry)
		if _, err := store.WriteFile(ctx, store.Join(job.usedEntries(), entry), nil); err != nil {
			return *new(T), err
		}
	}
	result, reused, err := memoise(ctx, dir, work)
	if reused {
		Count(ctx, kind+" reused", 1)
	} else if err == nil {
		Count(ctx, kind+" computed", 1)
	}
	return result, err
}

// Key returns a short digest of values, which must be fit for JSON.
func Key(values ...any) string {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(values); err != nil {
		panic(err)
	}
	return hex.EncodeToString(digest.Sum(nil)[:12])
}

func memoise[T any](ctx context.Context, dir string, work func(dir string) (T, error)) (result T, reused bool, err error) {
	path := store.Join(dir, resultName)
	if result, err = readResult[T](ctx, path); !errors.Is(err, fs.ErrNotExist) {
		return result, err == nil, err
	}
	if result, err = work(dir); err != nil {
		// A twin of this task may have finished first and deleted the inputs.
		if twin, twinErr := readResult[T](ctx, path); twinErr == nil {
			return twin, true, nil
		}
		return result, false, err
	}
	data, err := encode(result)
	if err == nil {
		_, err = store.WriteFile(ctx, path, data)
	}
	return result, false, err
}

func readResult[T any](ctx context.Context, path string) (T, error) {
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return *new(T), err
	}
	result, err := decode[T](data)
	if err != nil {
		return result, fs.ErrNotExist // as a power cut can leave it: do the work again
	}
	return result, nil
}

func (j Job) usedEntries() string { return store.Join(j.Cache, "used") }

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
		if entry == "used" {
			used[name] = true
		} else {
			present[entry] = true
		}
	}
	for entry := range present {
		if used[entry] {
			continue
		}
		// The result goes first, so that an interrupted deletion leaves no entry that looks whole.
		dir := store.Join(job.Cache, entry)
		if err := errors.Join(store.Remove(ctx, store.Join(dir, resultName)), store.RemoveAll(ctx, dir)); err != nil {
			return err
		}
	}
	return store.RemoveAll(ctx, job.usedEntries())
}
