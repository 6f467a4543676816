package ngram

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// The ids of the reserved words. All other words follow in byte order.
const (
	Unknown uint32 = iota
	Begin
	End
)

// The spellings of the reserved words.
const (
	UnknownWord = "<unk>"
	BeginWord   = "<s>"
	EndWord     = "</s>"
)

// MaxOrder is the highest order that a State has room for.
const MaxOrder = 10

// Meta says what text a model was made from. Both fields are empty for a model
// of tokens as they stand.
type Meta struct {
	Scheme string `json:"scheme,omitempty"`
	Norm   string `json:"norm,omitempty"`
}

// A Gram is one n-gram with its log10 weights.
type Gram struct {
	Words   []uint32 // oldest first
	LogProb float32
	// Backoff is 0 for an n-gram that is the context of no longer one, which
	// lets a State forget it. Pass a context's weight through ContextBackoff.
	Backoff float32
	Count   uint64 // occurrences in the corpus, if known; a model does not keep it
}

// ContextBackoff returns the back-off weight to store for an n-gram that is the
// context of a longer one: a weight of zero becomes negative zero.
func ContextBackoff(weight float32) float32 {
	if weight == 0 {
		return math.Float32frombits(1 << 31)
	}
	return weight
}

// storedBackoff returns the back-off weight to store for any n-gram.
func storedBackoff(weight float32, isContext bool) float32 {
	if isContext {
		return ContextBackoff(weight)
	}
	if weight == 0 {
		return 0 // whichever sign it came with
	}
	return weight
}

// A Layout says where each part of a plain model lies: the header, then the arrays
// from unigrams up, with no gaps.
type Layout struct {
	description description
	words       []string
	arrays      []array
}

// An array is the place and shape of one order's records. A record holds, in
// little-endian order: its oldest word (but for unigrams, whose index is their
// word), the index of its first left extension (but for the top order), its
// log probability, and its back-off (but for the top order).
type array struct {
	start, count                int64
	wordBytes, childBytes, size int
}

const weightBytes = 4

// NewLayout lays out a model of the given words, listed by id, and with
// counts[n-1] n-grams of order n. Every word has a unigram, and the order is at
// most MaxOrder.
func NewLayout(meta Meta, words []string, counts []int64) *Layout {
	d := description{Meta: meta, Counts: counts}
	headerSize := int64(preambleSize+len(d.encode())) + vocabularySize(words)
	return &Layout{description: d, words: words, arrays: placeArrays(headerSize, counts)}
}

func placeArrays(start int64, counts []int64) []array {
	arrays := make([]array, len(counts))
	for i := range counts {
		arrays[i] = placeArray(start, counts, i+1)
		start = arrays[i].end()
	}
	return arrays
}

// placeArray needs only the counts of words, of this order and of the next.
func placeArray(start int64, counts []int64, order int) array {
	a := array{start: start, count: counts[order-1], size: weightBytes}
	if order > 1 {
		a.wordBytes = bytesFor(counts[0] - 1)
	}
	if order < len(counts) {
		a.childBytes = bytesFor(counts[order])
		a.size += weightBytes
	}
	a.size += a.wordBytes + a.childBytes
	return a
}

func bytesFor(largest int64) int { return max(1, (bits.Len64(uint64(largest))+7)/8) }

func (a *array) offset(index int64) int64 { return a.start + index*int64(a.size) }

func (a *array) end() int64 { return a.offset(a.count) }

// Offset returns the place in the file of an order's record number index.
func (l *Layout) Offset(order int, index int64) int64 { return l.arrays[order-1].offset(index) }

// RecordSize returns the bytes that each record of an order takes.
func (l *Layout) RecordSize(order int) int { return l.arrays[order-1].size }

// Size returns the size of the whole file.
func (l *Layout) Size() int64 { return l.arrays[len(l.arrays)-1].end() }

// AppendRecord appends the record of g. firstChild is the number of records of
// the next order that extend n-grams before g; the top order ignores it.
func (l *Layout) AppendRecord(dst []byte, g *Gram, firstChild int64) []byte {
	return l.arrays[len(g.Words)-1].appendRecord(dst, g.Words[0], g.LogProb, g.Backoff, firstChild)
}

func (a *array) appendRecord(dst []byte, word uint32, logProb, backoff float32, firstChild int64) []byte {
	// Each field is written whole and then cut to its width. The weights that
	// follow are as wide as the cut, so nothing past the record is touched.
	le := binary.LittleEndian
	dst = le.AppendUint32(dst, word)[:len(dst)+a.wordBytes]
	if a.childBytes == 0 {
		return le.AppendUint32(dst, math.Float32bits(logProb))
	}
	dst = le.AppendUint64(dst, uint64(firstChild))[:len(dst)+a.childBytes]
	dst = le.AppendUint32(dst, math.Float32bits(logProb))
	return le.AppendUint32(dst, math.Float32bits(backoff))
}
