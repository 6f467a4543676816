package transforms

import (
	"context"
	"log/slog"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func init() {
	register.Function3x1(emitLines)
	register.Emitter1[string]()
}

// ReadOptions say what [Read] reads.
type ReadOptions struct {
	// Inputs are files, folders or patterns, on disk or at gs:// paths.
	Inputs []string
	// Reader overrides what is otherwise detected, such as the encoding or the field that holds the text.
	Reader corpus.Options
	// Deduplicate keeps only the first of equal lines.
	Deduplicate bool

	// Scratch is a folder for temporary files; empty means the system's, which suits only one machine.
	Scratch string
	// Slots is how many tasks can run at once on all workers; 0 means one machine's cores.
	Slots int
}

// Read yields a PCollection<string> of the lines of a corpus, decoded and cleaned as by "wasl build". It lists
// the files at once, as the pipeline is built. Undecodable lines are dropped, with a warning in the
// log; if they are more than one in a hundred, the pipeline fails.
func Read(s beam.Scope, options ReadOptions) beam.PCollection {
	s = s.Scope("wasl.Read")
	job, err := newJob(options.Scratch, options.Slots)
	if err != nil {
		return refuse(s, err)
	}
	params := ingest.Params{Inputs: options.Inputs, Slots: options.Slots}
	params.Reader, params.Deduplicate = options.Reader, options.Deduplicate
	plan, err := ingest.NewPlan(context.Background(), params)
	if err != nil {
		return refuse(s, err)
	}
	chunks, summary := ingest.Read(s, job, plan, "")
	paths := pathOf.Apply(s, job, struct{}{}, stage.After(s, chunks, warnOfInput.Apply(s, job, struct{}{}, summary)))
	// The shuffle spreads the chunks over the workers, whatever step found them.
	lines := beam.ParDo(s, emitLines, beam.Reshuffle(s, paths.PCollection(s)))
	scratch := After(s, beam.Create(s, job.Scratch), lines)
	removeScratch.Apply(s, job, struct{}{}, stage.From[string](s, scratch))
	return lines
}

var pathOf = stage.Each("pick path", func(_ struct{}, chunk ingest.Chunk) []string { return []string{chunk.Path} })

var warnOfInput = stage.Each("warn of input", func(_ struct{}, summary ingest.Summary) []struct{} {
	warn(summary.Warnings)
	return nil
})

func warn(warnings []string) {
	for _, warning := range warnings {
		slog.Warn(warning)
	}
}

func emitLines(ctx context.Context, path string, emit func(string)) error {
	text, err := store.ReadFile(ctx, path)
	for line := range strings.Lines(string(text)) {
		emit(strings.TrimSuffix(line, "\n"))
	}
	return err
}
