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
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A tablePart is what was written for the source phrases of one part.
type tablePart struct {
	PhrasePairs int64
	Pieces      map[string]store.Part // by the path of the file that they are part of
	Files       []builds.File
}

var scorePhrases = stage.Gather("score phrases", func(
	ctx context.Context, job stage.Job, p Params, sections []section,
) ([]tablePart, error) {
	number, parts := sections[0].Part, sections[0].Layout.Parts
	return stage.Once(ctx, job, fmt.Sprint("scored/", number), func(string) ([]tablePart, error) {
		instances, words, err := receive(ctx, sections)
		if err != nil {
			return nil, err
		}
		rows := phrase.Score(instances, words.Source.Words, words.Target.Words)
		part := tablePart{PhrasePairs: int64(len(rows)), Pieces: map[string]store.Part{}}
		if !p.IndexOnly {
			if err := part.export(ctx, job, p, number, rows); err != nil {
				return nil, err
			}
		}
		var index phrase.Builder
		index.Add(rows)
		part.Pieces[mtmodel.Index.Path], err = writePart(ctx, assembly(job, p, mtmodel.Index), number,
			index.Bytes(number, parts))
		return []tablePart{part}, err
	})
})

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
	ctx context.Context, job stage.Job, p Params, in stage.With[lexicon, tablePart],
) (Result, error) {
	result, pieces := in.Item.Result, map[string][]store.Part{}
	for _, part := range in.Side {
		result.PhrasePairs += part.PhrasePairs
		result.Files = append(result.Files, part.Files...)
		for path, piece := range part.Pieces {
			pieces[path] = append(pieces[path], piece)
		}
	}
	for _, file := range []builds.File{mtmodel.PhraseTable, mtmodel.ReorderingTable, mtmodel.Index} {
		if len(pieces[file.Path]) == 0 {
			continue
		}
		digest, err := assembly(job, p, file).Finish(ctx, pieces[file.Path])
		if err != nil {
			return Result{}, err
		}
		result.Files = append(result.Files, file.With(digest))
	}
	return result, nil
})
