package counts

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// Text is a shard of a corpus, held as ids until it is counted.
type Text struct {
	order  int
	words  *vocab.Builder
	tokens []uint32 // each line between order-1 of <s> and one </s>
	fields [][]byte
	// Reserved is the number of literal <s>, </s> and <unk> that were left out.
	Reserved int64
}

// NewText returns an empty text whose n-grams will be of the given order. It
// has room for about the given number of tokens.
func NewText(order, tokens int) *Text {
	t := &Text{order: order, words: vocab.NewBuilder(), tokens: make([]uint32, 0, tokens)}
	t.startLine()
	return t
}

func (t *Text) startLine() {
	for range t.order - 1 {
		t.tokens = append(t.tokens, ngram.Begin)
	}
}

// separators are the bytes between tokens, the same as KenLM's.
var separators = [256]bool{0: true, '\t': true, '\n': true, '\r': true, ' ': true}

// AppendIDs appends the ids of a string of tokens. A reserved word would
// corrupt the model, so it is left out and counted.
func (t *Text) AppendIDs(ids []uint32, tokens []byte) []uint32 {
	t.fields = t.fields[:0]
	for start, end := 0, 0; start < len(tokens); start = end + 1 {
		for end = start; end < len(tokens) && !separators[tokens[end]]; {
			end++
		}
		if end > start {
			t.fields = append(t.fields, tokens[start:end])
		}
	}
	before := len(ids)
	ids = t.words.InternAll(ids, t.fields)
	kept := slices.DeleteFunc(ids[before:], func(id uint32) bool { return id < vocab.Reserved })
	t.Reserved += int64(len(t.fields) - len(kept))
	return ids[:before+len(kept)]
}

// ReservedIn returns the number of tokens of a line that are reserved words.
func ReservedIn(line []byte) (n int64) {
	if bytes.IndexByte(line, '<') < 0 {
		return 0
	}
	for token := range bytes.FieldsSeq(line) {
		switch string(token) {
		case ngram.UnknownWord, ngram.BeginWord, ngram.EndWord:
			n++
		}
	}
	return n
}

// Add adds ids from AppendIDs to the current line.
func (t *Text) Add(ids []uint32) {
	t.tokens = append(t.tokens, ids...)
}

// EndLine ends the current line, which may be empty.
func (t *Text) EndLine() {
	t.tokens = append(t.tokens, ngram.End)
	t.startLine()
}

// AddLine adds a whole line of tokens.
func (t *Text) AddLine(line []byte) {
	t.tokens = t.AppendIDs(t.tokens, line)
	t.EndLine()
}

// WriteRun counts the n-grams of the text, which is then used up.
func (t *Text) WriteRun(w io.Writer) (Catalog, error) {
	if len(t.tokens) > math.MaxUint32 {
		return Catalog{}, errors.New("a shard has more than 2^32 tokens: make the shards smaller")
	}
	for _, id := range t.tokens {
		if id == ngram.End {
			t.words.Add(ngram.Begin, 1)
		}
		if id != ngram.Begin {
			t.words.Add(id, 1)
		}
	}
	words, ids, err := t.words.Build()
	if err != nil {
		return Catalog{}, err
	}
	for i, id := range t.tokens {
		t.tokens[i] = ids[id]
	}
	catalog := Catalog{Order: t.order, Vocabulary: words, Sizes: make([]uint64, words.Len())}
	run := newRunWriter(w, t.order, words.Len(), catalog.Sizes)
	sortInto(run, t.tokens, words)
	return catalog, run.flush()
}
