// Package shared lets all the work in a process use one copy of a large value, such as a model.
package shared

import (
	"io"
	"reflect"
	"sync"
)

// An entry is a value that is in use. Its own lock is held while it opens, so other keys need not wait.
type entry struct {
	sync.Mutex
	value any
	users int // guarded by the lock of inUse
}

type identity struct {
	kind reflect.Type
	key  any
}

var inUse = struct {
	sync.Mutex
	entries map[identity]*entry
}{entries: map[identity]*entry{}}

// Acquire returns the value of a key, which it opens unless it is in use. The caller must not change the
// value, and calls release once. The last user's release closes the value, if it can be closed, and forgets
// it, so that a later pipeline sees newer files.
func Acquire[T any, K comparable](key K, open func() (T, error)) (value T, release func() error, err error) {
	id := identity{reflect.TypeFor[T](), key}
	e := join(id)
	e.Lock()
	defer e.Unlock()
	if e.value == nil {
		value, err = open()
		if err != nil {
			leave(id, e)
			return value, nil, err
		}
		e.value = value
	}
	release = func() error {
		last := leave(id, e)
		if closer, ok := e.value.(io.Closer); ok && last {
			return closer.Close()
		}
		return nil
	}
	return e.value.(T), release, nil
}

func join(id identity) *entry {
	inUse.Lock()
	defer inUse.Unlock()
	if inUse.entries[id] == nil {
		inUse.entries[id] = new(entry)
	}
	inUse.entries[id].users++
	return inUse.entries[id]
}

func leave(id identity, e *entry) (last bool) {
	inUse.Lock()
	defer inUse.Unlock()
	e.users--
	if e.users == 0 {
		delete(inUse.entries, id)
	}
	return e.users == 0
}
