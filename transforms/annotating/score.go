package annotating

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/base/ordered"
	"github.com/wasl-nlp/wasl/io/annotated"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A scoredPiece is a piece whose records are in scratch, encoded with their scores.
type scoredPiece struct {
	Piece     piece
	Container annotated.Container
	Chunks    []chunk
	Totals    totals
	Tally     corpus.Tally
	Notes     []corpus.Note
	// NoField says why no field of the file could be taken for its text, if none could.
	NoField string
}

// ShuffleKey brings the pieces of a file together.
func (s *scoredPiece) ShuffleKey() int { return s.Piece.File.Number }

var scorePieces = stage.Map("score records", scoreOnce)

func scoreOnce(ctx context.Context, job stage.Job, p Params, piece piece) (scoredPiece, error) {
	name := fmt.Sprint("score-", piece.File.Number, "-", stage.Key(piece.Shard))
	scored, err := stage.Once(ctx, job, name, func(dir string) (scoredPiece, error) {
		stage.Count(ctx, "pieces scored", 1)
		return scorePiece(ctx, job, p, piece, dir)
	})
	scored.Piece = piece
	return scored, err
}

// A scoring is the work on one piece.
type scoring struct {
	Params
	scorer  *scorer
	scanner *corpus.Scanner
	result  scoredPiece
	readErr error
}

func scorePiece(ctx context.Context, job stage.Job, p Params, piece piece, dir string) (_ scoredPiece, err error) {
	s := &scoring{Params: p, result: scoredPiece{Piece: piece, Totals: newTotals()}}
	if s.scorer, err = p.scorer(ctx); err != nil {
		return s.result, err
	}
	if s.scanner, err = piece.open(ctx, p.reading()); err != nil {
		return s.result, err
	}
	defer s.scanner.Close()
	goroutines := 2 // so that scoring goes on while a batch is read or written
	if piece.Shard == nil && piece.File.Size > p.PieceBytes/4 {
		goroutines *= job.Parallelism() // it could not be cut, and may be the only file
	}
	chunks := &chunkWriter{dir: dir}
	defer chunks.discard()
	batches := func(yield func(*batch) bool) { s.readErr = s.read(ctx, yield) }
	err = ordered.Each(batches, goroutines, s.score, func(b *batch) error {
		for i, e := range b.entries {
			s.result.Totals.add(e, b.records[i].tallies[0])
		}
		return chunks.write(ctx, b.encoded, b.entries)
	})
	if err := cmp.Or(err, s.readErr); err != nil {
		return s.result, explain(ctx, piece, err)
	}
	err = chunks.finish(ctx)
	s.result.Chunks, s.result.Tally, s.result.Notes = chunks.finished, s.scanner.Tally(), s.scanner.Notes()
	return s.result, cmp.Or(err, s.scanner.Err())
}

// explain adds the remedy for a name that is taken, and counts an error's line from the start of the file.
func explain(ctx context.Context, piece piece, err error) error {
	failure, ok := errors.AsType[*corpus.Error](err)
	if !ok {
		return err
	}
	if _, taken := errors.AsType[*annotated.NameTakenError](err); taken {
		failure.Err = fmt.Errorf("%w: rename the added fields with --prefix, such as --prefix lm_", failure.Err)
	}
	shard := piece.Shard
	if shard != nil && shard.Start > 0 && failure.Line > 0 && shard.Form.Format != corpus.Parquet {
		above := *shard
		above.Start, above.End = 0, shard.Start
		lines, _ := above.CountLines(ctx) // as far as they can be read
		failure.Line += lines
	}
	return failure
}

// read yields the piece's records in batches. It leaves a failure of the scanner to its caller.
func (s *scoring) read(ctx context.Context, yield func(*batch) bool) error {
	b, member := &batch{}, ""
	for s.scanner.Scan() {
		found := s.scanner.Record()
		if found.File != member {
			member = found.File
			if err := s.enter(ctx); err != nil {
				return &corpus.Error{File: member, Err: err}
			}
		}
		if err := s.add(b, found); err != nil {
			return &corpus.Error{File: member, Line: found.Line, Err: err}
		}
		if b.bytes < batchBytes {
			continue
		}
		if ctx.Err() != nil || !yield(b) {
			return ctx.Err()
		}
		b = &batch{}
	}
	if member == "" && s.scanner.Err() == nil { // a file without records still has its container
		if err := s.enter(ctx); err != nil {
			return &corpus.Error{File: s.result.Piece.File.Path, Err: err}
		}
	}
	yield(b)
	return nil
}

// enter settles the container at the start of the file, or of a member of an archive.
func (s *scoring) enter(ctx context.Context) error {
	container, err := annotated.ContainerOf(s.scanner, s.fields())
	switch {
	case err != nil:
		return err
	case s.result.Container.Format == "":
		s.result.Container = container
	case !s.result.Container.Holds(container):
		return errors.New("its container or its columns are not those of the archive's first file: unpack the archive")
	}
	if s.result.Piece.Number > 0 {
		return nil
	}
	return container.CheckFile(ctx, s.result.Piece.File.Path)
}
