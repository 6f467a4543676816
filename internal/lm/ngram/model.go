package ngram

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
)

// A Model is a back-off n-gram model. It is safe for concurrent use.
type Model struct {
	name     string
	meta     Meta
	compact  bool
	words    vocabulary
	levels   []level
	release  func() error
	damage   atomic.Pointer[error]
	guides   [highestGuided]lazyGuide // by order
	verified sync.Once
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
	size := int64(len(header))
	levels := make([]level, len(d.Counts))
	for i := range levels {
		levels[i] = d.level(i+1, size)
		size = levels[i].end
	}
	if size != int64(len(data)) {
		return nil,
			fmt.Errorf("%s: byte %d: the file has %d bytes where its header promises %d; copy or build it again",
				name, min(size, int64(len(data))), len(data), size)
	}
	for i := range levels {
		if !levels[i].attach(data) {
			return nil, fmt.Errorf("%s: byte %d: the links of the %d-grams are cut short", name, levels[i].start, i+1)
		}
	}
	return &Model{
		name: name, meta: d.Meta, compact: d.Compact != nil, words: words, levels: levels, release: release,
	}, nil
}

// Close releases the model's bytes. The model must not be used afterwards.
func (m *Model) Close() error {
	release := m.release
	m.release, m.levels, m.words = nil, nil, vocabulary{}
	if release == nil {
		return nil
	}
	return release()
}

// Name returns the name that the model was loaded under, usually its path.
func (m *Model) Name() string { return m.name }

// Meta says what text the model was made from.
func (m *Model) Meta() Meta { return m.meta }

// Compact reports whether the model has the compact form, in which weights are rounded.
func (m *Model) Compact() bool { return m.compact }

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

// Encode writes the model in the plain form, recording the given origin. The model must have passed Verify.
func (m *Model) Encode(w io.Writer, meta Meta) error {
	layout := NewLayout(meta, m.Words(), m.Counts())
	_, err := w.Write(layout.Header())
	for i := 0; i < m.Order() && err == nil; i++ {
		err = m.levels[i].encode(w, &layout.arrays[i])
	}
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
