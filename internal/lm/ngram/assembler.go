package ngram

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"runtime"

	"github.com/wasl-nlp/wasl/internal/base/extsort"
)

// An Assembler writes a plain model of n-grams that come in any order, within a
// bound on memory. It sorts each order by key: the words from the last to the
// first, big-endian, so that the order of bytes is suffix order.
//
// An n-gram that is missing, though a longer one begins or ends with it, is
// written as a gap, for [FillGaps].
type Assembler struct {
	words      []string
	vocabulary vocabulary
	wordBytes  int
	space      *extsort.Space
	memory     int
	given      []*extsort.Sorter // by order: a key, a line number and two weights
}

const (
	lineBytes = 4
	// largestRun keeps a run's sort near the processor's cache, and the cores busy on a small model.
	largestRun = 32 << 20
)

// NewAssembler starts a model of the given words, listed by id. Each must be
// given a unigram. What does not fit in memory goes to space.
func NewAssembler(order int, words []string, space *extsort.Space, memory int) (*Assembler, error) {
	if err := checkOrder(order); err != nil {
		return nil, err
	}
	a := &Assembler{words: words, wordBytes: bytesFor(int64(len(words)) - 1), space: space, memory: memory}
	var err error
	if a.vocabulary, err = parseVocabulary(appendVocabulary(nil, words), int64(len(words))); err != nil {
		return nil, err
	}
	for n := 1; n <= order; n++ {
		a.given = append(a.given, space.NewSorter(n*a.wordBytes+lineBytes+2*weightBytes))
	}
	return a, nil
}

// runBytes is the memory of one writer, of which each core may have one.
func (a *Assembler) runBytes() int { return min(a.memory/2/runtime.GOMAXPROCS(0), largestRun) }

// A GramWriter adds n-grams of one order to an Assembler, from one goroutine.
type GramWriter struct {
	run        *extsort.Writer
	wordBytes  int
	record     []byte
	vocabulary *vocabulary
	finder     finder
}

// NewWriter returns a writer for an order. There may be one for each core at a time.
func (a *Assembler) NewWriter(order int) *GramWriter {
	return &GramWriter{run: a.given[order-1].NewWriter(a.runBytes()), wordBytes: a.wordBytes, vocabulary: &a.vocabulary}
}

// IDs returns the id of each word, or Unknown. It is fastest with a thousand or so. The result is valid until the next.
func (w *GramWriter) IDs(words []string) []uint32 { return w.finder.find(w.vocabulary, words) }

// Add adds a valid n-gram, and the line of its file for error messages.
func (w *GramWriter) Add(g *Gram, line int64) {
	be, record := binary.BigEndian, w.record[:0]
	for i := len(g.Words) - 1; i >= 0; i-- {
		record = be.AppendUint32(record, g.Words[i]<<(32-8*w.wordBytes))[:len(record)+w.wordBytes]
	}
	record = be.AppendUint32(record, uint32(min(line, math.MaxUint32)))
	record = be.AppendUint32(record, math.Float32bits(g.LogProb))
	w.record = be.AppendUint32(record, math.Float32bits(g.Backoff))
	if w.run.Add(w.record) {
		w.run.Flush()
	}
}

// Close hands over the last n-grams.
func (w *GramWriter) Close() { w.run.Flush() }

// Assembled says what was irregular about a model's n-grams.
type Assembled struct {
	Gaps    int64 // n-grams that were missing
	Repeats int64 // n-grams that were given again, with the same weights
}

// A ConflictError is an n-gram that was given twice, with different weights.
type ConflictError struct{ Line, Earlier int64 }

func (e *ConflictError) Error() string {
	return fmt.Sprintf("the n-gram is listed twice, with other weights on line %d: delete one of the two", e.Earlier)
}

// Finish writes the model, once all writers are closed.
func (a *Assembler) Finish(ctx context.Context, w io.Writer, meta Meta) (Assembled, error) {
	var total Assembled
	counts, tapes := make([]int64, len(a.given)), make([]*extsort.Tape, len(a.given))
	counts[0] = int64(len(a.words))
	// From the top down, since each order says which shorter n-grams there must be.
	longer, contexts := a.space.NewTape(0), a.space.NewSorter(0)
	for order := len(a.given); order >= 1; order-- {
		j := join{
			Assembled: &total,
			assembler: a,
			keyBytes:  order * a.wordBytes,
			shape:     placeArray(0, counts, order),
			given:     a.given[order-1].Merge(a.memory / 8),
			contexts:  contexts.Merge(a.memory / 8),
			longer:    longer.NewReader(),
		}
		longer, contexts = a.space.NewTape(j.keyBytes+j.shape.size), a.space.NewSorter(j.keyBytes-a.wordBytes)
		count, err := j.run(ctx, longer, contexts)
		if err != nil {
			return total, err
		}
		counts[order-1], tapes[order-1] = count, longer
	}
	return total, a.write(ctx, w, NewLayout(meta, a.words, counts), tapes)
}

// write copies the records from the tapes, without their keys.
func (a *Assembler) write(ctx context.Context, w io.Writer, layout *Layout, tapes []*extsort.Tape) error {
	const flushBytes = 1 << 20
	if buffer, ok := w.(interface{ Grow(int) }); ok {
		buffer.Grow(int(layout.Size()))
	}
	out := layout.Header()
	for i, tape := range tapes {
		records := tape.NewReader()
		for record := records.Next(); record != nil; record = records.Next() {
			out = append(out, record[(i+1)*a.wordBytes:]...)
			if len(out) >= flushBytes {
				if _, err := w.Write(out); err != nil || ctx.Err() != nil {
					return cmp.Or(err, ctx.Err())
				}
				out = out[:0]
			}
		}
		if err := records.Err(); err != nil {
			return err
		}
	}
	_, err := w.Write(out)
	return err
}
