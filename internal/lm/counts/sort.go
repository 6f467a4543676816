package counts

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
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

	positions, ends, largest := groupByFirstColumn(tokens, words.Counts)
	s.spare = make([]uint64, largest)
	group := make([]uint64, 0, largest)
	var start, warmed uint32
	for _, end := range ends {
		if end > warmed {
			warmed = s.warm(positions, end)
		}
		group = group[:0]
		for _, position := range positions[start:end] {
			group = append(group, uint64(position))
		}
		start = end
		if len(group) > 0 {
			s.refine(group, 1)
		}
	}
}

// groupByFirstColumn returns the positions of all n-grams in the order of their
// second-to-last word, where each word's group ends, and the largest group's size.
func groupByFirstColumn(tokens []uint32, counts []uint64) (positions, ends []uint32, largest uint32) {
	// Every word but </s> is followed once each time it occurs.
	next := make([]uint32, len(counts))
	var total uint32
	for id, count := range counts {
		next[id] = total
		if uint32(id) != ngram.End {
			total, largest = total+uint32(count), max(largest, uint32(count))
		}
	}
	positions = make([]uint32, total)
	for position, id := range tokens {
		if id != ngram.Begin {
			before := tokens[position-1]
			positions[next[before]] = uint32(position)
			next[before]++
		}
	}
	return positions, next, largest
}

// warm draws the text of the n-grams that follow start into the cache, and
// returns where it stopped. Most groups are too small for their own misses to overlap.
func (s *sorter) warm(positions []uint32, start uint32) (end uint32) {
	batch := positions[start:]
	batch = batch[:min(len(batch), 512)]
	var touched uint32
	for _, position := range batch {
		touched |= s.tokens[position] | s.tokens[position-uint32(len(s.back)-1)]
	}
	runtime.KeepAlive(touched)
	return start + uint32(len(batch))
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
	tokens, back := s.tokens, s.back[column]
	for i, item := range items {
		items[i] = uint64(tokens[uint32(item)-back])<<32 | uint64(uint32(item))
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
