package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/typex"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/transforms/internal/shared"
)

func init() {
	register.DoFn1x2[string, string, error](&detokenizeFn{})
	register.DoFn2x3[beam.X, string, beam.X, string, error](&detokenizeValueFn{})
}

// Detokenize turns a PCollection<string> of segmented lines into a PCollection<string> of joined ones.
// A PCollection has no order, so it also takes a PCollection<KV<K, string>> and keeps the keys, such as
// line numbers. Every worker must be able to read the files that the options name, and reads them once.
// Options that [wasl.NewDetokenizer] refuses fail the pipeline when it starts.
func Detokenize(s beam.Scope, options wasl.DetokenizerOptions, lines beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.Detokenize")
	if typex.IsKV(lines.Type()) {
		return beam.ParDo(s, &detokenizeValueFn{Values: detokenizeFn{Options: options}}, lines)
	}
	return beam.ParDo(s, &detokenizeFn{Options: options}, lines)
}

type detokenizeFn struct {
	Options     wasl.DetokenizerOptions
	detokenizer *wasl.Detokenizer
	lease
}

func (fn *detokenizeFn) Setup(ctx context.Context) (err error) {
	open := func() (*wasl.Detokenizer, error) { return wasl.NewDetokenizer(ctx, fn.Options) }
	fn.detokenizer, fn.release, err = shared.Acquire(fn.Options, open)
	return err
}

func (fn *detokenizeFn) ProcessElement(line string) (string, error) {
	return fn.detokenizer.Detokenize(line)
}

type detokenizeValueFn struct{ Values detokenizeFn }

func (fn *detokenizeValueFn) Setup(ctx context.Context) error { return fn.Values.Setup(ctx) }

func (fn *detokenizeValueFn) ProcessElement(key beam.X, line string) (beam.X, string, error) {
	joined, err := fn.Values.ProcessElement(line)
	return key, joined, err
}

func (fn *detokenizeValueFn) Teardown() error { return fn.Values.Teardown() }
