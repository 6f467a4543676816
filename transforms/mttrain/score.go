package mttrain

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/moses"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A tablePart is what was written for the source phrases of one part.
type tablePart struct {
	PhrasePairs int64
	Pieces      map[string]store.Part // by the path of the file that they are part of
	Files       []builds.File
}

var scorePhrases = stage.Gather("score phrases", func(
	ctx context.Context, job stage.Job, p Params, deliveries []exchange.Delivery[layout],
) ([]tablePart, error) {
	l := deliveries[0].Side[0]
	return stage.Once(ctx, job, fmt.Sprint("scored/", deliveries[0].Item.To), func(string) ([]tablePart, error) {
		words, err := l.Vocabularies.Shared(ctx)
		if err != nil {
			return nil, err
		}
		w := partWriter{job: job, params: p, parts: l.Parts, words: words}
		err = receiveParts(ctx, deliveries, w.add, func(number int) error { return w.write(ctx, number) })
		return w.written, err
	})
})

// A partWriter writes one part of the tables after another, in the same memory.
type partWriter struct {
	job    stage.Job
	params Params
	parts  int
	words  vocabularies

	tallies []phrase.Tally
	rows    []phrase.Row
	builder phrase.Builder
	index   []byte
	written []tablePart
}

func (w *partWriter) add(t *phrase.Tally) { w.tallies = append(w.tallies, *t) }

// write scores the tallies that were added since the last part.
func (w *partWriter) write(ctx context.Context, number int) (err error) {
	w.rows = phrase.Score(w.rows[:0], w.tallies, w.words.Source.Words, w.words.Target.Words)
	w.tallies = w.tallies[:0]
	part := tablePart{PhrasePairs: int64(len(w.rows)), Pieces: map[string]store.Part{}}
	if !w.params.IndexOnly {
		if err := part.export(ctx, w.job, w.params, number, w.rows); err != nil {
			return err
		}
	}
	w.builder.Reset()
	w.builder.Add(w.rows)
	w.index = w.builder.AppendPart(w.index[:0], number, w.parts)
	for file, data := range map[builds.File][]byte{
		mtmodel.Index:          w.index,
		mtmodel.IndexChecksums: phrase.Checksums(w.index),
	} {
		if part.Pieces[file.Path], err = writePart(ctx, assembly(w.job, w.params, file), number, data); err != nil {
			return err
		}
	}
	w.written = append(w.written, part)
	return nil
}

// export writes the rows for other tools.
func (t *tablePart) export(ctx context.Context, job stage.Job, p Params, number int, rows []phrase.Row) (err error) {
	for file, format := range map[builds.File]func([]byte, *phrase.Row) []byte{
		mtmodel.PhraseTable:     moses.AppendPhrase,
		mtmodel.ReorderingTable: moses.AppendReordering,
	} {
		t.Pieces[file.Path], err = assembly(job, p, file).WritePart(ctx, strconv.Itoa(number), 0,
			func(w io.Writer) error {
				return writeLines(compression.ForName(file.Path).NewWriter(w), rows, format)
			})
		if err != nil {
			return err
		}
	}
	file := mtmodel.ParquetPart(number)
	digest, err := store.Write(ctx, store.Join(p.Dir, file.Path), func(w io.Writer) error {
		return mtmodel.WriteParquet(w, rows)
	})
	t.Files = append(t.Files, file.With(digest))
	return err
}

func writeLines(w io.WriteCloser, rows []phrase.Row, format func([]byte, *phrase.Row) []byte) error {
	var line []byte
	for i := range rows {
		line = format(line[:0], &rows[i])
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return w.Close()
}

var finishTables = stage.Map("join tables", func(
	ctx context.Context, job stage.Job, p Params, in stage.With[Result, tablePart],
) (Result, error) {
	if err := store.RemoveAll(ctx, store.Join(job.Scratch, bySourceName)); err != nil {
		return Result{}, err
	}
	result, pieces := in.Item, map[string][]store.Part{}
	for _, part := range in.Side {
		result.PhrasePairs += part.PhrasePairs
		result.Files = append(result.Files, part.Files...)
		for path, piece := range part.Pieces {
			pieces[path] = append(pieces[path], piece)
		}
	}
	joined := []builds.File{mtmodel.PhraseTable, mtmodel.ReorderingTable, mtmodel.Index, mtmodel.IndexChecksums}
	for _, file := range joined {
		if len(pieces[file.Path]) == 0 {
			continue
		}
		file, err := join(ctx, job, p, file, pieces[file.Path])
		if err != nil {
			return Result{}, err
		}
		result.Files = append(result.Files, file)
	}
	return result, nil
})
