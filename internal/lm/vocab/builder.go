package vocab

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/maphash"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// ErrTooLarge is returned where ids or counts would overflow.
var ErrTooLarge = errors.New("the corpus has more than 4 GiB of distinct words or more than 2^63 tokens, " +
	"which ids and counts cannot hold: remove what is not text from it")

// Builder collects words and gives them provisional ids in the order of arrival.
//
// Unlike a map, it holds no pointers for the collector to trace and allocates nothing for a word.
type Builder struct {
	words    *Vocabulary
	table    hashtable.Table[slot] // at most half full
	seed     maphash.Seed
	total    uint64
	overflow bool
}

// A slot keeps a word's hash, so that growing reads no words and a search seldom reads a wrong one.
type slot struct {
	hash uint32 // never zero
	id   uint32
}

// NewBuilder returns a builder that knows the reserved words.
func NewBuilder() *Builder {
	b := &Builder{words: newVocabulary(0, 0), table: make(hashtable.Table[slot], 1<<10), seed: maphash.MakeSeed()}
	for id := range Reserved {
		b.insert(slot{b.hash(b.words.Word(id)), id})
	}
	return b
}

// Intern returns the provisional id of a word, which is not empty.
func (b *Builder) Intern(word []byte) uint32 { return b.intern(word, b.hash(word)) }

// InternAll appends the provisional id of each word to ids. It is faster than Intern, since it prefetches.
func (b *Builder) InternAll(ids []uint32, words [][]byte) []uint32 {
	var hashes [batchSize]uint32
	for batch := range slices.Chunk(words, batchSize) {
		for i, word := range batch {
			hashes[i] = b.hash(word)
		}
		b.prefetch(hashes[:len(batch)])
		for i, word := range batch {
			ids = append(ids, b.intern(word, hashes[i]))
		}
	}
	return ids
}

const batchSize = 64

// prefetch reads the home slot of each hash and the word that it names, so that their cache misses overlap.
func (b *Builder) prefetch(hashes []uint32) {
	var ids [batchSize]uint32
	for i, hash := range hashes {
		ids[i] = b.table[b.home(hash)].id
	}
	var spellings [batchSize][]byte
	b.words.Spell(spellings[:], ids[:len(hashes)])
}

func (b *Builder) hash(word []byte) uint32 { return max(uint32(maphash.Bytes(b.seed, word)), 1) }

func (b *Builder) home(hash uint32) int { return b.table.Home(uint64(hash)) }

func (b *Builder) insert(s slot) { b.table.Insert(b.home(s.hash), s) }

func (b *Builder) intern(word []byte, hash uint32) uint32 {
	place := b.table.Find(b.home(hash), func(s slot) bool {
		return s.hash == hash && bytes.Equal(b.words.Word(s.id), word)
	})
	if found := b.table[place]; found.hash != 0 {
		return found.id
	}
	if len(b.words.text)+len(word) >= math.MaxUint32 {
		b.overflow = true
		return ngram.Unknown
	}
	id := uint32(b.words.Len())
	b.words.add(word, 0)
	b.table[place] = slot{hash, id}
	if 2*b.words.Len() > len(b.table) {
		b.grow()
	}
	return id
}

func (b *Builder) grow() {
	old := b.table
	b.table = make(hashtable.Table[slot], 2*len(old))
	for _, s := range old {
		if s.hash != 0 {
			b.insert(s)
		}
	}
}

// Add counts more occurrences of a provisional id.
func (b *Builder) Add(id uint32, count uint64) {
	b.words.Counts[id] += count
	b.total += count
	b.overflow = b.overflow || max(b.total, count) > math.MaxInt64
}

// Build returns the vocabulary of the words that were counted, and each
// provisional id's final one.
func (b *Builder) Build() (*Vocabulary, []uint32, error) {
	if b.overflow {
		return nil, nil, ErrTooLarge
	}
	// Sixteen bytes hold most Arabic words, so few comparisons need the words themselves.
	type key struct {
		high, low uint64
		id        uint32
	}
	keys := make([]key, 0, b.words.Len())
	for id := Reserved; int(id) < b.words.Len(); id++ {
		if b.words.Counts[id] > 0 {
			var start [16]byte
			copy(start[:], b.words.Word(id))
			keys = append(keys, key{binary.BigEndian.Uint64(start[:]), binary.BigEndian.Uint64(start[8:]), id})
		}
	}
	slices.SortFunc(keys, func(x, y key) int {
		switch {
		case x.high != y.high:
			return cmp.Compare(x.high, y.high)
		case x.low != y.low:
			return cmp.Compare(x.low, y.low)
		}
		return bytes.Compare(b.words.Word(x.id), b.words.Word(y.id))
	})
	order := make([]uint32, len(keys))
	for i, k := range keys {
		order[i] = k.id
	}
	sorted, ids := b.words.renumber(order)
	return sorted, ids, nil
}
