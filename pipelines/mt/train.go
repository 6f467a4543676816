package mt

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/internal/trace"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/mttrain"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Train brings the model in config.Output up to date, and resumes a run that was killed.
func Train(ctx context.Context, config Config) (*mtmodel.Model, error) {
	err := withTraining(ctx, config, func(ctx context.Context, t *training) error {
		current, err := t.output.UpToDate(ctx, t.id)
		if err == nil && current == nil {
			err = t.run(ctx)
		}
		if err != nil {
			return err
		}
		return store.RemoveAll(ctx, t.scratch)
	})
	if err != nil {
		return nil, err
	}
	return mtmodel.Open(ctx, config.Output)
}

// Prepare only writes the tokenized pairs that [Train] would align, for another aligner. It returns their folder.
func Prepare(ctx context.Context, config Config) (dir string, _ error) {
	dir = store.Join(config.Output, "prepared")
	return dir, withTraining(ctx, config, func(ctx context.Context, t *training) error {
		t.dir = dir
		_, err := t.writePairs(ctx)
		return err
	})
}

// A training is a run of [Train].
type training struct {
	Config
	budget                  budget.Budget
	alignments, monolingual []store.Info
	output                  *builds.Output
	corpus                  *builds.Build // the Arabic side
	id                      string
	dir, scratch            string // of this model; of all runs
}

// withTraining takes the output folder, builds the Arabic side, and then does some work.
func withTraining(ctx context.Context, config Config, work func(context.Context, *training) error) error {
	t, err := newTraining(ctx, config)
	if err != nil {
		return err
	}
	if ctx, t.output, err = builds.Lock(ctx, t.Output, 0); err != nil {
		return err
	}
	defer t.output.Unlock()
	if ctx, err = runner.TakeOver(ctx, t.output.JobFile()); err != nil {
		return err
	}
	ctx, finishTrace, err := trace.StartAll(ctx, t.output.Work(), t.Trace)
	if err != nil {
		return err
	}
	if err = t.buildArabicSide(ctx); err == nil {
		err = work(ctx, t)
	}
	return errors.Join(err, finishTrace())
}

// newTraining refuses all that can be refused before any work.
func newTraining(ctx context.Context, c Config) (t *training, err error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	t = &training{Config: c.withDefaults()}
	if t.budget, err = budget.New(int64(c.Memory), c.Slots, c.Runner); err != nil {
		return nil, err
	}
	paths := slices.Concat(c.Alignments, c.Monolingual, []string{c.Output})
	if err := runner.Check(ctx, c.Runner, paths...); err != nil {
		return nil, err
	}
	if t.alignments, err = findAll(ctx, c.Alignments); err != nil {
		return nil, err
	}
	if t.monolingual, err = findAll(ctx, c.Monolingual); err != nil {
		return nil, err
	}
	t.Output, err = store.Absolute(c.Output)
	return t, err
}

func findAll(ctx context.Context, patterns []string) (files []store.Info, _ error) {
	for _, pattern := range patterns {
		found, err := corpus.Find(ctx, pattern)
		if err != nil {
			return nil, fault.Invalid.Mark(err)
		}
		files = append(files, found...)
	}
	return files, nil
}

func (t *training) buildArabicSide(ctx context.Context) error {
	built, err := build.Run(ctx, t.arabicSide(store.Join(t.output.Work(), "arabic")))
	if err != nil {
		return err
	}
	t.corpus, t.scratch = built.Build, store.Join(t.output.Work(), "training")
	t.id = stage.Key(stage.Program(), built.Analyser, built.Files, t.alignments, t.monolingual, t.Direction, t.Order,
		t.PhraseLength, t.IndexOnly, t.Filter)[:16]
	return nil
}

func (t *training) run(ctx context.Context) error {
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
	result, err := t.makeTables(ctx, job, files)
	if err != nil {
		return err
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
	job = t.budget.Job(store.Join(t.scratch, stage.Key(t.dir, t.budget)))
	trace.Join(ctx, &job)
	if own, err := store.List(ctx, job.Scratch); err != nil || len(own) > 0 {
		return job, err
	}
	return job, store.RemoveAll(ctx, t.scratch)
}

// manifest is that of the Arabic side's build, with the model's files and settings.
func (t *training) manifest(result mttrain.Result, files []builds.File) (m builds.Manifest, err error) {
	m = t.corpus.Manifest
	m.Files = slices.Concat(files, result.Files)
	m.Formats = maps.Clone(m.Formats)
	maps.Copy(m.Formats, formatVersions())
	settings := mtmodel.Settings{
		ID: t.id, Direction: t.Direction, Scheme: m.Schemes[0].Row.Name, Order: cmp.Or(t.Order, defaultOrder),
		PhraseLength: t.PhraseLength, Pairs: result.Pairs, PhrasePairs: result.PhrasePairs, Filtered: len(t.Filter) > 0,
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
		string(mtmodel.IndexChecksums.Kind): phrase.ChecksumsVersion,
		string(mtmodel.ParquetPart(0).Kind): mtmodel.ParquetFormat.Version,
	}
}
