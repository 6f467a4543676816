package stage

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"

	"github.com/wasl-nlp/wasl/io/store"
)

// resultName is the file that marks a task as done. It is written last.
const resultName = "result"

// Once does a task's work unless this job has done it before, and returns the
// same result either way. That makes retries cheap and lets a killed job
// resume. The work gets a scratch folder of the given name for its files, and
// must write the same bytes each time. Once it returns, the task's inputs may
// be deleted.
func Once[T any](ctx context.Context, job Job, name string, work func(dir string) (T, error)) (T, error) {
	result, _, err := memoise(ctx, store.Join(job.Scratch, name), work)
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

func memoise[T any](
	ctx context.Context, dir string, work func(dir string) (T, error),
) (result T, reused bool, err error) {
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
	_, err = Save(ctx, path, result)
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
