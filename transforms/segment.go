// Package transforms offers Wasl's work on single lines as Apache Beam
// transforms, for use in your own pipelines.
package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/transforms/internal/shared"
)

func init() { register.DoFn1x1[string, string](&segmentFn{}) }

// Segment turns a PCollection<string> of Arabic lines into a PCollection<string>
// of segmented lines. Every worker must be able to read the files that the options
// name. Options that [wasl.NewSegmenter] refuses fail the pipeline when it starts.
func Segment(s beam.Scope, options wasl.SegmenterOptions, lines beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("wasl.Segment"), &segmentFn{Options: options}, lines)
}

type segmentFn struct {
	Options   wasl.SegmenterOptions
	segmenter *wasl.Segmenter
	lease
}

func (fn *segmentFn) Setup(ctx context.Context) (err error) {
	open := func() (*wasl.Segmenter, error) { return wasl.NewSegmenter(ctx, fn.Options) }
	fn.segmenter, fn.release, err = shared.Acquire(fn.Options, open)
	return err
}

func (fn *segmentFn) ProcessElement(line string) string { return fn.segmenter.Segment(line) }
