// Package shard holds a shard of text after analysis, in a form from which
// every scheme's text, table and n-grams follow at the speed of copying: each
// distinct word once, and the lines as lists of those words.
package shard

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

// Analysed is analysed text. Its words are numbered in the order of their first occurrence.
type Analysed struct {
	// Stream has, for each line, its length, a mark if it is held out, and its words' numbers.
	Stream []byte
	// Counts has each word's occurrences in the lines that are not held out.
	Counts []uint64
	// Views has, by name, one way of writing all the words, a line each.
	Views map[string][]byte
}

// View appends one way of writing a word to dst.
type View func(dst []byte, w *scheme.Word) []byte

// Recorder makes an Analysed.
type Recorder struct {
	shard   Analysed
	words   []*scheme.Word
	numbers map[*scheme.Word]uint32
}

// AddLine adds a line. Words are told apart by their address, so an analyser
// that interns them makes the shard small.
func (r *Recorder) AddLine(words []*scheme.Word, heldOut bool) {
	if r.numbers == nil {
		r.numbers = map[*scheme.Word]uint32{}
	}
	weight := uint64(1)
	if heldOut {
		weight = 0
	}
	stream := binary.AppendUvarint(r.shard.Stream, packHead(len(words), heldOut))
	for _, word := range words {
		number, known := r.numbers[word]
		if !known {
			number = uint32(len(r.words))
			r.numbers[word], r.words, r.shard.Counts = number, append(r.words, word), append(r.shard.Counts, 0)
		}
		r.shard.Counts[number] += weight
		stream = binary.AppendUvarint(stream, uint64(number))
	}
	r.shard.Stream = stream
}

// packHead makes one number of a line's length and its mark.
func packHead(length int, heldOut bool) uint64 {
	if heldOut {
		return 2*uint64(length) + 1
	}
	return 2 * uint64(length)
}

func unpackHead(head uint64) (length int, heldOut bool) { return int(head / 2), head%2 == 1 }

// Count returns how many of the tokens that are not held out pass a test, and how many there are.
func (r *Recorder) Count(passes func(*scheme.Word) bool) (passing, all uint64) {
	for number, count := range r.shard.Counts {
		all += count
		if passes(r.words[number]) {
			passing += count
		}
	}
	return passing, all
}

// Finish returns the shard with the given views of its words.
func (r *Recorder) Finish(views map[string]View) *Analysed {
	r.shard.Views = map[string][]byte{}
	for name, view := range views {
		var text []byte
		for _, word := range r.words {
			text = append(view(text, word), '\n')
		}
		r.shard.Views[name] = text
	}
	return &r.shard
}

// Words returns how a view writes each word.
func (s *Analysed) Words(view string) [][]byte {
	return bytes.Split(s.Views[view], []byte{'\n'})[:len(s.Counts)]
}

// Lines yields the numbers of each line's words, valid until the next line, and
// whether the line is held out.
func (s *Analysed) Lines() iter.Seq2[[]uint32, bool] {
	return func(yield func([]uint32, bool) bool) {
		var words []uint32
		for stream := s.Stream; len(stream) > 0; {
			head, n := binary.Uvarint(stream)
			stream, words = stream[n:], words[:0]
			length, heldOut := unpackHead(head)
			for range length {
				number, n := binary.Uvarint(stream)
				stream, words = stream[n:], append(words, uint32(number))
			}
			if !yield(words, heldOut) {
				return
			}
		}
	}
}
