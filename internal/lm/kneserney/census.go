package kneserney

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
)

// Census is what some partitions add to the global statistics.
type Census struct {
	// Words is the size of the vocabulary.
	Words int
	// Frequencies has an entry for each order from 2 up. It leaves out the n-grams of shared contexts.
	Frequencies []Frequencies
	// Shared has the contexts whose n-grams are spread over partitions: the empty one, and those that a bound splits.
	Shared []Shared
}

// Shared holds n-grams of one context.
type Shared struct {
	// Context is newest word first.
	Context []uint32
	// Grams is packed, and in the order of the words.
	Grams []byte
}

func byContext(a, b Shared) int { return slices.Compare(a.Context, b.Context) }

// sharedGram is a word that follows a shared context.
type sharedGram struct {
	word uint32
	// extensions counts the distinct words on the left, but for those that make another shared context:
	// several partitions may have seen that one, and it must count once.
	extensions, raw uint64
}

// A gramPacker writes for each n-gram the gap from the word before, and its two counts.
type gramPacker struct {
	packed   []byte
	previous uint32
}

func (p *gramPacker) add(g sharedGram) {
	p.packed = binary.AppendUvarint(p.packed, uint64(g.word-p.previous))
	p.packed = binary.AppendUvarint(p.packed, g.extensions)
	p.packed = binary.AppendUvarint(p.packed, g.raw)
	p.previous = g.word
}

func (s Shared) all() iter.Seq[sharedGram] {
	return func(yield func(sharedGram) bool) {
		var g sharedGram
		for packed := s.Grams; len(packed) > 0; {
			var fields [3]uint64
			for i := range fields {
				value, n := binary.Uvarint(packed)
				fields[i], packed = value, packed[n:]
			}
			g = sharedGram{g.word + uint32(fields[0]), fields[1], fields[2]}
			if !yield(g) {
				return
			}
		}
	}
}

// AddCensuses adds up one or more censuses.
func AddCensuses(censuses []Census) Census {
	sum := Census{Words: censuses[0].Words, Frequencies: make([]Frequencies, len(censuses[0].Frequencies))}
	var shared []Shared
	for _, census := range censuses {
		for i, frequencies := range census.Frequencies {
			sum.Frequencies[i].add(frequencies)
		}
		shared = append(shared, census.Shared...)
	}
	slices.SortFunc(shared, byContext)
	byWord := sums{make([]uint32, sum.Words), make([]uint64, sum.Words)}
	for parts := range adjacent.Runs(shared, func(s *Shared) contextKey { return keyOf(s.Context) }) {
		sum.Shared = append(sum.Shared, byWord.add(parts))
	}
	return sum
}

// sums has the counts of one context, by word. Those of the empty context have no raw counts, so they lie apart.
type sums struct {
	extensions []uint32
	raw        []uint64
}

// add sums the parts of one context, and leaves s empty again.
func (s sums) add(parts []Shared) Shared {
	if len(parts) == 1 {
		return parts[0]
	}
	var words []uint32
	for _, part := range parts {
		for g := range part.all() {
			if s.extensions[g.word] == 0 && (g.raw == 0 || s.raw[g.word] == 0) {
				words = append(words, g.word)
			}
			s.extensions[g.word] += uint32(g.extensions)
			if g.raw > 0 {
				s.raw[g.word] += g.raw
			}
		}
	}
	sortIDs(words, len(s.raw))
	packer := gramPacker{packed: make([]byte, 0, 4*len(words))}
	for _, word := range words {
		packer.add(sharedGram{word, uint64(s.extensions[word]), s.raw[word]})
		s.extensions[word], s.raw[word] = 0, 0
	}
	return Shared{parts[0].Context, packer.packed}
}

// sortIDs sorts distinct ids that are below limit. Many are quicker to mark and collect than to compare.
func sortIDs(ids []uint32, limit int) {
	const worthMarking = 64
	if len(ids) < limit/worthMarking {
		slices.Sort(ids)
		return
	}
	marked := make([]bool, limit)
	for _, id := range ids {
		marked[id] = true
	}
	ids = ids[:0]
	for id, present := range marked {
		if present {
			ids = append(ids, uint32(id))
		}
	}
}
