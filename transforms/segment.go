package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
)

func init() {
	register.DoFn1x1[string, string](&segmentFn{})
	register.DoFn2x2[beam.X, string, beam.X, string](&segmentValueFn{})
}

// Segment turns a PCollection<string> of Arabic lines into a PCollection<string> of segmented lines. It also
// takes a PCollection<KV<K, string>>, and keeps the keys. Every worker must be able to read the files that the
// options name. Options that [wasl.NewSegmenter] refuses fail the pipeline when it starts.
func Segment(s beam.Scope, options wasl.SegmenterOptions, lines beam.PCollection) beam.PCollection {
	fn := segmentFn{Options: options}
	return beam.ParDo(s.Scope("wasl.Segment"), byShape(lines, &fn, &segmentValueFn{Values: fn}), lines)
}

type segmentFn struct {
	Options   wasl.SegmenterOptions
	segmenter lease[*wasl.Segmenter]
}

func (fn *segmentFn) Setup(ctx context.Context) error {
	_, err := take(ctx, &fn.segmenter, fn.Options, wasl.NewSegmenter)
	return err
}

func (fn *segmentFn) ProcessElement(line string) string { return fn.segmenter.model.Segment(line) }

func (fn *segmentFn) Teardown() error { return fn.segmenter.end() }

type segmentValueFn struct{ Values segmentFn }

func (fn *segmentValueFn) Setup(ctx context.Context) error { return fn.Values.Setup(ctx) }

func (fn *segmentValueFn) ProcessElement(key beam.X, line string) (beam.X, string) {
	return key, fn.Values.ProcessElement(line)
}

func (fn *segmentValueFn) Teardown() error { return fn.Values.Teardown() }
