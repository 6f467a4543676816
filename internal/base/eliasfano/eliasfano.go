// Package eliasfano stores a non-decreasing sequence of integers in a few bits
// each, and reads any one of them in constant time straight from a file's bytes.
//
// The sequence is cut into blocks of 64 values, which are coded apart (Ottaviano
// and Venturini, 2014) as their distances from the block's first value. A block
// is made of little-endian 64-bit words:
//
//	1 word    the first value
//	2 words   the high parts in unary: value number i sets bit i + its high part
//	n words   the n low bits of each value, where n is the least that keeps high parts within 64
//
// After the blocks comes a directory: the word at which each starts, and at which the last ends.
package eliasfano

import (
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

const (
	blockValues = 64
	wordBytes   = 8
	headWords   = 3 // the first value and the high parts
	// Low parts are read with one unaligned load, which must also hold a shift of up to 7 bits.
	maxLowBits = 57
)

var le = binary.LittleEndian

// A Sequence reads values. It is safe for concurrent use.
type Sequence struct {
	data, directory []byte
}

// Open returns the sequence of count values in data, and whether data is long enough for that.
func Open(data []byte, count int64) (Sequence, bool) {
	directory := int64(len(data)) - directoryBytes(count)
	if directory < 0 {
		return Sequence{}, false
	}
	return Sequence{data: data, directory: data[directory:]}, true
}

func blocksOf(count int64) int64 { return (count + blockValues - 1) / blockValues }

func directoryBytes(count int64) int64 { return (blocksOf(count) + 1) * wordBytes }

// Damaged is what At returns for a block that does not lie within the data.
const Damaged = ^uint64(0)

// At returns value number index.
func (s *Sequence) At(index int64) uint64 {
	entry := s.directory[uint64(index)/blockValues*wordBytes:]
	start, end := le.Uint64(entry), le.Uint64(entry[wordBytes:])
	lowBits := end - start - headWords
	if start > end || end >= uint64(len(s.data))/wordBytes || lowBits > maxLowBits {
		return Damaged
	}
	block, i := s.data[start*wordBytes:], uint64(index)%blockValues
	high := selectInPair(le.Uint64(block[wordBytes:]), le.Uint64(block[2*wordBytes:]), i) - i
	low := le.Uint64(block[headWords*wordBytes+i*lowBits/8:]) >> (i * lowBits % 8) & (1<<lowBits - 1)
	return le.Uint64(block) + (high<<lowBits | low)
}

// Prefetch makes At quick for some indexes, which it overwrites.
func (s *Sequence) Prefetch(indexes []uint64) {
	for i, index := range indexes {
		indexes[i] = le.Uint64(s.directory[index/blockValues*wordBytes:]) * wordBytes
	}
	prefetch.Elements(s.data, indexes)
	for i := range indexes {
		indexes[i] += (headWords + 2) * wordBytes // most blocks end about here, perhaps in the next cache line
	}
	prefetch.Elements(s.data, indexes)
}

// Size returns the bytes that a sequence of count values takes. It reads two values of each block.
func Size(count int64, at func(index int64) uint64) int64 {
	size := directoryBytes(count)
	for first := int64(0); first < count; first += blockValues {
		span := at(min(first+blockValues, count)-1) - at(first)
		size += int64(headWords+lowBitsFor(span)) * wordBytes
	}
	return size
}

func lowBitsFor(span uint64) (lowBits uint64) {
	for span>>lowBits > blockValues {
		lowBits++
	}
	return lowBits
}

// Write writes a sequence of count values. It keeps only the directory in memory, a bit for each value.
func Write(w io.Writer, count int64, at func(index int64) uint64) error {
	directory := make([]byte, wordBytes, directoryBytes(count))
	var block []byte
	var values []uint64
	var words uint64
	for first := int64(0); first < count; first += blockValues {
		values = values[:0]
		for index := first; index < min(first+blockValues, count); index++ {
			values = append(values, at(index))
		}
		block = appendBlock(block[:0], values)
		if _, err := w.Write(block); err != nil {
			return err
		}
		words += uint64(len(block)) / wordBytes
		directory = le.AppendUint64(directory, words)
	}
	_, err := w.Write(directory)
	return err
}

func appendBlock(dst []byte, values []uint64) []byte {
	lowBits := lowBitsFor(values[len(values)-1] - values[0])
	var highs [2]uint64
	var lows [blockValues + 1]uint64
	for i, value := range values {
		distance := value - values[0]
		bit := distance>>lowBits + uint64(i)
		highs[bit/64%2] |= 1 << (bit % 64)
		low, at := distance&(1<<lowBits-1), uint64(i)*lowBits
		lows[at/64] |= low << (at % 64)
		lows[at/64+1] |= low >> (64 - at%64)
	}
	dst = le.AppendUint64(dst, values[0])
	dst = le.AppendUint64(le.AppendUint64(dst, highs[0]), highs[1])
	for _, word := range lows[:lowBits] {
		dst = le.AppendUint64(dst, word)
	}
	return dst
}

// selectInPair returns the place of set bit number rank, from 0, among the 128 bits of two words.
func selectInPair(first, second, rank uint64) uint64 {
	inFirst := uint64(bits.OnesCount64(first))
	useSecond := uint64(int64(inFirst-1-rank) >> 63) // all ones or all zeros: a branch here is mispredicted
	word := first&^useSecond | second&useSecond
	return 64&useSecond + selectInWord(word, rank-inFirst&useSecond)
}

// selectInWord is the broadword selection of Vigna (2008): it finds the byte by
// comparing all running counts with the rank at once, and the bit from a table.
func selectInWord(word, rank uint64) uint64 {
	const eachByte, topOfEachByte = 0x0101010101010101, 0x8080808080808080
	counts := word - word>>1&0x5555555555555555
	counts = counts&0x3333333333333333 + counts>>2&0x3333333333333333
	running := (counts + counts>>4) & 0x0f0f0f0f0f0f0f0f * eachByte
	passed := uint64(bits.OnesCount64(((rank*eachByte|topOfEachByte)-running)&topOfEachByte)) * 8 % 64
	rank -= running << 8 >> passed & 0xff
	return passed + uint64(placeInByte[uint8(word>>passed)][rank%8])
}

var placeInByte = func() (places [256][8]uint8) {
	for value := range places {
		rest := uint8(value)
		for rank := range bits.OnesCount8(rest) {
			places[value][rank] = uint8(bits.TrailingZeros8(rest))
			rest &= rest - 1
		}
	}
	return places
}()
