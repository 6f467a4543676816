package analyser

import (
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
	first uint32 // loaded only to fetch memory early
	entry *cached[V]
}

// appendValues appends the value of each key to dst. It takes each step for a
// batch of keys in turn, so that the processor waits for their memory together.
func (c *cache[V]) appendValues(dst []*V, keys [][]byte) []*V {
	var batch [32]probe[V]
	for len(keys) > 0 {
		probes := batch[:min(len(batch), len(keys))]
		for i := range probes {
			hash := xxhash.Sum64(keys[i])
			probes[i] = probe[V]{set: &c.sets[uint64(uint32(hash))*uint64(len(c.sets))>>32], tag: uint32(hash>>32) | 1}
		}
		for i := range probes {
			probes[i].first = probes[i].set.tags[0].Load()
		}
		for i := range probes {
			probes[i].entry = probes[i].set.find(probes[i].tag)
		}
		for i := range probes {
			if p := &probes[i]; p.entry != nil {
				p.first = uint32(len(p.entry.key))
			}
		}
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
	entry := new(cached[V])
	if len(key) <= len(entry.short) {
		entry.key = unsafe.String(&entry.short[0], copy(entry.short[:], key)) // short is never written again
	} else {
		entry.key = string(key)
	}
	c.fill(entry.key, &entry.value)
	if len(key) <= maxCachedKey {
		way := p.set.victim(p.tag)
		p.set.entries[way].Store(entry)
		p.set.tags[way].Store(p.tag)
	}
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
	return cacheWays - 1 - int(tag>>1&1)
}
