package counts

import (
	"math/bits"
	"slices"

	"github.com/wasl-nlp/wasl/internal/ngram"
)

// sorter orders n-grams as a suffix array does: it moves only their positions
// in the text, a column at a time, and stops as soon as one stands alone. Its
// cost therefore hardly grows with the order.
type sorter struct {
	run    *runWriter
	tokens []uint32
	// back holds how far each column of a key lies before the n-gram's last word.
	back   []uint32
	idBits int
	spare  []uint64
}

func sortInto(run *runWriter, tokens []uint32) {
	words := run.catalog.Vocabulary
	s := sorter{run: run, tokens: tokens, back: make([]uint32, run.catalog.Order), idBits: bits.Len(uint(words.Len()))}
	for column := range len(s.back) - 1 {
		s.back[column] = uint32(column + 1)
	}

	// Every word but </s> is followed once each time it occurs, so the word
	// counts give the places for the first column.
	next := make([]uint32, words.Len())
	var total, largest uint32
	for id, count := range words.Counts {
		next[id] = total
		if uint32(id) != ngram.End {
			total, largest = total+uint32(count), max(largest, uint32(count))
		}
	}
	positions := make([]uint32, total)
	for position, id := range tokens {
		if id != ngram.Begin {
			before := tokens[position-1]
			positions[next[before]] = uint32(position)
			next[before]++
		}
	}

	s.spare = make([]uint64, largest)
	group := make([]uint64, 0, largest)
	var start uint32
	for _, end := range next {
		group = group[:0]
		for _, position := range positions[start:end] {
			group = append(group, uint64(position))
		}
		if start = end; len(group) > 0 {
			s.refine(group, 1)
		}
	}
}

// refine sorts and writes n-grams that agree before the given column. An item
// holds a position in its lower half; the upper half is room for a column.
func (s *sorter) refine(items []uint64, column int) {
	if len(items) == 1 || column == len(s.back) {
		var key Key
		for i, back := range s.back {
			key[i] = s.tokens[uint32(items[0])-back]
		}
		s.run.add(&key, uint64(len(items)))
		return
	}
	for i, item := range items {
		items[i] = uint64(s.tokens[uint32(item)-s.back[column]])<<32 | uint64(uint32(item))
	}
	s.sortByColumn(items)
	for start, end := 0, 0; start < len(items); start = end {
		for end = start + 1; end < len(items) && items[end]>>32 == items[start]>>32; {
			end++
		}
		s.refine(items[start:end], column+1)
	}
}

func (s *sorter) sortByColumn(items []uint64) {
	const digitBits, worthRadix = 6, 48
	if len(items) < worthRadix {
		slices.Sort(items)
		return
	}
	from, to := items, s.spare[:len(items)]
	for shift := 32; shift < 32+s.idBits; shift += digitBits {
		var next [1 << digitBits]uint32
		for _, item := range from {
			next[item>>shift%(1<<digitBits)]++
		}
		var total uint32
		for digit, count := range next {
			next[digit], total = total, total+count
		}
		for _, item := range from {
			digit := item >> shift % (1 << digitBits)
			to[next[digit]] = item
			next[digit]++
		}
		from, to = to, from
	}
	copy(items, from)
}
