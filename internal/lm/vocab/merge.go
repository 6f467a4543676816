package vocab

import (
	"bytes"
	"math"
	"sort"
)

// Merge returns the words of two vocabularies with their counts summed, and the
// new id for each id of a and of b.
func Merge(a, b *Vocabulary) (merged *Vocabulary, fromA, fromB []uint32, err error) {
	if len(a.text)+len(b.text) >= math.MaxUint32 || a.Tokens()+a.Sentences()+b.Tokens()+b.Sentences() > math.MaxInt64 {
		return nil, nil, nil, ErrTooLarge
	}
	merged = newVocabulary(a.Len()+b.Len(), len(a.text)+len(b.text))
	fromA, fromB = make([]uint32, a.Len()), make([]uint32, b.Len())
	for id := range Reserved {
		fromA[id], fromB[id], merged.Counts[id] = id, id, a.Counts[id]+b.Counts[id]
	}
	for i, j := Reserved, Reserved; int(i) < a.Len() || int(j) < b.Len(); {
		var order int
		switch {
		case int(i) == a.Len():
			order = 1
		case int(j) == b.Len():
			order = -1
		default:
			order = bytes.Compare(a.Word(i), b.Word(j))
		}
		var word []byte
		var count uint64
		if order <= 0 {
			word, count, fromA[i] = a.Word(i), a.Counts[i], uint32(merged.Len())
			i++
		}
		if order >= 0 {
			word, count, fromB[j] = b.Word(j), count+b.Counts[j], uint32(merged.Len())
			j++
		}
		merged.add(word, count)
	}
	return merged, fromA, fromB, nil
}

// IDsOf returns v's id for each id of a vocabulary that was merged into it.
// It reports false if v lacks one of the words.
func (v *Vocabulary) IDsOf(part *Vocabulary) ([]uint32, bool) {
	ids := make([]uint32, part.Len())
	for id := range Reserved {
		ids[id] = id
	}
	next := int(Reserved)
	for id := Reserved; int(id) < part.Len(); id++ {
		next = v.search(part.Word(id), next)
		if next == v.Len() || !bytes.Equal(v.Word(uint32(next)), part.Word(id)) {
			return nil, false
		}
		ids[id] = uint32(next)
		next++
	}
	return ids, true
}

// search returns the first id from low on whose word is not below the given one.
// That id is usually near, so the steps start small and double.
func (v *Vocabulary) search(word []byte, low int) int {
	below := func(id int) bool { return bytes.Compare(v.Word(uint32(id)), word) < 0 }
	high := low
	for step := 1; high < v.Len() && below(high); step *= 2 {
		low, high = high+1, min(high+step, v.Len())
	}
	return low + sort.Search(high-low, func(i int) bool { return !below(low + i) })
}
