package transforms

import (
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
)

// TableOptions say which detokenization table to count and where to write it.
type TableOptions struct {
	// Scheme, Norm and Model are as in [wasl.SegmenterOptions].
	Scheme, Norm, Model string
	// Path is the table's Parquet file.
	Path string

	// Scratch and Slots are as in [ModelOptions].
	Scratch string
	Slots   int
}

// CountTable segments a PCollection<string> of Arabic lines, and counts how each segmented word was spelt, as
// "wasl build" does. It yields the path of the table, which [Detokenize] takes.
func CountTable(s beam.Scope, options TableOptions, lines beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.CountTable")
	if options.Path == "" {
		return refuse(s, errors.New("there is nothing to write: set Path in the TableOptions"))
	}
	request := segmentation.Request{Scheme: options.Scheme, Norm: options.Norm, Model: options.Model}
	setup, setupErr := segmentation.Open(context.Background(), request)
	job, jobErr := newJob(options.Scratch, options.Slots, options.Path)
	if err := errors.Join(setupErr, jobErr, validateStrings(lines)); err != nil {
		return refuse(s, err)
	}
	row, norm := setup.Format.Scheme, setup.Norm
	chunks := toChunks(s, job, lines, true)
	tools := segmenting.MakeTools(s, job, segmenting.ToolParams{Model: options.Model, Norm: norm, Dir: job.Scratch},
		chunks)
	shards := segmenting.Analyse(s, job, segmenting.Params{Schemes: []scheme.Scheme{row}, Norm: norm}, chunks, tools)
	tables := segmenting.WriteTables(s, job, []segmenting.TableParams{{Scheme: row, Norm: norm, Path: options.Path}},
		shards)
	return cleanUp(s, job, options.Path, tables)
}
