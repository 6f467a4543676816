package vocab

import (
	"bytes"
	"math"

	"golang.org/x/sync/errgroup"
)

// Unite sums the vocabularies that load returns for the sources 0 to n-1, and
// gives the new id for each id of each. It merges them in a balanced tree, so
// each of its workers holds only a few at a time.
func Unite(n, workers int, load func(source int) (*Vocabulary, error)) (*Vocabulary, [][]uint32, error) {
	if n == 1 {
		v, err := load(0)
		if err != nil {
			return nil, nil, err
		}
		ids := make([]uint32, v.Len())
		for id := range ids {
			ids[id] = uint32(id)
		}
		return v, [][]uint32{ids}, nil
	}
	var a, b *Vocabulary
	var idsA, idsB [][]uint32
	var halves errgroup.Group
	halves.SetLimit(min(workers, 2))
	halves.Go(func() (err error) {
		a, idsA, err = Unite(n/2, (workers+1)/2, load)
		return err
	})
	halves.Go(func() (err error) {
		b, idsB, err = Unite(n-n/2, max(workers/2, 1), func(i int) (*Vocabulary, error) { return load(n/2 + i) })
		return err
	})
	if err := halves.Wait(); err != nil {
		return nil, nil, err
	}
	if len(a.text)+len(b.text) >= math.MaxUint32 || a.Tokens()+a.Sentences()+b.Tokens()+b.Sentences() > math.MaxInt64 {
		return nil, nil, ErrTooLarge
	}
	merged, fromA, fromB := merge(a, b)
	return merged, append(translate(idsA, fromA), translate(idsB, fromB)...), nil
}

func translate(tables [][]uint32, newIDs []uint32) [][]uint32 {
	for _, ids := range tables {
		for i, id := range ids {
			ids[i] = newIDs[id]
		}
	}
	return tables
}

// merge returns the words of two vocabularies with their counts summed, and the
// new id for each id of a and of b.
func merge(a, b *Vocabulary) (merged *Vocabulary, fromA, fromB []uint32) {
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
	return merged, fromA, fromB
}
