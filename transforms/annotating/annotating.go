// Package annotating adds each record's perplexity to a corpus, and selects records by it.
//
// Files are cut into pieces, and a task scores each piece into scratch. Once all
// scores are known, a task for each file writes the records that are kept, and
// those that are not. The graph is the same for any number of files.
//
// It is for pipelines that are written in package stage. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package annotating

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/io/annotated"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Params are the parameters of [Annotate].
type Params struct {
	Scoring
	Selection
	Reader corpus.Options
	// Prefix goes before the name of each added field.
	Prefix string
	// Segmented adds each record's tokens.
	Segmented bool
	// Output is the folder of the records that are kept. Rejected, if set, is that of the others.
	Output, Rejected string
	// Compression is none, gzip or zstd, for all containers but Parquet.
	Compression string
	// PieceBytes is about how much of a file one task scores, if the file can be cut.
	PieceBytes int64
}

// Scoring says how a text gets its scores.
type Scoring struct {
	Segmentation segmentation.Request
	// Model gives the perplexity. General, if it has a path, gives the cross-entropy to subtract.
	Model, General store.Info
	// AnalyserVersion is that of the analyser's file, if Segmentation names one.
	AnalyserVersion string
	// CacheBytes is for the analyser.
	CacheBytes int64
}

func (p Params) fields() []annotated.Field {
	fields := []annotated.Field{
		{Name: p.Prefix + "perplexity", Type: annotated.Float},
		{Name: p.Prefix + "tokens", Type: annotated.Integer},
		{Name: p.Prefix + "oov_rate", Type: annotated.Float},
	}
	if p.General.Path != "" {
		fields = append(fields, annotated.Field{Name: p.Prefix + "cross_entropy_difference", Type: annotated.Float})
	}
	if p.Segmented {
		fields = append(fields, annotated.Field{Name: p.Prefix + "segmented", Type: annotated.Text})
	}
	return fields
}

// PartPrefix is how the name of every file of records begins.
const PartPrefix = "part-"

// partName sorts as the files do.
func (p Params) partName(f file, container annotated.Container) string {
	digits := max(len("00000"), len(fmt.Sprint(f.Of-1)))
	return fmt.Sprintf("%s%0*d%s%s",
		PartPrefix, digits, f.Number, container.Extension(), p.compressionOf(container).Extension())
}

func (p Params) compressionOf(container annotated.Container) compression.Format {
	if container.Format == corpus.Parquet {
		return compression.None
	}
	return compression.Format(p.Compression)
}

// Annotate scores the records of a stored list of files. It yields one summary, and
// the files of the output, which stay invisible until each is given to [Part.Publish].
func Annotate(
	s beam.Scope, job stage.Job, p Params, files stage.Stored[[]store.Info],
) (stage.Items[Summary], stage.Items[Part]) {
	s = s.Scope("annotate")
	pieces := cutFiles.Apply(s, job, p, listFiles.Apply(s, job, p, stage.Create(s, files)))
	scored := scorePieces.Apply(s, job, p, pieces)
	summary := summarise.Apply(s, job, p, scored) // which fails the job if a file's text was not found
	limits := stage.After(s, findLimit(s, job, p, scored), summary)
	return summary, writeFiles.ApplyByKey(s, job, p, stage.Attach(s, scored, limits))
}

type file struct {
	store.Info
	Number, Of int
}

var listFiles = stage.FlatMap("list files to annotate",
	func(ctx context.Context, _ stage.Job, _ Params, stored stage.Stored[[]store.Info]) (files []file, _ error) {
		infos, err := stored.Load(ctx)
		for i, info := range infos {
			files = append(files, file{info, i, len(infos)})
		}
		return files, err
	})

// A piece is a shard of a file, or a whole file.
type piece struct {
	File   file
	Number int // within the file
	Shard  *corpus.Shard
	Notes  []corpus.Note // on the file's head
}

func (p piece) open(ctx context.Context, options corpus.Options) (*corpus.Scanner, error) {
	if p.Shard != nil {
		return corpus.OpenShard(ctx, *p.Shard, options), nil
	}
	return corpus.Open(ctx, p.File.Path, options)
}

var cutFiles = stage.FlatMap("cut files to annotate",
	func(ctx context.Context, _ stage.Job, p Params, f file) (pieces []piece, _ error) {
		shards, notes, err := corpus.Split(ctx, f.Info, p.reading(), p.PieceBytes)
		if len(shards) == 0 {
			return []piece{{File: f}}, err
		}
		for i := range shards {
			pieces = append(pieces, piece{File: f, Number: i, Shard: &shards[i]})
		}
		pieces[0].Notes = notes
		return pieces, nil
	})

// reading has every bad line handed over, since one that only lacks its text is no fault here.
func (p Params) reading() corpus.Options {
	options := p.Reader
	options.Whole, options.SkipBad, options.Quiet = true, true, true
	return options
}
