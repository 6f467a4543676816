package estimate

import (
	"context"
	"errors"
	"io"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A batch is the runs that one task reads.
type batch = exchange.Batch[Run]

var errNoWords = errors.New("there are no words to estimate a model from: " +
	"check that the input has text, and that not all of it is dropped or held out")

var batchRuns = stage.Gather("group runs", func(_ context.Context, job stage.Job, p Params, runs []Run) ([]batch, error) {
	if err := p.Validate(); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if len(runs) == 0 {
		return nil, errNoWords
	}
	// An open run takes a buffer and a table of its ids.
	const openRunBytes, mostRuns = 16 << 20, 16
	fit := min(max(p.memory()/openRunBytes, 2), mostRuns)
	return exchange.Batches(job, runs, int(fit)), nil
})

// openRun is a run that is being read.
type openRun struct {
	countfile.Description
	words       *vocab.Vocabulary
	recordBytes int64
	io.ReadCloser
}

func (r Run) open(ctx context.Context) (openRun, error) {
	file, err := countfile.Open(ctx, r.Path)
	if err != nil {
		return openRun{}, err
	}
	defer file.Close()
	words, err := file.Vocabulary()
	if err != nil {
		return openRun{}, err
	}
	records, err := store.NewReader(ctx, r.Path, 0, file.RecordBytes())
	return openRun{file.Description, words, file.RecordBytes(), records}, err
}

// source reads the run through a table of ids, unless that is nil.
func (r openRun) source(ids []uint32) counts.Source {
	const buffer = 128 << 10
	return counts.Source{Records: recordio.NewReader(r, int(min(r.recordBytes, buffer))), Words: r.words.Len(), IDs: ids}
}
