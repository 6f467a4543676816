package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
)

func init() {
	register.DoFn2x2[context.Context, string, string, error](&detokenizeFn{})
	register.DoFn3x3[context.Context, beam.X, string, beam.X, string, error](&detokenizeValueFn{})
}

// Detokenize turns a PCollection<string> of segmented lines into a PCollection<string> of joined ones.
// A PCollection has no order, so it also takes a PCollection<KV<K, string>> and keeps the keys, such as
// line numbers. Every worker must be able to read the files that the options name. It opens them at its first
// line, so they may be written by the same pipeline if the lines come [After] them. Options that
// [wasl.NewDetokenizer] refuses fail the pipeline then.
func Detokenize(s beam.Scope, options wasl.DetokenizerOptions, lines beam.PCollection) beam.PCollection {
	fn := detokenizeFn{Options: options}
	return beam.ParDo(s.Scope("wasl.Detokenize"), byShape(lines, &fn, &detokenizeValueFn{Values: fn}), lines)
}

type detokenizeFn struct {
	Options     wasl.DetokenizerOptions
	detokenizer lease[*wasl.Detokenizer]
}

func (fn *detokenizeFn) ProcessElement(ctx context.Context, line string) (string, error) {
	detokenizer, err := take(ctx, &fn.detokenizer, fn.Options, wasl.NewDetokenizer)
	if err != nil {
		return "", err
	}
	return detokenizer.Detokenize(line)
}

func (fn *detokenizeFn) Teardown() error { return fn.detokenizer.end() }

type detokenizeValueFn struct{ Values detokenizeFn }

func (fn *detokenizeValueFn) ProcessElement(ctx context.Context, key beam.X, line string) (beam.X, string, error) {
	joined, err := fn.Values.ProcessElement(ctx, line)
	return key, joined, err
}

func (fn *detokenizeValueFn) Teardown() error { return fn.Values.Teardown() }
