package evaluate

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/report"
	"github.com/wasl-nlp/wasl/io/store"
)

// Params say what to evaluate.
type Params struct {
	// Build is the manifest so far. What needs a table or a binary model that it lacks is left out.
	// Without held-out text, only the training text is described.
	Build *builds.Build
	// Methods are the detokenization methods to try; all if empty.
	Methods []detok.Method
}

// Run writes report.html and evaluation/*.parquet into the build's folder.
func Run(ctx context.Context, p Params) ([]builds.File, error) {
	if p.Build == nil {
		return nil, fault.Invalid.Errorf("there is no build to evaluate: set Params.Build")
	}
	all, err := measure(ctx, p, measurementsOf(p.Build), nil)
	if err != nil {
		return nil, err
	}
	return write(ctx, p.Build, []outcome{all})
}

// findings are all that the report tells.
type findings struct {
	schemes.Results
	build     *builds.Build
	input     lineCounts
	sentences int
}

func gather(build *builds.Build, outcomes []outcome) (*findings, error) {
	f := &findings{build: build}
	for _, o := range outcomes {
		f.Append(o.Results)
		f.sentences = o.Sentences
	}
	if len(build.Ingest) == 0 {
		return f, nil
	}
	if err := json.Unmarshal(build.Ingest, &f.input); err != nil {
		return nil, fmt.Errorf("reading the manifest's line counts: %w", err)
	}
	return f, nil
}

// An output is a file of the build that is yet to be written.
type output struct {
	file builds.File
	fill func(io.Writer) error
}

func write(ctx context.Context, build *builds.Build, outcomes []outcome) ([]builds.File, error) {
	f, err := gather(build, outcomes)
	if err != nil {
		return nil, err
	}
	outputs := []output{
		{builds.File{Path: "report.html", Kind: builds.Report}, func(w io.Writer) error {
			return report.Write(w, f.page())
		}},
		parquetOutput("schemes", f.Sizes),
		parquetOutput("detokenization", f.Scores),
		parquetOutput("errors", f.Mistakes),
		parquetOutput("ambiguous", f.Ambiguous),
		parquetOutput("lines", f.input.rows()),
	}
	var writing errgroup.Group
	files := make([]builds.File, len(outputs))
	for i, out := range outputs {
		writing.Go(func() error {
			digest, err := store.Write(ctx, build.Path(out.file), out.fill)
			files[i] = out.file.With(digest)
			return err
		})
	}
	if err := writing.Wait(); err != nil {
		return nil, err
	}
	return files, nil
}

// Version is the version of the Parquet tables' layout.
const Version = 1

func formatOf(name string) parquetfile.Format {
	return parquetfile.Format{Name: "evaluation of " + name, Version: Version}
}

func parquetOutput[T any](name string, rows []T) output {
	return output{
		builds.File{Path: "evaluation/" + name + ".parquet", Kind: builds.Evaluation},
		func(w io.Writer) error { return parquetfile.Write(w, formatOf(name), nil, rows) },
	}
}
