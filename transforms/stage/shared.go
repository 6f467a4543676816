package stage

import (
	"context"
	"sync"

	"github.com/wasl-nlp/wasl/transforms/internal/shared"
)

// latest holds on to the value that was last asked for, so that the next task finds it.
var latest struct {
	sync.Mutex
	key     string
	release func() error
}

// Shared returns what load returns, loading it once for all the tasks that run
// in this process. They must not change it. The key must cover all that the
// value depends on. Only the latest value is kept, so that one stage's tables
// do not take the next one's memory.
func Shared[T any](key string, load func() (T, error)) (T, error) {
	return share(context.Background(), key, load)
}

// kept hides a value's Close method: a task may use it after a later value has taken its place.
type kept[T any] struct{ value T }

// share is [Shared] for a task. It also keeps the value until the task's bundle ends,
// since the bundles of several stages may take turns in one process.
func share[T any](ctx context.Context, key string, load func() (T, error)) (T, error) {
	acquire := func() (kept[T], func() error, error) {
		return shared.Acquire(key, func() (kept[T], error) {
			value, err := load()
			return kept[T]{value}, err
		})
	}
	latest.Lock()
	defer latest.Unlock()
	if latest.key != key {
		replaceLatest("", nil) // before loading, to make room
	}
	held, release, err := acquire()
	if err != nil {
		return held.value, err
	}
	replaceLatest(key, release)
	if b, ok := bundleOf(ctx); ok {
		_, release, err = acquire()
		b.atEnd(release)
	}
	return held.value, err
}

func replaceLatest(key string, release func() error) {
	if latest.release != nil {
		_ = latest.release() // a kept value has nothing to close
	}
	latest.key, latest.release = key, release
}
