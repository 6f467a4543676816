package counts

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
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

func sortInto(run *runWriter, tokens []uint32, words *vocab.Vocabulary) {
	s := sorter{run: run, tokens: tokens, back: make([]uint32, run.layout.order), idBits: bits.Len(uint(words.Len()))}
	for column := range len(s.back) - 1 {
		s.back[column] = uint32(column + 1)
	}

	positions, ends, largest := groupByFirstColumn(tokens, words.Counts)
	s.spare = make([]uint64, largest)
	group := make([]uint64, 0, largest)
	var start, prefetched uint32
	for _, end := range ends {
		if end > prefetched {
			prefetched = s.prefetch(positions, end)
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

// prefetch draws the text of the n-grams that follow start into the cache, and
// returns where it stopped. Most groups are too small for their own misses to overlap.
func (s *sorter) prefetch(positions []uint32, start uint32) (end uint32) {
	batch := positions[start:]
	batch = batch[:min(len(batch), 512)]
	var touched uint32
	for _, position := range batch {
		touched |= s.tokens[position] | s.tokens[position-uint32(len(s.back)-1)]
	}
	runtime.KeepAlive(touched)
	return start + uint32(len(batch))
}

// An item is an n-gram's position in the text, in its lower half, below the id that it is now sorted by.
type item = uint64

const idShift = 32

func withID(it item, id uint32) item { return item(id)<<idShift | item(positionOf(it)) }
func positionOf(it item) uint32      { return uint32(it) }
func idOf(it item) uint32            { return uint32(it >> idShift) }

// refine sorts and writes n-grams that agree before the given column.
func (s *sorter) refine(items []item, column int) {
	if len(items) == 1 || column == len(s.back) {
		var key Key
		for i, back := range s.back {
			key[i] = s.tokens[positionOf(items[0])-back]
		}
		s.run.add(&key, uint64(len(items)))
		return
	}
	tokens, back := s.tokens, s.back[column]
	for i, it := range items {
		items[i] = withID(it, tokens[positionOf(it)-back])
	}
	s.sortByColumn(items)
	for start, end := 0, 0; start < len(items); start = end {
		for end = start + 1; end < len(items) && idOf(items[end]) == idOf(items[start]); {
			end++
		}
		s.refine(items[start:end], column+1)
	}
}

func (s *sorter) sortByColumn(items []item) {
	const digitBits, worthRadix = 6, 48
	if len(items) < worthRadix {
		slices.Sort(items)
		return
	}
	from, to := items, s.spare[:len(items)]
	for shift := idShift; shift < idShift+s.idBits; shift += digitBits {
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
