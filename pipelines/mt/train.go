package mt

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/mttrain"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Train brings the model in config.Output up to date, and resumes a run that was killed.
func Train(ctx context.Context, config Config) (*mtmodel.Model, error) {
	ctx, t, err := startTraining(ctx, config)
	if err != nil {
		return nil, err
	}
	defer t.output.Unlock()

	current, err := t.output.UpToDate(ctx, t.id)
	if err == nil && current == nil {
		err = t.run(ctx)
	}
	if err == nil {
		err = store.RemoveAll(ctx, t.scratch)
	}
	if err != nil {
		return nil, err
	}
	return mtmodel.Open(ctx, config.Output)
}

// Prepare only writes the tokenized pairs that [Train] would align, for another aligner. It returns their folder.
func Prepare(ctx context.Context, config Config) (dir string, _ error) {
	ctx, t, err := startTraining(ctx, config)
	if err != nil {
		return "", err
	}
	defer t.output.Unlock()
	t.dir = store.Join(config.Output, "prepared")
	_, err = t.writePairs(ctx)
	return t.dir, err
}

// A training is a run of [Train] whose Arabic side has been built.
type training struct {
	Config
	output       *builds.Output
	corpus       *builds.Build
	id           string
	dir, scratch string // of this model; of all runs
}

func (t *training) run(ctx context.Context) (err error) {
	job, err := t.begin(ctx)
	if err != nil {
		return err
	}
	files, err := stage.Once(ctx, job, "inputs", func(scratch string) ([]builds.File, error) {
		return t.writeInputs(ctx, scratch)
	})
	if err != nil {
		return err
	}
	result, err := t.trainTables(ctx, job)
	if err != nil {
		return err
	}
	if result.Skipped > 0 {
		slog.Warn(fmt.Sprintf("%d pairs have a side of more than %d tokens, so nothing is learned from them",
			result.Skipped, bitext.MaxLength))
	}
	manifest, err := t.manifest(result, files)
	if err == nil {
		_, err = t.output.Publish(ctx, t.id, manifest)
	}
	if err != nil { // the scratch may vouch for files that are gone
		return errors.Join(err, store.RemoveAll(ctx, t.scratch))
	}
	return nil
}

// begin returns the job, with what an earlier run of just this training left and nothing of any other.
func (t *training) begin(ctx context.Context) (job stage.Job, err error) {
	if t.dir, err = t.output.Begin(ctx, t.id); err != nil {
		return job, err
	}
	job = stage.Job{Scratch: store.Join(t.scratch, stage.Key(t.dir)), Groups: t.Runner.Groups()}
	if own, err := store.List(ctx, job.Scratch); err != nil || len(own) > 0 {
		return job, err
	}
	return job, store.RemoveAll(ctx, t.scratch)
}

func (t *training) trainTables(ctx context.Context, job stage.Job) (mttrain.Result, error) {
	pipeline, s := beam.NewPipelineWithRoot()
	collected := stage.Collect(s, job, "tables", mttrain.Train(s, job, mttrain.Params{
		Source:       store.Join(t.dir, mtmodel.SourceText.Path),
		Target:       store.Join(t.dir, mtmodel.TargetText.Path),
		Alignments:   t.Alignments,
		PhraseLength: t.PhraseLength,
		IndexOnly:    t.IndexOnly,
		Dir:          t.dir,
	}))
	if _, err := runner.Run(ctx, t.Runner, pipeline); err != nil {
		return mttrain.Result{}, err
	}
	results, err := collected(ctx)
	if err != nil {
		return mttrain.Result{}, err
	}
	return results[0], nil
}

// manifest is that of the Arabic side's build, with the model's files and settings.
func (t *training) manifest(result mttrain.Result, files []builds.File) (m builds.Manifest, err error) {
	m = t.corpus.Manifest
	m.Files = slices.Concat(files, result.Files)
	m.Formats = maps.Clone(m.Formats)
	maps.Copy(m.Formats, formatVersions())
	settings := mtmodel.Settings{
		ID: t.id, Direction: t.Direction, Scheme: m.Schemes[0].Row.Name, Order: cmp.Or(t.Order, defaultOrder),
		PhraseLength: t.PhraseLength, Pairs: result.Pairs, PhrasePairs: result.PhrasePairs,
	}
	if i := slices.IndexFunc(files, func(f builds.File) bool { return f.Kind == builds.Binary }); i >= 0 {
		settings.Order = files[i].Order
	}
	m.Settings, err = json.Marshal(settings)
	return m, err
}

func formatVersions() map[string]int {
	return map[string]int{
		mtmodel.Format:                      mtmodel.Version,
		string(mtmodel.Index.Kind):          phrase.IndexVersion,
		string(mtmodel.ParquetPart(0).Kind): mtmodel.ParquetFormat.Version,
	}
}
