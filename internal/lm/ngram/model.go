package ngram

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"sync/atomic"
)

// A Model is a back-off n-gram model. It is safe for concurrent use.
type Model struct {
	name    string
	meta    Meta
	data    []byte
	words   vocabulary
	levels  []level
	release func() error
	damage  atomic.Pointer[error]
}

// A level is the records of one order.
type level struct {
	array
	records   []byte
	wordMask  uint32
	childMask uint64
}

// Load returns the model that lies in data, which it neither copies nor reads
// beyond the header. Errors carry the name. Close calls release, if there is one.
func Load(name string, data []byte, release func() error) (*Model, error) {
	header, err := checkedHeader(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	d, words, err := parseHeader(header, int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	arrays := placeArrays(int64(len(header)), d.Counts)
	if size := arrays[len(arrays)-1].end(); size != int64(len(data)) {
		return nil, fmt.Errorf("%s: byte %d: the file has %d bytes where its header promises %d; copy or build it again",
			name, min(size, int64(len(data))), len(data), size)
	}
	m := &Model{name: name, meta: d.Meta, data: data, words: words, release: release}
	for _, a := range arrays {
		m.levels = append(m.levels, level{
			array:     a,
			records:   data[a.start:a.end()],
			wordMask:  1<<(8*a.wordBytes) - 1,
			childMask: 1<<(8*a.childBytes) - 1,
		})
	}
	return m, nil
}

// Close releases the model's bytes. The model must not be used afterwards.
func (m *Model) Close() error {
	release := m.release
	m.release, m.data, m.levels, m.words = nil, nil, nil, vocabulary{}
	if release == nil {
		return nil
	}
	return release()
}

// Name returns the name that the model was loaded under, usually its path.
func (m *Model) Name() string { return m.name }

// Meta says what text the model was made from.
func (m *Model) Meta() Meta { return m.meta }

// Order returns the length of the model's longest n-grams.
func (m *Model) Order() int { return len(m.levels) }

// Count returns the number of n-grams of an order. Count(1) is the number of words.
func (m *Model) Count(order int) int64 { return m.levels[order-1].count }

// Counts returns the number of n-grams of each order, from unigrams up.
func (m *Model) Counts() []int64 {
	counts := make([]int64, m.Order())
	for i := range counts {
		counts[i] = m.levels[i].count
	}
	return counts
}

// Encode writes the model as Load reads it, recording the given origin.
func (m *Model) Encode(w io.Writer, meta Meta) error {
	if _, err := w.Write(NewLayout(meta, m.Words(), m.Counts()).Header()); err != nil {
		return err
	}
	_, err := w.Write(m.data[m.levels[0].start:])
	return err
}

// Index returns the id of a word, or Unknown.
func (m *Model) Index(word string) uint32 { return m.words.index(word) }

// Word returns the word that has an id.
func (m *Model) Word(id uint32) string { return string(m.words.word(id)) }

// Words returns all words by id.
func (m *Model) Words() []string {
	words := make([]string, m.Count(1))
	for id := range words {
		words[id] = m.Word(uint32(id))
	}
	return words
}

func (l *level) word(index int64) uint32 {
	return binary.LittleEndian.Uint32(l.records[index*int64(l.size):]) & l.wordMask
}

func (l *level) firstChild(index int64) uint64 {
	return binary.LittleEndian.Uint64(l.records[index*int64(l.size)+int64(l.wordBytes):]) & l.childMask
}

// weights returns a record's log probability and back-off, which is 0 at the top order.
func (l *level) weights(index int64) (logProb, backoff float32) {
	fields := l.records[index*int64(l.size)+int64(l.wordBytes+l.childBytes):]
	logProb = math.Float32frombits(binary.LittleEndian.Uint32(fields))
	if l.childBytes > 0 {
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

// find returns the record of a word among the records from..to, or -1.
func (l *level) find(from, to int64, word uint32) int64 {
	if from == to {
		return -1
	}
	for n := to - from; n > 1; {
		half := n / 2
		// Arithmetic in place of a branch that would be mispredicted half the time.
		from += half &^ ((int64(word) - int64(l.word(from+half))) >> 63)
		n -= half
	}
	if l.word(from) != word {
		return -1
	}
	return from
}
