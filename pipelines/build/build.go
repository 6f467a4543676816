package build

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/internal/trace"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/evaluate"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Result is the current build after a run.
type Result struct {
	*builds.Build
	// Unchanged says that the build was there already, and nothing was done.
	Unchanged bool
	// Counters tell, among other things, how many chunks were computed and how many reused.
	Counters runner.Counters
}

// Run brings an output folder up to date. It reuses what earlier runs did for
// input files that have not changed, and resumes a run that was killed.
func Run(ctx context.Context, config Config) (Result, error) {
	plan, err := newPlan(ctx, config)
	if err != nil {
		return Result{}, err
	}
	ctx, output, err := builds.Lock(ctx, plan.Output, *plan.KeepBuilds)
	if err != nil {
		return Result{}, err
	}
	defer output.Unlock()
	if ctx, err = runner.TakeOver(ctx, output.JobFile()); err != nil {
		return Result{}, err
	}

	job, err := plan.job(output.Work())
	if err != nil {
		return Result{}, err
	}
	finishTrace, err := trace.Start(ctx, &job, plan.Trace)
	if err != nil {
		return Result{}, err
	}
	result := Result{Unchanged: true}
	if result.Build, err = output.UpToDate(ctx, plan.id); err == nil && result.Build == nil {
		result, err = plan.run(ctx, output, job)
	}
	if err := errors.Join(err, finishTrace()); err != nil {
		return Result{}, err
	}
	return result, tidy(ctx, output.Work(), job, result.Unchanged)
}

func (p *plan) run(ctx context.Context, output *builds.Output, job stage.Job) (result Result, _ error) {
	if err := errors.Join(removeOtherScratch(ctx, job), p.checkSpace(ctx, job)); err != nil {
		return result, err
	}
	if err := p.words.stage(ctx, job); err != nil {
		return result, err
	}
	dir, err := output.Begin(ctx, p.id)
	if err != nil {
		return result, err
	}
	if dir, err = store.Absolute(dir); err != nil {
		return result, err
	}
	pipeline, s := beam.NewPipelineWithRoot()
	manifests := stage.Collect(s, job, "manifest", p.stages(s, job, dir))
	if result.Counters, err = runner.Run(ctx, p.Runner, pipeline); err != nil {
		return result, err
	}
	manifest, err := manifests(ctx)
	if err != nil {
		return result, err
	}
	warn(manifest[0].Warnings)
	if result.Build, err = output.Publish(ctx, p.id, manifest[0]); err != nil {
		// The scratch may vouch for files that are gone, so the next run starts afresh.
		return result, errors.Join(err, store.RemoveAll(ctx, job.Scratch))
	}
	return result, nil
}

// stages is the pipeline. It writes a build into dir and yields its manifest.
func (p *plan) stages(s beam.Scope, job stage.Job, dir string) stage.Items[builds.Manifest] {
	chunks, summary := ingest.Read(s, job, p.input, dir)
	tools := segmenting.MakeTools(s, job, p.toolParams(dir), chunks)
	analysis := segmenting.Params{Schemes: p.rows, Norm: p.norm, CacheBytes: p.budget.CacheBytes}
	shards := segmenting.Analyse(s, job, analysis, chunks, tools)
	tables := segmenting.WriteTables(s, job, p.tableParams(dir), shards)
	entries := []stage.Items[builds.Manifest]{
		listInput.Apply(s, job, dir, summary),
		listTools.Apply(s, job, dir, stage.Attach(s, tools, shards)),
		listTable.Apply(s, job, dir, tables),
	}

	turns := turns{atOnce: p.modelsAtOnce(), shards: shards}
	for _, row := range p.rows {
		s, job, params := s.Scope(row.Name), job.Within(row.Name), p.textParams(dir, row)
		text := segmenting.WriteText(s, job, params, turns.next(s))
		turns.add(listText.Apply(s, job, textEntry{dir, params}, text))
	}
	for _, m := range p.models {
		s, job, params := s.Scope(m.stem()), job.Within(m.stem()), p.paramsIn(dir, job, m)
		runs := segmenting.Count(s, job, segmenting.CountParams{Scheme: m.tokens, Order: params.Order}, turns.next(s))
		model := estimate.Model(s, job, params, runs)
		turns.add(listModel.Apply(s, job, modelEntry{dir, m.row.Name, m.stem(), params}, model))
	}

	manifest := joinEntries.Apply(s, job, p.manifestHead(), stage.Concat(s, append(entries, turns.entries...)...))
	return evaluate.Report(s, job, evaluate.ReportParams{Dir: dir, Methods: p.methods}, manifest, tables)
}

func (p *plan) toolParams(dir string) segmenting.ToolParams {
	params := segmenting.ToolParams{
		Model: p.Analyser.Model, Adapt: p.Analyser.Adapt, Norm: p.norm, Lexicon: p.Iraqi.Lexicon, Dir: dir, Keep: true,
	}
	if slices.ContainsFunc(p.rows, func(row scheme.Scheme) bool { return row.Affixes }) {
		params.Affixes = &p.Iraqi.Config
	}
	return params
}

func (p *plan) tableParams(dir string) (tables []segmenting.TableParams) {
	for _, row := range p.rows {
		path := store.Join(dir, row.Name, "detok.parquet")
		tables = append(tables, segmenting.TableParams{Scheme: row, Norm: p.norm, Path: path})
	}
	return tables
}

func (p *plan) textParams(dir string, row scheme.Scheme) segmenting.TextParams {
	name := fmt.Sprint("segmented.txt", compression.Format(p.Compression).Extension())
	return segmenting.TextParams{Scheme: row.Name, Path: store.Join(dir, row.Name, name), EscapeMoses: p.EscapeMoses}
}
