// Package vocab numbers the words of a corpus.
//
// Ids follow the words' byte order, after the three reserved ones. That order
// does not depend on the corpus, so n-grams sorted by one shard's ids are also
// sorted by those of any larger vocabulary: counts can be kept and merged
// without ever being sorted again.
package vocab

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Reserved is the number of ids that precede the words of the text.
const Reserved = ngram.End + 1

// Vocabulary is a list of words with their counts. The sentence marks are
// counted once a line.
type Vocabulary struct {
	text   []byte
	starts []uint32 // of each word in text, and the end of the last
	Counts []uint64
}

func newVocabulary(words, textBytes int) *Vocabulary {
	v := &Vocabulary{
		text:   make([]byte, 0, textBytes),
		starts: make([]uint32, 1, words+1),
		Counts: make([]uint64, 0, words),
	}
	for _, word := range []string{ngram.UnknownWord, ngram.BeginWord, ngram.EndWord} {
		v.add([]byte(word), 0)
	}
	return v
}

func (v *Vocabulary) add(word []byte, count uint64) {
	v.text = append(v.text, word...)
	v.starts = append(v.starts, uint32(len(v.text)))
	v.Counts = append(v.Counts, count)
}

// Len returns the number of ids.
func (v *Vocabulary) Len() int { return len(v.Counts) }

// Types returns the number of distinct words, without the reserved ones.
func (v *Vocabulary) Types() int { return v.Len() - int(Reserved) }

// Word returns the spelling of an id, which the caller must not change.
func (v *Vocabulary) Word(id uint32) []byte { return v.text[v.starts[id]:v.starts[id+1]] }

// Spell sets words[i] to the spelling of ids[i], and prefetches it.
func (v *Vocabulary) Spell(words [][]byte, ids []uint32) {
	for i, id := range ids {
		words[i] = v.Word(id)
	}
	prefetch.Slices(words[:len(ids)])
}

// Words returns all spellings, by id.
func (v *Vocabulary) Words() []string {
	text, words := string(v.text), make([]string, v.Len())
	for id := range words {
		words[id] = text[v.starts[id]:v.starts[id+1]]
	}
	return words
}

// Sentences returns the number of lines counted.
func (v *Vocabulary) Sentences() uint64 { return v.Counts[ngram.End] }

// Tokens returns the number of words counted, without sentence marks.
func (v *Vocabulary) Tokens() (total uint64) {
	for _, count := range v.Counts[Reserved:] {
		total += count
	}
	return total
}

// Select returns the vocabulary of the reserved words and those that keep
// accepts, and each old id's new one: ngram.Unknown for a word left out.
func (v *Vocabulary) Select(keep func(id uint32) bool) (*Vocabulary, []uint32) {
	order := make([]uint32, 0, v.Len())
	for id := Reserved; int(id) < v.Len(); id++ {
		if keep(id) {
			order = append(order, id)
		}
	}
	return v.renumber(order)
}

func (v *Vocabulary) renumber(order []uint32) (*Vocabulary, []uint32) {
	result, ids := newVocabulary(len(order)+int(Reserved), len(v.text)), make([]uint32, v.Len())
	for id := range Reserved {
		ids[id], result.Counts[id] = id, v.Counts[id]
	}
	var words [256][]byte
	for batch := range slices.Chunk(order, len(words)) {
		v.Spell(words[:], batch)
		for i, id := range batch {
			ids[id] = uint32(result.Len())
			result.add(words[i], v.Counts[id])
		}
	}
	return result, ids
}

// MarshalBinary packs the vocabulary: the number of sentences and of words,
// then each word's length, bytes and count.
func (v *Vocabulary) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, len(v.text)+3*v.Len())
	data = binary.AppendUvarint(data, v.Sentences())
	data = binary.AppendUvarint(data, uint64(v.Types()))
	for id := Reserved; int(id) < v.Len(); id++ {
		word := v.Word(id)
		data = append(binary.AppendUvarint(data, uint64(len(word))), word...)
		data = binary.AppendUvarint(data, v.Counts[id])
	}
	return data, nil
}

var errDamaged = errors.New("the vocabulary is damaged")

// UnmarshalBinary reverses MarshalBinary.
func (v *Vocabulary) UnmarshalBinary(data []byte) error {
	intact := len(data) < math.MaxUint32
	number := func() uint64 {
		value, n := binary.Uvarint(data)
		data, intact = data[max(n, 0):], intact && n > 0
		return value
	}
	sentences, words := number(), number()
	if words > uint64(len(data)) {
		return errDamaged
	}
	*v = *newVocabulary(int(words)+int(Reserved), len(data))
	v.Counts[ngram.Begin], v.Counts[ngram.End] = sentences, sentences
	var previous []byte
	for range words {
		length := number()
		if length > uint64(len(data)) || bytes.Compare(previous, data[:length]) >= 0 {
			return errDamaged
		}
		previous, data = data[:length], data[length:]
		v.add(previous, number())
	}
	if !intact || len(data) > 0 {
		return errDamaged
	}
	return nil
}
