package kneserney

import (
	"encoding/binary"
	"math"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Entry is a finished n-gram. It is valid only during the call that receives it.
type Entry struct {
	ngram.Gram
	// Text is the words with a space between each two.
	Text []byte
	// Section is that of the [Plan].
	Section int
}

// Walk visits the n-grams of a partition by their last word, depth first: each is followed by its left
// extensions, in the order of their ids. It takes the partition's messages in the order of their senders.
func (m *Model) Walk(partition int, messages [][]byte, visit func(*Entry) error) error {
	span := m.Plan.span(partition)
	first, end := span.lastWords()
	mail, err := sortMail(messages, first, end)
	if err != nil {
		return err
	}
	w := walker{model: m, mail: mail, visit: visit, table: m.spellings()}
	w.entry.Section = m.Plan.Starts[partition]
	// The first n-grams may extend some that an earlier partition has.
	for i, id := range span.start[:len(span.start)-1] {
		w.extend(i+1, id, &w.table[id])
	}
	firstUnigram, _ := span.unigrams()
	for id := first; id < end && w.err == nil; id++ {
		if id >= firstUnigram {
			*w.nextRecord() = record{1, id, logs().log10(m.Probabilities[id]), m.Vocabulary.Counts[id]}
		}
		for _, block := range mail.blocksOf(id) {
			for records := mail.records(block); len(records) > 0; {
				records = w.nextRecord().unpack(records)
			}
		}
	}
	w.emitBatch()
	if w.err == nil && mail.nextBackoff() != nil {
		return errMismatch
	}
	return w.err
}

// walker holds the current n-gram flush right, since n-grams grow to the left.
type walker struct {
	model *Model
	mail  *mail
	table []spelling
	visit func(*Entry) error
	err   error

	batch     [batchSize]record
	batched   int
	spellings [batchSize]spelling

	words    [counts.MaxOrder]uint32
	reversed counts.Key
	text     []byte
	lengths  [counts.MaxOrder + 1]int // of the text, by order
	entry    Entry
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
	for i := range w.batched {
		w.spellings[i] = w.table[w.batch[i].oldest]
	}
	for i := 0; i < w.batched && w.err == nil; i++ {
		w.err = w.emit(&w.batch[i], &w.spellings[i])
	}
	w.batched = 0
}

func (w *walker) emit(r *record, oldest *spelling) error {
	w.extend(r.order, r.oldest, oldest)
	e, last := &w.entry, w.reversed[0]
	e.LogProb, e.Count, e.Backoff = r.logProb, r.count, 0
	// Below the top order, every n-gram that a word can follow is a context.
	if r.order < len(w.model.Orders) && last != ngram.End && last != ngram.Unknown {
		backoff := w.mail.nextBackoff()
		if backoff == nil {
			return errMismatch
		}
		e.Backoff = math.Float32frombits(binary.LittleEndian.Uint32(backoff))
	}
	for cuts := w.model.Plan.Cuts; last >= cuts[e.Section+1][0] && cuts[e.Section+1].Reached(w.reversed[:r.order]); {
		e.Section++
	}
	return w.visit(e)
}

// extend makes the entry an n-gram of the given order, by putting a word before the last one of the order below.
func (w *walker) extend(order int, id uint32, short *spelling) {
	w.entry.Words = w.words[len(w.words)-order:]
	w.entry.Words[0], w.reversed[order-1] = id, id

	var long []byte
	if short.length() == 0 {
		long = w.model.Vocabulary.Word(id)
	}
	after := 0 // the length of what follows the word
	if order > 1 {
		after = len(" ") + w.lengths[order-1]
	}
	length := short.length() + len(long) + after
	if room := length + len(short); room > len(w.text) {
		w.text = append(make([]byte, room, room+len(w.text)), w.text...)
	}
	end := len(w.text) - after
	// Copying a whole spelling needs no call, and what lands before the word does no harm.
	*(*spelling)(w.text[end-len(short):]) = *short
	if long != nil {
		copy(w.text[end-len(long):], long)
	}
	if order > 1 {
		w.text[end] = ' '
	}
	w.lengths[order], w.entry.Text = length, w.text[len(w.text)-length:]
}
