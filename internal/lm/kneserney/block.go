package kneserney

import (
	"encoding/binary"
	"math"
)

// Partitions send each other messages, which are lists of blocks. A block starts with a word and the size of
// its content. That is the records of the n-grams which end in the word, or else back-offs.
const (
	blockHeader = 8
	// backoffsMark stands in the place of the word in a block of back-offs.
	backoffsMark = math.MaxUint32
	backoffBytes = 4
)

// A SendFunc sends a message to a partition. It must not keep the bytes.
type SendFunc = func(partition int, message []byte) error

func appendBlockHeader(dst []byte, word, size uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, word), size)
}

// cutBlock returns the first block of a message and the rest, or reports that it is cut short.
func cutBlock(message []byte) (word uint32, content, rest []byte, ok bool) {
	if len(message) < blockHeader {
		return 0, nil, nil, false
	}
	word, size := binary.LittleEndian.Uint32(message), int(binary.LittleEndian.Uint32(message[4:]))
	message = message[blockHeader:]
	if size > len(message) {
		return 0, nil, nil, false
	}
	return word, message[:size], message[size:], true
}

// record is a scattered n-gram. The records of one last word are in depth-first
// order, each after the n-gram that it extends to the left, so its oldest word
// is the only new one.
type record struct {
	order   int
	oldest  uint32
	logProb float32
	count   uint64
}

// A packed record is a byte of order and count, the word, and the probability.
// A count too large for its half of the byte follows in full.
const (
	shortRecord = 9
	longRecord  = shortRecord + 8
	countBits   = 4
	largeCount  = 1<<countBits - 1
)

func recordSize(head byte) int {
	if head&largeCount == largeCount {
		return longRecord
	}
	return shortRecord
}

// pack always fills the room of a long record, which saves a branch, and returns the size that counts.
func (r record) pack(room *[longRecord]byte) int {
	room[0] = byte(r.order<<countBits) | byte(min(r.count, largeCount))
	binary.LittleEndian.PutUint32(room[1:], r.oldest)
	binary.LittleEndian.PutUint32(room[5:], math.Float32bits(r.logProb))
	binary.LittleEndian.PutUint64(room[shortRecord:], r.count)
	return recordSize(room[0])
}

// unpack reads the first record of data, and returns the rest.
func (r *record) unpack(data []byte) []byte {
	short := (*[shortRecord]byte)(data)
	r.order, r.count = int(short[0]>>countBits), uint64(short[0]&largeCount)
	r.oldest = binary.LittleEndian.Uint32(short[1:])
	r.logProb = math.Float32frombits(binary.LittleEndian.Uint32(short[5:]))
	if r.count < largeCount {
		return data[shortRecord:]
	}
	r.count = binary.LittleEndian.Uint64(data[shortRecord:])
	return data[longRecord:]
}
