package estimate

import (
	"context"
	"errors"
	"io"

	"golang.org/x/sync/errgroup"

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

var batchRuns = stage.Gather("group runs", func(
	_ context.Context, job stage.Job, p Params, runs []Run,
) ([]batch, error) {
	if err := p.Validate(); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if len(runs) == 0 {
		return nil, errNoWords
	}
	// An open run takes a buffer, its vocabulary and a table of its ids.
	const openRunBytes, mostRuns = 16 << 20, 16
	fit := min(max(p.memory()/openRunBytes, 2), mostRuns)
	return exchange.Batches(job, runs, int(fit)), nil
})

// openRun is a run that is being read.
type openRun struct {
	Run
	countfile.Description
	words       *vocab.Vocabulary
	recordBytes int64
	records     io.ReadCloser // or nil
}

// openRuns opens runs side by side, with the records of only the first few, and calls use.
func openRuns(ctx context.Context, runs []Run, withRecords int, use func([]openRun) error) error {
	var opening errgroup.Group
	opened := make([]openRun, len(runs))
	for i, run := range runs {
		opening.Go(func() error { return opened[i].open(ctx, run, i < withRecords) })
	}
	err := opening.Wait()
	for _, run := range opened {
		if run.records != nil {
			defer run.records.Close()
		}
	}
	if err != nil {
		return err
	}
	return use(opened)
}

func (r *openRun) open(ctx context.Context, run Run, withRecords bool) error {
	file, err := countfile.Open(ctx, run.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	r.Run, r.Description, r.recordBytes = run, file.Description, file.RecordBytes()
	r.words, err = file.Vocabulary()
	if err == nil && withRecords {
		r.records, err = store.NewReader(ctx, run.Path, 0, r.recordBytes)
	}
	return err
}

// source reads the run through a table of ids, unless that is nil.
func (r openRun) source(ids []uint32) counts.Source {
	const buffer = 128 << 10
	records := recordio.NewReader(r.records, int(min(r.recordBytes, buffer)))
	return counts.Source{Records: records, Words: r.words.Len(), IDs: ids}
}
