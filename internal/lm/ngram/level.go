package ngram

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/wasl-nlp/wasl/internal/base/eliasfano"
	"github.com/wasl-nlp/wasl/internal/base/ordered"
)

// A level reads the records of one order, in either form.
type level struct {
	records              []byte
	recordBits, wordBits uint64
	wordMask             uint32
	count                int64
	top                  bool
	start, end           int64 // of all that the order has in the file

	// Plain records hold their weights and their first child.
	childBytes uint64

	// Packed records hold codes of their weights, and the first children are apart.
	packed             bool
	logProbs, backoffs *codebook
	firstChildren      eliasfano.Sequence
}

// level places an order at a byte of the file. It has no records until attach.
func (d description) level(order int, start int64) level {
	l := level{count: d.Counts[order-1], top: order == len(d.Counts), start: start}
	if d.Compact != nil && order > 1 {
		l.placePacked(d.Counts[0], d.Compact.LinkBytes[order-1])
	} else {
		a := placeArray(start, d.Counts, order)
		l.recordBits, l.wordBits, l.childBytes = 8*uint64(a.size), 8*uint64(a.wordBytes), uint64(a.childBytes)
		l.end = a.end()
	}
	l.wordMask = 1<<l.wordBits - 1
	return l
}

// attach gives the level its part of the file, and reports whether that is whole.
func (l *level) attach(file []byte) bool {
	l.records = file[l.start:l.end]
	return !l.packed || l.attachPacked()
}

// byteOf returns the place of a record among the records.
func (l *level) byteOf(index int64) uint64 { return uint64(index) * l.recordBits / 8 }

// offset returns the place of a record in the file.
func (l *level) offset(index int64) int64 { return l.start + int64(l.byteOf(index)) }

// bitsAt returns at least the 25 bits of the records that start at a bit.
func (l *level) bitsAt(bit uint64) uint32 {
	return binary.LittleEndian.Uint32(l.records[bit/8:bit/8+4]) >> (bit % 8)
}

func (l *level) word(index int64) uint32 { return l.bitsAt(uint64(index)*l.recordBits) & l.wordMask }

func (l *level) firstChild(index int64) uint64 {
	if l.packed {
		return l.firstChildren.At(index)
	}
	field := (uint64(index)*l.recordBits + l.wordBits) / 8
	return binary.LittleEndian.Uint64(l.records[field:]) & (1<<(8*l.childBytes) - 1)
}

// weights returns a record's log probability and back-off, which is 0 at the top order.
func (l *level) weights(index int64) (logProb, backoff float32) {
	bit := uint64(index)*l.recordBits + l.wordBits
	if l.packed {
		codes := l.bitsAt(bit)
		return l.logProbs[uint8(codes)], l.backoffs[uint8(codes>>codeBits)]
	}
	fields := l.records[bit/8+l.childBytes:]
	logProb = math.Float32frombits(binary.LittleEndian.Uint32(fields))
	if !l.top {
		backoff = math.Float32frombits(binary.LittleEndian.Uint32(fields[weightBytes:]))
	}
	return logProb, backoff
}

// children returns the range of next's records that extend a record, and
// whether the range makes sense.
func (l *level) children(index int64, next *level) (from, to int64, ok bool) {
	first, end := l.firstChild(index), uint64(next.count)
	if index+1 < l.count {
		end = l.firstChild(index + 1)
	}
	return int64(first), int64(end), first <= end && end <= uint64(next.count)
}

// halve takes one step of a binary search for a word among size records. It uses
// arithmetic in place of a branch that would be mispredicted half the time.
func (l *level) halve(from, size int64, word uint32) (int64, int64) {
	half := size >> 1
	tooFar := (int64(word) - int64(l.word(from+half))) >> 63 // all ones or all zeros
	return from + half&^tooFar, size - half
}

// find returns the record of a word among the records from..to, or -1.
func (l *level) find(from, to int64, word uint32) int64 {
	if from == to {
		return -1
	}
	for size := to - from; size > 1; {
		from, size = l.halve(from, size, word)
	}
	if l.word(from) != word {
		return -1
	}
	return from
}

// pieceRecords is how many records a core encodes at a time. Packed, they fill whole bytes.
const pieceRecords = 1 << 16

// encode writes the level's records as a plain array.
func (l *level) encode(w io.Writer, a *array) error {
	return ordered.Write(w, l.count, pieceRecords, func(dst []byte, from, to int64) []byte {
		for index := from; index < to; index++ {
			var firstChild uint64
			if !l.top {
				firstChild = l.firstChild(index)
			}
			logProb, backoff := l.weights(index)
			dst = a.appendRecord(dst, l.word(index), logProb, backoff, int64(firstChild))
		}
		return dst
	})
}
