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

// packGrams writes for each n-gram the gap from the word before, and its two counts.
func packGrams(grams []sharedGram) []byte {
	packed, previous := make([]byte, 0, 4*len(grams)), uint32(0)
	for _, g := range grams {
		packed = binary.AppendUvarint(packed, uint64(g.word-previous))
		packed = binary.AppendUvarint(packed, g.extensions)
		packed = binary.AppendUvarint(packed, g.raw)
		previous = g.word
	}
	return packed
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
	byWord := make([]sharedGram, sum.Words)
	for parts := range adjacent.Runs(shared, func(s *Shared) contextKey { return keyOf(s.Context) }) {
		sum.Shared = append(sum.Shared, addShared(parts, byWord))
	}
	return sum
}

// addShared sums the parts of one context in byWord, which it leaves empty again.
func addShared(parts []Shared, byWord []sharedGram) Shared {
	if len(parts) == 1 {
		return parts[0]
	}
	var words []uint32
	for _, part := range parts {
		for g := range part.all() {
			sum := &byWord[g.word]
			if sum.word == 0 { // which is <unk>, and follows nothing
				words = append(words, g.word)
			}
			*sum = sharedGram{g.word, sum.extensions + g.extensions, sum.raw + g.raw}
		}
	}
	sortIDs(words, len(byWord))
	grams := make([]sharedGram, len(words))
	for i, word := range words {
		grams[i], byWord[word] = byWord[word], sharedGram{}
	}
	return Shared{parts[0].Context, packGrams(grams)}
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
