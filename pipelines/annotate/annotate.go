// Package annotate is the job that adds perplexities to the records of a corpus, and selects records by them.
//
// It is for programs that run what wasl annotate does. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package annotate

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/internal/trace"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/annotating"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Result describes the output after a run.
type Result struct {
	Receipt
	// Unchanged says that the output was there already, and nothing was done.
	Unchanged bool
	// Counters tell, among other things, how many pieces this run scored.
	Counters runner.Counters
}

// Run writes the records of the input with their scores. It resumes a run that
// was killed, and replaces the output of an earlier one only once it has succeeded.
func Run(ctx context.Context, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, fault.Invalid.Mark(err)
	}
	o.Memory = cmp.Or(o.Memory, budget.DefaultMemory)
	o.Runner.Memory = o.Memory
	paths := []string{
		o.Output, o.Rejected, o.Build, o.Model, o.GeneralBuild, o.GeneralModel, analyserfile.File(o.Analyser),
	}
	if err := runner.Check(ctx, o.Runner, slices.Concat(o.Inputs, paths)...); err != nil {
		return Result{}, err
	}
	var m models
	defer m.close()
	if err := m.find(ctx, o); err != nil {
		return Result{}, fault.Invalid.Mark(err)
	}
	p, err := newPlan(ctx, o, m.Scoring)
	if err != nil {
		return Result{}, fault.Invalid.Mark(err)
	}
	ctx, out, err := lockOutput(ctx, p)
	if err != nil {
		return Result{}, err
	}
	defer out.unlock()
	if ctx, err = runner.TakeOver(ctx, store.Join(p.params.Output, jobName)); err != nil {
		return Result{}, err
	}

	finishTrace, err := trace.Start(ctx, &p.job, o.Trace)
	if err != nil {
		return Result{}, err
	}
	result := Result{Unchanged: true}
	if receipt, ok := out.upToDate(p.id); ok {
		result.Receipt = receipt
	} else {
		result, err = p.run(ctx, o.Runner, out)
	}
	if err := errors.Join(err, finishTrace()); err != nil {
		return Result{}, err
	}
	return result, store.RemoveAll(ctx, store.Join(p.params.Output, workName))
}

func (p *plan) run(ctx context.Context, options runner.Options, out *output) (result Result, _ error) {
	if err := out.removeOtherWork(ctx, p.job.Scratch); err != nil {
		return result, err
	}
	files, err := stage.Save(ctx, store.Join(p.job.Scratch, "files"), p.files)
	if err != nil {
		return result, err
	}
	pipeline, s := beam.NewPipelineWithRoot()
	summary, parts := annotating.Annotate(s, p.job, p.params, files)
	getSummary, getParts := stage.Collect(s, p.job, "summary", summary), stage.Collect(s, p.job, "parts", parts)
	if result.Counters, err = runner.Run(ctx, options, pipeline); err != nil {
		return result, err
	}
	summaries, err := getSummary(ctx)
	if err != nil {
		return result, err
	}
	written, err := getParts(ctx)
	if err != nil {
		return result, err
	}
	for _, warning := range summaries[0].Warnings {
		slog.Warn(warning)
	}
	result.Receipt = newReceipt(p.id, summaries[0], written)
	if err := out.publish(ctx, result.Receipt, written); err != nil {
		// The scratch may vouch for files that are gone, so the next run starts afresh.
		return result, errors.Join(err, store.RemoveAll(context.WithoutCancel(ctx), p.job.Scratch))
	}
	return result, nil
}
