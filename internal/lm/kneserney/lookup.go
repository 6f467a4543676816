package kneserney

import (
	"math"
	"sync"
)

// A model looks a word up for every n-gram, and nearly every look-up misses the cache. So each stage has a
// table of just what it needs, with an entry in one cache line. A process makes each table once.
type lookups struct {
	wordsOnce, spellingsOnce sync.Once
	words                    []word
	lengths                  []uint8
	spellings                []spelling
}

// word is what interpolation needs to know of an n-gram's last word.
type word struct {
	id uint32 // in the model
	// partition has the unigram. If the word is split, later ones have n-grams that end in it too.
	partition   uint32
	textBytes   uint32
	split       bool
	probability float64
}

// longWord stands for every length from there up.
const longWord = math.MaxUint8

// words returns the words by their ids in the counts, and their lengths by their ids in the model.
func (m *Model) words() (words []word, lengths []uint8) {
	m.lookups.wordsOnce.Do(func() {
		words, lengths = make([]word, len(m.IDs)), make([]uint8, m.Vocabulary.Len())
		bounds, partition := m.Plan.Bounds(), uint32(0)
		for i, id := range m.IDs {
			for bounds[partition+1][0] <= id && bounds[partition+1].Reached([]uint32{id}) {
				partition++
			}
			length := len(m.Vocabulary.Word(id))
			words[i] = word{id, partition, uint32(length), bounds[partition+1][0] == id, m.Probabilities[id]}
			lengths[id] = uint8(min(length, longWord))
		}
		m.lookups.words, m.lookups.lengths = words, lengths
	})
	return m.lookups.words, m.lookups.lengths
}

// A spelling is a word's length in its first byte, and the word flush right. It is empty if the word does
// not fit, which hardly any does.
type spelling [32]byte

func (s *spelling) length() int { return int(s[0]) }

// spellings returns those of the model's words, by id.
func (m *Model) spellings() []spelling {
	m.lookups.spellingsOnce.Do(func() {
		m.lookups.spellings = make([]spelling, m.Vocabulary.Len())
		for id := range m.lookups.spellings {
			if s, word := &m.lookups.spellings[id], m.Vocabulary.Word(uint32(id)); len(word) < len(s) {
				s[0] = byte(len(word))
				copy(s[len(s)-len(word):], word)
			}
		}
	})
	return m.lookups.spellings
}
