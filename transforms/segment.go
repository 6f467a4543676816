// Package transforms offers Wasl's work on single lines as Apache Beam
// transforms, for use in your own pipelines.
package transforms

import (
	"context"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
)

func init() { register.DoFn1x1[string, string](&segmentFn{}) }

// Segment turns a PCollection<string> of Arabic lines into a PCollection<string>
// of segmented lines. Every worker must be able to read options.Model. Options
// that [wasl.NewSegmenter] refuses fail the pipeline when it starts.
func Segment(s beam.Scope, options wasl.SegmenterOptions, lines beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("wasl.Segment"), &segmentFn{Options: options}, lines)
}

type segmentFn struct {
	Options   wasl.SegmenterOptions
	segmenter *wasl.Segmenter
}

// segmenters lets the DoFns of a worker share a model and its cache of words.
var segmenters struct {
	sync.Mutex
	byOptions map[wasl.SegmenterOptions]*wasl.Segmenter
}

func (fn *segmentFn) Setup(ctx context.Context) (err error) {
	segmenters.Lock()
	defer segmenters.Unlock()
	if fn.segmenter = segmenters.byOptions[fn.Options]; fn.segmenter != nil {
		return nil
	}
	if segmenters.byOptions == nil {
		segmenters.byOptions = map[wasl.SegmenterOptions]*wasl.Segmenter{}
	}
	fn.segmenter, err = wasl.NewSegmenter(ctx, fn.Options)
	segmenters.byOptions[fn.Options] = fn.segmenter
	return err
}

func (fn *segmentFn) ProcessElement(line string) string { return fn.segmenter.Segment(line) }
