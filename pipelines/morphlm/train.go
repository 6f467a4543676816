package morphlm

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/jointlm"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Summary gives the sizes of a trained model and of its text.
type Summary = jointlm.Summary

// Train trains a model and writes it to config.Output.
func Train(ctx context.Context, config Config, options runner.Options) (summary Summary, err error) {
	p, err := newPlan(config)
	if err != nil {
		return summary, fault.Invalid.Mark(err)
	}
	paths := slices.Concat(p.Inputs, p.HeldOut.Files, []string{p.Output, analyserfile.File(p.Analyser), p.Lexicon})
	if err := runner.Check(ctx, options, paths...); err != nil {
		return summary, err
	}
	if err := p.findFiles(ctx); err != nil {
		return summary, fault.Invalid.Mark(err)
	}
	job := stage.Job{Scratch: p.Output + ".scratch-" + rand.Text()[:8], Groups: options.Groups()}
	defer func() { err = errors.Join(err, store.RemoveAll(context.WithoutCancel(ctx), job.Scratch)) }()

	pipeline, s := beam.NewPipelineWithRoot()
	trees, read := p.makeTrees(s, job)
	counts := jointlm.CountFeatures(s, job, jointlm.CountParams{Questions: p.Questions, MinCount: p.MinCount}, trees)
	fitParams := jointlm.FitParams{Questions: p.Questions, Training: p.Training, Output: p.Output}
	model := jointlm.Fit(s, job, fitParams, trees, counts)
	readings, models := stage.Collect(s, job, "reading", read), stage.Collect(s, job, "model", model)

	if _, err := runner.Run(ctx, options, pipeline); err != nil {
		return summary, err
	}
	if err := logWarnings(readings(ctx)); err != nil {
		return summary, err
	}
	made, err := models(ctx)
	if err != nil {
		return summary, err
	}
	return made[0], nil
}

func (p *plan) makeTrees(s beam.Scope, job stage.Job) (stage.Items[jointlm.Shard], stage.Items[ingest.Summary]) {
	if p.Trees {
		return jointlm.ReadTrees(s, job, p.Reader, p.input.Files), stage.Create[ingest.Summary](s)
	}
	chunks, read := ingest.Read(s, job, p.input, "")
	// Waiting for the summary keeps a corpus with too many bad lines from giving a model.
	chunks = stage.After(s, chunks, read)
	toolParams := segmenting.ToolParams{Model: p.Analyser, Norm: p.Norm, Lexicon: p.Lexicon, Dir: job.Scratch}
	if p.row.Affixes {
		toolParams.Affixes = &p.Affixes
	}
	tools := segmenting.MakeTools(s, job, toolParams, chunks)
	parseParams := jointlm.ParseParams{Scheme: p.row, Norm: p.Norm, Form: p.Form, Analyser: p.Analyser}
	return jointlm.Parse(s, job, parseParams, chunks, tools), read
}

func logWarnings(readings []ingest.Summary, err error) error {
	for _, read := range readings {
		for _, warning := range read.Warnings {
			slog.Warn(warning)
		}
	}
	return err
}
