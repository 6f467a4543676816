// Package bitext holds a tokenized parallel corpus as word ids, with the links between its words.
package bitext

import (
	"cmp"
	"slices"
	"strings"
)

// MaxLength is the most tokens that one side of a pair may have: positions are stored in a byte.
const MaxLength = 255

// A Pair is a sentence and its translation.
type Pair struct {
	Source, Target []uint32
	Links          []Link // sorted by source, then target position
}

// A Vocabulary lists the words of one side by falling frequency; a word's id is its index.
type Vocabulary struct {
	Words  []string
	Counts []int64
}

// NewVocabulary numbers the counted words. Ties go by byte order, so ids do not depend on sharding.
func NewVocabulary(counts map[string]int64) Vocabulary {
	type counted struct {
		word  string
		count int64
	}
	all := make([]counted, 0, len(counts))
	for word, count := range counts {
		all = append(all, counted{word, count})
	}
	slices.SortFunc(all, func(a, b counted) int {
		return cmp.Or(cmp.Compare(b.count, a.count), strings.Compare(a.word, b.word))
	})
	v := Vocabulary{Words: make([]string, len(all)), Counts: make([]int64, len(all))}
	for id, c := range all {
		v.Words[id], v.Counts[id] = c.word, c.count
	}
	return v
}

// Encoder returns a function that turns a line of the vocabulary's words into ids.
func (v Vocabulary) Encoder() func(line string) []uint32 {
	ids := make(map[string]uint32, len(v.Words))
	for id, word := range v.Words {
		ids[word] = uint32(id)
	}
	return func(line string) []uint32 {
		sentence := make([]uint32, 0, strings.Count(line, " ")+1)
		for word := range strings.FieldsSeq(line) {
			sentence = append(sentence, ids[word])
		}
		return sentence
	}
}

// CountWords counts the space-separated tokens of lines.
func CountWords(lines []string) map[string]int64 {
	counts := map[string]int64{}
	for _, line := range lines {
		for word := range strings.FieldsSeq(line) {
			counts[word]++
		}
	}
	return counts
}

// A Corpus is a whole parallel corpus in memory.
type Corpus struct {
	Source, Target Vocabulary
	Pairs          []Pair
}

// NewCorpus encodes two equally long lists of tokenized lines. The pairs have no links yet.
func NewCorpus(source, target []string) *Corpus {
	c := &Corpus{
		Source: NewVocabulary(CountWords(source)),
		Target: NewVocabulary(CountWords(target)),
		Pairs:  make([]Pair, len(source)),
	}
	encodeSource, encodeTarget := c.Source.Encoder(), c.Target.Encoder()
	for i := range c.Pairs {
		c.Pairs[i] = Pair{Source: encodeSource(source[i]), Target: encodeTarget(target[i])}
	}
	return c
}
