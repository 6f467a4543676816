package annotating

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Part is the records of one input file that are kept, or those that are rejected.
type Part struct {
	Input    string
	Rejected bool
	Records  int64
	File     store.Assembly
	Written  store.Part
}

// Publish makes the part's file visible. It may be called again after a crash.
func (p Part) Publish(ctx context.Context) error {
	if p.Written.Digest.Size == 0 {
		_, err := store.WriteFile(ctx, p.File.Path, nil)
		return errors.Join(err, p.File.Discard(ctx))
	}
	_, err := p.File.Finish(ctx, []store.Part{p.Written})
	return err
}

var writeFiles = stage.Gather("write records",
	func(ctx context.Context, job stage.Job, p Params, in []stage.With[scoredPiece, rank]) ([]Part, error) {
		w := fileWriter{Params: p, worst: in[0].Side[0]}
		for _, piece := range in {
			w.pieces = append(w.pieces, piece.Item)
		}
		return stage.Once(ctx, job, fmt.Sprint("write-", w.pieces[0].ShuffleKey()), func(dir string) ([]Part, error) {
			kept, err := w.write(ctx, p.Output, store.Join(dir, "kept"), false)
			if err != nil || p.Rejected == "" {
				return []Part{kept}, err
			}
			rejected, err := w.write(ctx, p.Rejected, store.Join(dir, "rejected"), true)
			return []Part{kept, rejected}, err
		})
	})

// A fileWriter writes the parts of one input file.
type fileWriter struct {
	Params
	pieces []scoredPiece
	worst  rank
}

func (w fileWriter) write(ctx context.Context, folder, scratch string, rejected bool) (part Part, err error) {
	file, container := w.pieces[0].Piece.File, w.pieces[0].Container
	part = Part{Input: file.Path, Rejected: rejected}
	part.File = store.Assembly{Path: store.Join(folder, w.partName(file, container)), Scratch: scratch, Sized: true}
	next, stop := iter.Pull(w.records(ctx))
	defer stop()
	source := func() ([]byte, bool, error) {
		r, more := next()
		if !more {
			return nil, false, io.EOF
		}
		wanted := r.err == nil && r.kept != rejected
		if wanted {
			part.Records++
		}
		return r.encoded, wanted, r.err
	}
	written, err := part.File.WritePart(ctx, "records", 0, func(out io.Writer) error {
		compressed := w.compressionOf(container).NewWriter(out)
		return cmp.Or(container.Write(ctx, compressed, file.Path, source), compressed.Close())
	})
	part.Written = written
	return part, err
}

// A judged record is an encoded one and whether it is kept, or the failure to read it.
type judged struct {
	encoded []byte
	kept    bool
	err     error
}

var errStopped = errors.New("no more records are wanted")

func (w fileWriter) records(ctx context.Context) iter.Seq[judged] {
	return func(yield func(judged) bool) {
		for _, piece := range w.pieces {
			err := piece.eachEntry(ctx, true, func(e entry, at place, encoded []byte) error {
				if !yield(judged{encoded: encoded, kept: w.keeps(e, at, w.worst)}) {
					return errStopped
				}
				return nil
			})
			if err != nil && !errors.Is(err, errStopped) {
				yield(judged{err: err})
			}
			if err != nil {
				return
			}
		}
	}
}
