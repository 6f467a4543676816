package vocab

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/maphash"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// ErrTooLarge is returned where ids or counts would overflow.
var ErrTooLarge = errors.New("the corpus has more than 4 GiB of distinct words or more than 2^63 tokens, " +
	"which ids and counts cannot hold: remove what is not text from it")

// Builder collects words and gives them provisional ids in the order of arrival.
//
// It is an open-addressed table rather than a map: it holds no pointers for the
// collector to trace and allocates nothing for a word.
type Builder struct {
	words    *Vocabulary
	slots    []uint64 // the hash's upper half above id+1; 0 is free
	seed     maphash.Seed
	total    uint64
	overflow bool
}

// NewBuilder returns a builder that knows the reserved words.
func NewBuilder() *Builder {
	b := &Builder{words: newVocabulary(0, 0), slots: make([]uint64, 1<<10), seed: maphash.MakeSeed()}
	for id := range Reserved {
		b.place(b.hash(b.words.Word(id))<<32 | uint64(id+1))
	}
	return b
}

// Intern returns the provisional id of a word, which is not empty.
func (b *Builder) Intern(word []byte) uint32 { return b.intern(word, b.hash(word)) }

// InternAll appends the provisional id of each word to ids. It first touches
// all that a batch of words will need, so that their cache misses overlap.
func (b *Builder) InternAll(ids []uint32, words [][]byte) []uint32 {
	const batchSize = 64
	var (
		hashes    [batchSize]uint64
		likely    [batchSize]uint32
		spellings [batchSize][]byte
	)
	for batch := range slices.Chunk(words, batchSize) {
		for i, word := range batch {
			hashes[i] = b.hash(word)
		}
		for i, hash := range hashes[:len(batch)] {
			likely[i] = max(uint32(b.slots[hash&uint64(len(b.slots)-1)]), 1) - 1
		}
		b.words.Spell(spellings[:], likely[:len(batch)])
		for i, word := range batch {
			ids = append(ids, b.intern(word, hashes[i]))
		}
	}
	return ids
}

func (b *Builder) hash(word []byte) uint64 { return maphash.Bytes(b.seed, word) >> 32 }

func (b *Builder) intern(word []byte, hash uint64) uint32 {
	mask := uint64(len(b.slots) - 1)
	for i := hash & mask; b.slots[i] != 0; i = (i + 1) & mask {
		if id := uint32(b.slots[i]) - 1; b.slots[i]>>32 == hash && bytes.Equal(b.words.Word(id), word) {
			return id
		}
	}
	if len(b.words.text)+len(word) >= math.MaxUint32 {
		b.overflow = true
		return ngram.Unknown
	}
	b.words.add(word, 0)
	if 2*b.words.Len() > len(b.slots) {
		b.grow()
	}
	b.place(hash<<32 | uint64(b.words.Len()))
	return uint32(b.words.Len() - 1)
}

func (b *Builder) place(slot uint64) {
	mask := uint64(len(b.slots) - 1)
	i := slot >> 32 & mask
	for b.slots[i] != 0 {
		i = (i + 1) & mask
	}
	b.slots[i] = slot
}

func (b *Builder) grow() {
	old := b.slots
	b.slots = make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			b.place(slot)
		}
	}
}

// Add counts more occurrences of a provisional id.
func (b *Builder) Add(id uint32, count uint64) {
	b.words.Counts[id] += count
	b.total += count
	b.overflow = b.overflow || (b.total|count) > math.MaxInt64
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
