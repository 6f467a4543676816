package arpa

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// readGrams hands the blocks of a section to a worker on each core.
func (p *parser) readGrams(ctx context.Context, order int) (found int64, err error) {
	const queuedPerWorker = 4
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	workers := make([]*worker, runtime.GOMAXPROCS(0))
	work := make(chan block, queuedPerWorker*len(workers))
	var running sync.WaitGroup
	for i := range workers {
		workers[i] = &worker{entryParser: newEntryParser(order), out: p.assembler.NewWriter(order)}
		running.Go(func() { workers[i].run(work, stop) })
	}
	for b := range p.blocks() {
		if ctx.Err() != nil {
			break
		}
		work <- b
	}
	close(work)
	running.Wait()

	var first *lineError
	for _, w := range workers {
		found, p.clamped = found+w.found, p.clamped+w.clamped
		if w.failure != nil && (first == nil || w.failure.line < first.line) {
			first, err = w.failure, w.failure
		}
	}
	return found, err
}

// A worker parses a block of n-grams, and then looks all its words up at once.
type worker struct {
	entryParser
	out     *ngram.GramWriter
	entries []entry
	words   []string
	found   int64
	failure *lineError
}

type entry struct {
	logProb, backoff float32
	line             int64
}

func (w *worker) run(work <-chan block, stop func()) {
	defer w.out.Close()
	for b := range work {
		if w.failure != nil {
			continue
		}
		w.entries, w.words = w.entries[:0], w.words[:0]
		badLine := b.each(w.addEntry)
		// An unknown word comes first, since parsing stopped at the bad line.
		if w.failure = cmp.Or(w.writeEntries(), badLine); w.failure != nil {
			stop()
		}
	}
}

func (w *worker) addEntry(line string, number int64) error {
	words, err := w.parse(line)
	if err == nil {
		w.words = append(w.words, words...)
		w.entries = append(w.entries, entry{w.gram.LogProb, w.gram.Backoff, number})
	}
	return err
}

func (w *worker) writeEntries() *lineError {
	order, ids := len(w.gram.Words), w.out.IDs(w.words)
	for i, id := range ids {
		if id == ngram.Unknown && w.words[i] != ngram.UnknownWord && w.words[i] != cmuUnknown {
			return &lineError{w.entries[i/order].line, fmt.Errorf("the word %.40q is not among the unigrams", w.words[i])}
		}
	}
	for i, e := range w.entries {
		w.out.Add(&ngram.Gram{Words: ids[i*order:][:order], LogProb: e.logProb, Backoff: e.backoff}, e.line)
	}
	w.found += int64(len(w.entries))
	return nil
}
