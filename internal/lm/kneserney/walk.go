package kneserney

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Entry is a finished n-gram. It is valid only during the call that receives it.
type Entry struct {
	ngram.Gram
	// Text is the words with a space between each two.
	Text []byte
}

// UnigramTally measures the unigrams of a partition.
func (m *Model) UnigramTally(partition int) (tally Tally) {
	for id := m.Bounds[partition]; id < m.Bounds[partition+1]; id++ {
		tally.Add(Tally{1, int64(len(m.Vocabulary.Word(id)))})
	}
	return tally
}

// Walk visits the n-grams whose last word is in a partition, depth first: each
// is followed by its left extensions, in the order of their ids. It reads the
// partition's back-offs, and the pieces delivered to it in the order of their senders.
func (m *Model) Walk(partition int, pieces []*recordio.Reader, backoffs *recordio.Reader, visit func(*Entry) error) error {
	w := walker{model: m, backoffs: backoffs, visit: visit}
	upcoming := make([]uint32, len(pieces)) // the last word of each piece's next block
	for i, piece := range pieces {
		upcoming[i] = nextBlock(piece)
	}
	for id := m.Bounds[partition]; id < m.Bounds[partition+1] && w.err == nil; id++ {
		*w.nextRecord() = record{1, id, logs().log10(m.Probabilities[id]), m.Vocabulary.Counts[id]}
		for i, last := range upcoming {
			if last == id {
				w.readBlock(pieces[i])
				upcoming[i] = nextBlock(pieces[i])
			}
		}
	}
	w.emitBatch()
	if w.err != nil {
		return w.err
	}
	for _, stream := range append(pieces, backoffs) {
		if stream.More() {
			stream.Fail(errors.New("the probabilities and back-offs of a partition do not match"))
		}
		w.err = errors.Join(w.err, stream.Err())
	}
	return w.err
}

func nextBlock(piece *recordio.Reader) uint32 {
	if !piece.More() {
		return math.MaxUint32
	}
	return binary.LittleEndian.Uint32(piece.Window()[:])
}

// walker holds the current n-gram flush right, since n-grams grow to the left.
type walker struct {
	model    *Model
	backoffs *recordio.Reader
	visit    func(*Entry) error
	err      error

	batch     [batchSize]record
	batched   int
	spellings [batchSize][]byte

	words   [counts.MaxOrder]uint32
	text    []byte
	lengths [counts.MaxOrder + 1]int // of the text, by order
	entry   Entry
}

func (w *walker) readBlock(piece *recordio.Reader) {
	size := int(binary.LittleEndian.Uint32(piece.Window()[4:]))
	piece.Skip(blockHeader)
	for size > 0 && w.err == nil {
		data := piece.Window()
		if data[0] == 0 {
			w.err = errors.Join(errors.New("scattered probabilities are cut short"), piece.Err())
			return
		}
		w.nextRecord().unpack(data[:])
		size -= recordSize(data[0])
		piece.Skip(recordSize(data[0]))
	}
}

// nextRecord returns the next place in the batch.
func (w *walker) nextRecord() *record {
	if w.batched == len(w.batch) {
		w.emitBatch()
	}
	w.batched++
	return &w.batch[w.batched-1]
}

func (w *walker) emitBatch() {
	var ids [batchSize]uint32
	for i := range w.batched {
		ids[i] = w.batch[i].oldest
	}
	w.model.Vocabulary.Spell(w.spellings[:], ids[:w.batched])
	for i := 0; i < w.batched && w.err == nil; i++ {
		w.emit(&w.batch[i], w.spellings[i])
	}
	w.batched = 0
}

func (w *walker) emit(r *record, oldest []byte) {
	e := &w.entry
	e.Words = w.words[len(w.words)-r.order:]
	e.Words[0] = r.oldest
	e.Text = w.prepend(r.order, oldest)
	e.LogProb, e.Count, e.Backoff = r.logProb, r.count, 0
	// Below the top order, every n-gram that a word can follow is a context.
	if last := w.words[len(w.words)-1]; r.order < len(w.model.Orders) && last != ngram.End && last != ngram.Unknown {
		e.Backoff = math.Float32frombits(binary.LittleEndian.Uint32(w.backoffs.Window()[:]))
		w.backoffs.Skip(4)
	}
	w.err = w.visit(e)
}

func (w *walker) prepend(order int, word []byte) []byte {
	length := len(word)
	if order > 1 {
		length += len(" ") + w.lengths[order-1]
	}
	if length > len(w.text) {
		w.text = append(make([]byte, length, length+len(w.text)), w.text...)
	}
	w.lengths[order] = length
	text := w.text[len(w.text)-length:]
	n := copy(text, word)
	if order > 1 {
		text[n] = ' '
	}
	return text
}
