package ingest

import (
	"cmp"
	"context"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Plan is the work that a set of [Params] comes to.
type Plan struct {
	// Files lists every file that will be read, once.
	Files []store.Info
	// Bytes is their size as stored.
	Bytes int64
	// Fingerprint changes whenever the chunks or the summary might.
	Fingerprint string

	rules   rules
	tasks   []task
	heldOut heldOutRules
	output  output
	// saveTasks works under the context of NewPlan, since building a pipeline takes none.
	saveTasks func(path string) (stage.Stored[[]task], error)
}

// scratch is the plan's own folder within a job's.
func (p Plan) scratch(job stage.Job) string {
	return store.Join(job.Scratch, "ingest-"+stage.Key(p.Fingerprint, p.rules.ChunkBytes))
}

// rules are the settings that all tasks share, with the defaults filled in.
type rules struct {
	ChunkBytes  int64
	Deduplicate bool
	MaxBadShare float64
	Pairs       pairRules
}

// A source is a file, or the two files of a parallel corpus, and how to read it.
type source struct {
	File, English           store.Info
	Options, EnglishOptions corpus.Options
}

func (s source) isParallel() bool { return s.Options.Pairs || s.English.Path != "" }

// NewPlan finds the files and shards the large ones. It refuses what can be refused before any work.
func NewPlan(ctx context.Context, p Params) (Plan, error) {
	if err := p.Check(); err != nil {
		return Plan{}, fault.Invalid.Mark(err)
	}
	if len(p.Inputs) == 0 && len(p.Parallel) == 0 {
		return Plan{}, fault.Invalid.Errorf("there is no input: name a file, a folder or a pattern with --input")
	}
	length, err := newLengthRules(ctx, p)
	if err != nil {
		return Plan{}, err
	}
	pairs := pairRules{valueOr(p.Pairs.MaxTokens, DefaultMaxTokens), valueOr(p.Pairs.MaxRatio, DefaultMaxRatio), length}
	p.Reader.SkipBad, p.Reader.Quiet = true, true
	f := &finder{params: p, seen: map[string]bool{}, paired: map[pairing]bool{}}
	f.lookUp(ctx, p.patterns())
	sources, err := f.sources()
	if err != nil {
		return Plan{}, err
	}
	size := chunkBytes(cmp.Or(p.ChunkBytes, defaultChunkBytes), p.Slots, sources)
	plan := Plan{
		rules:  rules{size, p.Deduplicate, valueOr(p.MaxBadShare, DefaultMaxBadShare), pairs},
		output: output{English: len(p.Parallel) > 0, EscapeMoses: p.EscapeMoses},
	}
	if plan.heldOut, err = f.heldOut(); err != nil {
		return Plan{}, err
	}
	plan.Files, plan.output.HeldOut = f.files, plan.heldOut
	for _, file := range plan.Files {
		plan.Bytes += file.Size
	}
	plan.Fingerprint = stage.Key(stage.Program(), p.Settings, p.EscapeMoses, pairs, plan.Files)
	plan.tasks, err = planTasks(ctx, sources, size)
	plan.saveTasks = func(path string) (stage.Stored[[]task], error) { return stage.Save(ctx, path, plan.tasks) }
	return plan, err
}
