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
	// Files are sorted, so half the words repeat those of the line above, and need no look-up of their own.
	words   []string
	uses    []int32 // for each word of each entry, its place in words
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
		w.entries, w.words, w.uses = w.entries[:0], w.words[:0], w.uses[:0]
		badLine := b.each(w.addEntry)
		// An unknown word comes first, since parsing stopped at the bad line.
		if w.failure = cmp.Or(w.writeEntries(), badLine); w.failure != nil {
			stop()
		}
	}
}

func (w *worker) addEntry(line string, number int64) error {
	words, err := w.parse(line)
	if err != nil {
		return err
	}
	for _, word := range words {
		if above := len(w.uses) - len(words); above >= 0 && w.words[w.uses[above]] == word {
			w.uses = append(w.uses, w.uses[above])
		} else {
			w.uses, w.words = append(w.uses, int32(len(w.words))), append(w.words, word)
		}
	}
	w.entries = append(w.entries, entry{w.gram.LogProb, w.gram.Backoff, number})
	return nil
}

func (w *worker) writeEntries() *lineError {
	g, ids := &w.gram, w.out.IDs(w.words)
	for i, e := range w.entries {
		for j, use := range w.uses[i*len(g.Words):][:len(g.Words)] {
			if word := w.words[use]; ids[use] == ngram.Unknown && word != ngram.UnknownWord && word != cmuUnknown {
				return &lineError{e.line, fmt.Errorf("the word %.40q is not among the unigrams", word)}
			}
			g.Words[j] = ids[use]
		}
		g.LogProb, g.Backoff = e.logProb, e.backoff
		w.out.Add(g, e.line)
	}
	w.found += int64(len(w.entries))
	return nil
}
