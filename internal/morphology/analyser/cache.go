package analyser

import (
	"math/bits"
	"runtime"
	"sync/atomic"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// cache remembers a bounded number of values without locks. The values are a
// function of their keys, so a lost race or an eviction costs only time.
//
// Waiting for memory is most of the cost of analysing a large corpus, which is
// what the layout is chosen for.
type cache[V any] struct {
	sets []cacheSet[V]
	fill func(key string, value *V)
}

const (
	cacheWays = 5 // as many as fit in a processor's cache line
	// maxCachedKey makes the bound one of bytes as well as of entries.
	maxCachedKey = 256
)

type cacheSet[V any] struct {
	entries [cacheWays]atomic.Pointer[cached[V]]
	tags    [cacheWays]atomic.Uint32 // a part of each key's hash, never zero
}

type cached[V any] struct {
	key   string
	short [24]byte // the bytes of a key that fits
	value V
}

// newCache returns a cache of the values that fill computes.
func newCache[V any](sets int, fill func(key string, value *V)) *cache[V] {
	return &cache[V]{make([]cacheSet[V], sets), fill}
}

// probe is a look-up in progress.
type probe[V any] struct {
	set   *cacheSet[V]
	tag   uint32
	entry *cached[V]
}

// newProbe chooses a set by the lower half of the key's hash, and takes the upper half as its tag.
func (c *cache[V]) newProbe(key []byte) probe[V] {
	hash := xxhash.Sum64(key)
	set, _ := bits.Mul32(uint32(hash), uint32(len(c.sets))) // scales the hash to the sets without a division
	return probe[V]{set: &c.sets[set], tag: max(uint32(hash>>32), 1)}
}

// appendValues appends the value of each key to dst. It takes each step for a
// batch of keys in turn, so that the processor waits for their memory together.
func (c *cache[V]) appendValues(dst []*V, keys [][]byte) []*V {
	var batch [32]probe[V]
	for len(keys) > 0 {
		probes := batch[:min(len(batch), len(keys))]
		for i := range probes {
			probes[i] = c.newProbe(keys[i])
		}
		prefetchSets(probes)
		for i := range probes {
			probes[i].entry = probes[i].set.find(probes[i].tag)
		}
		prefetchEntries(probes)
		for i := range probes {
			entry := probes[i].entry
			if entry == nil || entry.key != string(keys[i]) {
				entry = c.add(&probes[i], keys[i])
			}
			dst = append(dst, &entry.value)
		}
		keys = keys[len(probes):]
	}
	return dst
}

func prefetchSets[V any](probes []probe[V]) {
	for i := range probes {
		probes[i].set.tags[0].Load()
	}
}

func prefetchEntries[V any](probes []probe[V]) {
	sum := 0
	for i := range probes {
		if entry := probes[i].entry; entry != nil {
			sum += len(entry.key)
		}
	}
	runtime.KeepAlive(sum) // or the compiler would drop the reads
}

func (s *cacheSet[V]) find(tag uint32) *cached[V] {
	for way := range s.tags {
		if s.tags[way].Load() == tag {
			return s.entries[way].Load()
		}
	}
	return nil
}

func (c *cache[V]) add(p *probe[V], key []byte) *cached[V] {
	if entry := p.set.find(p.tag); entry != nil && entry.key == string(key) {
		return entry // added earlier in the batch
	}
	entry := c.newEntry(key)
	if len(key) <= maxCachedKey {
		way := p.set.victim(p.tag)
		p.set.entries[way].Store(entry)
		p.set.tags[way].Store(p.tag)
	}
	return entry
}

// newEntry computes a value without remembering it.
func (c *cache[V]) newEntry(key []byte) *cached[V] {
	entry := new(cached[V])
	if len(key) <= len(entry.short) {
		entry.key = unsafe.String(&entry.short[0], copy(entry.short[:], key)) // short is never written again
	} else {
		entry.key = string(key)
	}
	c.fill(entry.key, &entry.value)
	return entry
}

// victim returns an empty way, or one of the last two. Frequent words come
// early in any text, so they hold the others.
func (s *cacheSet[V]) victim(tag uint32) int {
	for way := range s.tags {
		if s.tags[way].Load() == 0 {
			return way
		}
	}
	return cacheWays - 1 - int(tag%2)
}
