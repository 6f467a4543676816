package analyser

import (
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
)

// cache remembers a bounded number of values without locks. The values are a
// function of their keys, so a lost race or an eviction costs only time.
type cache[V any] struct {
	slots []atomic.Pointer[cached[V]]
	// tags holds a part of each slot's hash, which spares following the
	// pointers of the wrong slots.
	tags []atomic.Uint32
	fill func(key string, value *V)
}

type cached[V any] struct {
	key   string
	value V
}

const (
	cacheWays = 8
	// maxCachedKey keeps the bound in bytes as well as in entries.
	maxCachedKey = 256
)

// newCache returns a cache of size values, a power of two, that fill computes.
func newCache[V any](size int, fill func(key string, value *V)) *cache[V] {
	return &cache[V]{make([]atomic.Pointer[cached[V]], size), make([]atomic.Uint32, size), fill}
}

func (c *cache[V]) get(key []byte) *V {
	hash := xxhash.Sum64(key)
	first, tag := int(hash)&(len(c.slots)-cacheWays), uint32(hash>>32)|1
	// Frequent words come early and take the first ways of a set, so a full set
	// gives up one of its last two.
	victim := first + cacheWays - 1 - int(hash&1)
	for i := first; i < first+cacheWays; i++ {
		found := c.tags[i].Load()
		if found == 0 {
			victim = i
			break
		}
		if found == tag {
			if entry := c.slots[i].Load(); entry.key == string(key) {
				return &entry.value
			}
		}
	}
	entry := &cached[V]{key: string(key)}
	c.fill(entry.key, &entry.value)
	if len(key) <= maxCachedKey {
		c.slots[victim].Store(entry)
		c.tags[victim].Store(tag)
	}
	return &entry.value
}
