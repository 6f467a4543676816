package build

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/internal/trace"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// LMConfig describes one model of tokens as they stand. It needs Inputs, Counts
// or both, and at least one output.
type LMConfig struct {
	// Inputs are files, folders or patterns of text.
	Inputs []string
	// Reading says how to read them. The text is never cleaned up.
	Reading ingest.Settings
	// Counts are files or patterns of counts that were saved earlier.
	Counts []string

	// Order is from 1 to 9; 0 means that of the saved counts, or else 5.
	Order int
	Pruning

	// ARPA is compressed if its name ends in .gz or .zst.
	ARPA string
	// Binary is the model in Wasl's memory-mapped form.
	Binary string
	// Table is a new folder for the n-grams with their counts, as Parquet.
	Table string
	// SaveCounts is a file for the merged counts.
	SaveCounts string

	// Memory is what one process may use; 0 means 4 GiB.
	Memory Bytes
	// Slots and Trace are as in [Config].
	Slots int
	Trace string
	// Scratch is the folder in which the run makes one of its own; empty means beside the output.
	Scratch string
	Runner  runner.Options
}

const defaultOrder = 5

// RunLM estimates one model, with the same stages as [Run].
func RunLM(ctx context.Context, config LMConfig) (result estimate.Result, err error) {
	plan, err := newLMPlan(ctx, config)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, plan.cleanUp(context.WithoutCancel(ctx), err != nil)) }()
	finishTrace, err := trace.Start(ctx, &plan.job, config.Trace)
	if err != nil {
		return result, err
	}
	result, err = plan.run(ctx, config)
	return result, errors.Join(err, finishTrace())
}

func (plan *lmPlan) run(ctx context.Context, config LMConfig) (result estimate.Result, _ error) {
	if err := plan.words.stage(ctx, plan.job); err != nil {
		return result, err
	}
	p, s := beam.NewPipelineWithRoot()
	runs, summary := stage.Create(s, plan.saved...), stage.Create[ingest.Summary](s)
	if len(config.Inputs) > 0 {
		var chunks stage.Items[ingest.Chunk]
		chunks, summary = ingest.Read(s, plan.job, plan.input, "")
		runs = stage.Concat(s, runs, estimate.Count(s, plan.job, plan.countedOrder, chunks))
	}
	// The summary goes first, since the model deletes the chunks once they are counted.
	model := estimate.Model(s, plan.job, plan.model, stage.After(s, runs, summary))
	summaries, results := stage.Collect(s, plan.job, "summary", summary), stage.Collect(s, plan.job, "model", model)

	// Recording the job lets a cluster's workers notice when this run has given it up.
	ctx, err := runner.TakeOver(ctx, store.Join(plan.job.Scratch, "job.json"))
	if err != nil {
		return result, err
	}
	config.Runner.Memory = int64(cmp.Or(config.Memory, DefaultMemory))
	if _, err := runner.Run(ctx, config.Runner, p); err != nil {
		return result, err
	}
	read, err := summaries(ctx)
	if err != nil {
		return result, err
	}
	made, err := results(ctx)
	if err != nil {
		return result, err
	}
	for _, summary := range read {
		made[0].Warnings = slices.Concat(summary.Warnings, made[0].Warnings)
	}
	warn(made[0].Warnings)
	return made[0], nil
}

func warn(warnings []string) {
	for _, warning := range warnings {
		slog.Warn(warning)
	}
}

// lmPlan is an LMConfig that has been checked.
type lmPlan struct {
	job          stage.Job
	input        ingest.Plan
	saved        []estimate.Run
	countedOrder int
	words        wordList
	model        estimate.Params
}

func newLMPlan(ctx context.Context, c LMConfig) (*lmPlan, error) {
	outputs := slices.DeleteFunc([]string{c.ARPA, c.Binary, c.Table, c.SaveCounts}, func(path string) bool {
		return path == ""
	})
	switch {
	case len(outputs) == 0:
		return nil, fault.Invalid.Errorf("there is nothing to write: name a file with --arpa")
	case len(c.Inputs)+len(c.Counts) == 0:
		return nil, fault.Invalid.Errorf("there is no input: name text with --input or saved counts with --counts")
	}
	scratch := strings.TrimRight(outputs[0], "/") + ".scratch-" + rand.Text()[:8]
	if c.Scratch != "" {
		scratch = store.Join(c.Scratch, "wasl-"+rand.Text()[:8])
	}
	err := runner.Check(ctx, c.Runner, slices.Concat(c.Inputs, c.Counts, outputs, []string{scratch})...)
	if err != nil {
		return nil, err
	}
	budget, err := budget.New(int64(c.Memory), c.Slots, c.Runner)
	if err != nil {
		return nil, err
	}
	plan := &lmPlan{job: budget.Job(scratch)}
	if err := errors.Join(plan.findInputs(ctx, c, budget), plan.checkOutputs(ctx, c, outputs)); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if plan.words, err = c.readVocabulary(ctx); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	plan.model = c.params(cmp.Or(c.Order, plan.countedOrder), budget.TaskBytes)
	plan.model.WordsFile = plan.words.path(plan.job)
	plan.model.ARPA, plan.model.Binary, plan.model.Table, plan.model.Counts = c.ARPA, c.Binary, c.Table, c.SaveCounts
	return plan, fault.Invalid.Mark(plan.model.Validate())
}

func (plan *lmPlan) findInputs(ctx context.Context, c LMConfig, budget budget.Budget) error {
	saved, settings, err := estimate.FindCounts(ctx, c.Counts)
	if err != nil {
		return err
	}
	plan.saved, plan.countedOrder = saved, cmp.Or(settings.Order, c.Order, defaultOrder)
	if c.Order > plan.countedOrder {
		return fault.Invalid.Errorf("%s has counts of order %d, which cannot give a model of order %d: "+
			"count the text again",
			saved[0].Path, settings.Order, c.Order)
	}
	if len(c.Inputs) == 0 {
		return nil
	}
	if len(saved) > 0 && settings != (countfile.Settings{Order: settings.Order}) {
		return fault.Invalid.Errorf("%s (%v) cannot be merged with tokens as they stand: "+
			"build the new text with the same settings and give both counts",
			saved[0].Path, settings)
	}
	c.Reading.Reader.Verbatim = true
	plan.input, err = ingest.NewPlan(ctx, ingest.Params{
		Settings: c.Reading, Inputs: c.Inputs, ChunkBytes: budget.ChunkBytes, Slots: budget.Slots,
	})
	return err
}

func (plan *lmPlan) checkOutputs(ctx context.Context, c LMConfig, outputs []string) error {
	for i, path := range outputs {
		if store.IsLocal(path) != store.IsLocal(plan.job.Scratch) {
			return fault.Invalid.Errorf("%s and the scratch folder %s are in different stores: "+
				"put both on disk or both in Cloud Storage", path, plan.job.Scratch)
		}
		isInput := slices.ContainsFunc(plan.input.Files, func(file store.Info) bool {
			return store.Same(file.Path, path)
		})
		if isInput || slices.ContainsFunc(outputs[:i], func(other string) bool { return store.Same(other, path) }) {
			return fault.Invalid.Errorf("%s is named twice, and would be overwritten: "+
				"give each output a file of its own", path)
		}
		if path == c.Table {
			if files, err := store.List(ctx, path); err != nil || len(files) > 0 {
				return fault.Invalid.Errorf("%s is not empty: give the table a new folder", path)
			}
		} else if err := store.CheckWritable(ctx, path); err != nil {
			return fault.Invalid.Errorf("cannot write %s: choose a place that you may write to (%w)", path, err)
		}
	}
	return nil
}

func (plan *lmPlan) cleanUp(ctx context.Context, failed bool) error {
	var err error
	if failed {
		err = estimate.Discard(ctx, plan.job, plan.model)
	}
	if failed && plan.model.Table != "" { // it was empty before
		err = errors.Join(err, store.RemoveAll(ctx, plan.model.Table))
	}
	return errors.Join(err, store.RemoveAll(ctx, plan.job.Scratch))
}
