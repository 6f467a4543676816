package stage

import "sync"

var shared struct {
	sync.Mutex
	key   string
	value any
}

// Shared returns what load returns, loading it once for all the tasks that run
// in this process. They must not change it. The key must cover all that the
// value depends on. Only the latest value is kept, so that one stage's tables
// do not take the next one's memory.
func Shared[T any](key string, load func() (T, error)) (T, error) {
	shared.Lock()
	defer shared.Unlock()
	if value, ok := shared.value.(T); ok && shared.key == key {
		return value, nil
	}
	shared.value = nil
	value, err := load()
	if err == nil {
		shared.key, shared.value = key, value
	}
	return value, err
}
