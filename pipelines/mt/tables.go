package mt

import (
	"context"
	"fmt"
	"log/slog"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/mttrain"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A tablesNote is a file in [Config.Tables] that says which model has some tables.
type tablesNote struct {
	Dir    string
	Result mttrain.Result
}

// makeTables gives the model its alignments and phrases: those of a model like it, or else new ones.
func (t *training) makeTables(ctx context.Context, job stage.Job, inputs []builds.File) (mttrain.Result, error) {
	filter, err := t.tokenizeFilter(ctx)
	if err != nil {
		return mttrain.Result{}, err
	}
	if t.Tables == "" {
		return t.trainTables(ctx, job, filter)
	}
	sides := slices.DeleteFunc(slices.Clone(inputs), func(f builds.File) bool {
		return f.Kind != mtmodel.SourceText.Kind && f.Kind != mtmodel.TargetText.Kind
	})
	path := store.Join(t.Tables, stage.Key(stage.Program(), sides, t.alignments, t.PhraseLength, t.IndexOnly, filter))
	// A note is only a hint: it may be missing, and its model may since have been deleted or edited.
	note, err := stage.Stored[tablesNote]{Path: path}.Load(ctx)
	if err == nil && t.adopt(ctx, note) == nil {
		slog.Info("the phrase tables are those of " + note.Dir)
		return note.Result, nil
	}
	result, err := t.trainTables(ctx, job, filter)
	if err == nil {
		_, err = stage.Save(ctx, path, tablesNote{t.dir, result})
	}
	return result, err
}

// adopt takes another model's tables, if they are still as they were trained.
func (t *training) adopt(ctx context.Context, note tablesNote) error {
	other := &builds.Build{Manifest: builds.Manifest{Files: note.Result.Files}, Dir: note.Dir}
	problems, err := other.Verify(ctx)
	if err != nil {
		return err
	}
	if len(problems) > 0 {
		return fmt.Errorf("%s: %s", problems[0].Path, problems[0].Reason)
	}
	if other.Dir == t.dir { // a run that was killed just before it published
		return nil
	}
	return t.takeFiles(ctx, other, other.Files)
}

// tokenizeFilter returns the filter's lines as the decoder will see them.
func (t *training) tokenizeFilter(ctx context.Context) ([][]string, error) {
	if len(t.Filter) == 0 {
		return nil, nil
	}
	settings := mtmodel.Settings{Direction: t.Direction, Scheme: t.corpus.Schemes[0].Row.Name}
	translator := &Translator{model: &mtmodel.Model{Settings: settings, Build: t.corpus}}
	translator.options.Limits = decoder.DefaultLimits()
	if err := translator.openSegmenter(ctx); err != nil {
		return nil, err
	}
	sentences := make([][]string, len(t.Filter))
	for i, line := range t.Filter {
		sentences[i] = translator.Tokenize([]byte(line))
	}
	return sentences, nil
}

func (t *training) trainTables(ctx context.Context, job stage.Job, filter [][]string) (mttrain.Result, error) {
	pipeline, s := beam.NewPipelineWithRoot()
	collected := stage.Collect(s, job, "tables", mttrain.Train(s, job, mttrain.Params{
		Source:       store.Join(t.dir, mtmodel.SourceText.Path),
		Target:       store.Join(t.dir, mtmodel.TargetText.Path),
		Alignments:   t.Alignments,
		PhraseLength: t.PhraseLength,
		Filter:       filter,
		IndexOnly:    t.IndexOnly,
		Dir:          t.dir,
		TaskBytes:    t.budget.TaskBytes,
	}))
	if _, err := runner.Run(ctx, t.Runner, pipeline); err != nil {
		return mttrain.Result{}, err
	}
	results, err := collected(ctx)
	if err != nil {
		return mttrain.Result{}, err
	}
	if skipped := results[0].Skipped; skipped > 0 {
		slog.Warn(fmt.Sprintf("%d pairs have a side of more than %d tokens, so nothing is learned from them",
			skipped, bitext.MaxLength))
	}
	return results[0], nil
}
