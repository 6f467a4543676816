package transforms

import (
	"context"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl"
)

func init() {
	beam.RegisterType(reflect.TypeFor[wasl.Score]())
	register.DoFn2x3[context.Context, string, string, wasl.Score, error](&scoreFn{})
	register.DoFn3x3[context.Context, beam.X, string, beam.X, wasl.Score, error](&scoreValueFn{})
}

// ScoreOptions say what [Score] scores with.
type ScoreOptions struct {
	// Model is a file that [wasl.OpenLanguageModel] opens. The binary form opens much faster than ARPA.
	Model string
}

// Score turns a PCollection<string> of sentences into a PCollection<KV<string, wasl.Score>> of each with its
// score. Given a PCollection<KV<K, string>>, it keeps the keys instead. Segment the sentences as the model's
// text was. A worker opens the model at its first line, so the same pipeline may write it if the lines come [After] it.
func Score(s beam.Scope, options ScoreOptions, lines beam.PCollection) beam.PCollection {
	fn := scoreFn{Options: options}
	return beam.ParDo(s.Scope("wasl.Score"), byShape(lines, &fn, &scoreValueFn{Values: fn}), lines)
}

type scoreFn struct {
	Options ScoreOptions
	model   lease[*wasl.LanguageModel]
}

func (fn *scoreFn) ProcessElement(ctx context.Context, line string) (string, wasl.Score, error) {
	model, err := take(ctx, &fn.model, fn.Options.Model, wasl.OpenLanguageModel)
	if err != nil {
		return "", wasl.Score{}, err
	}
	score, err := model.Score(line)
	return line, score, err
}

func (fn *scoreFn) Teardown() error { return fn.model.end() }

type scoreValueFn struct{ Values scoreFn }

func (fn *scoreValueFn) ProcessElement(ctx context.Context, key beam.X, line string) (beam.X, wasl.Score, error) {
	_, score, err := fn.Values.ProcessElement(ctx, line)
	return key, score, err
}

func (fn *scoreValueFn) Teardown() error { return fn.Values.Teardown() }
