package evaluate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/detokfiles"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/lmfile"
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
	text, err := readHeldOut(ctx, p.Build)
	if err != nil {
		return nil, err
	}
	f := findings{build: p.Build, sentences: len(text.lines)}
	if len(p.Build.Ingest) > 0 {
		if err := json.Unmarshal(p.Build.Ingest, &f.input); err != nil {
			return nil, fmt.Errorf("reading the manifest's line counts: %w", err)
		}
	}
	err = withModel(ctx, detokfiles.WordModel(p.Build), func(wordLM *ngram.Model) error {
		speller := &rememberingSpeller{Analyser: text.analyser}
		for _, built := range p.Build.Schemes {
			subject := &schemes.Subject{
				Scheme: built.Row, Norm: p.Build.Norm, Tokens: built.Tokens, Types: built.Types,
				WordLM: wordLM, Speller: speller, Methods: p.Methods, Sentences: text.sentences(built.Row),
			}
			if err := f.measure(ctx, subject); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return f.write(ctx)
}

// findings are all that the report tells.
type findings struct {
	schemes.Results
	build     *builds.Build
	input     lineCounts
	sentences int
}

// measure loads one scheme's files at a time, to bound memory.
func (f *findings) measure(ctx context.Context, subject *schemes.Subject) (err error) {
	if path, ok := f.build.Find(builds.Table, subject.Scheme.Name); ok {
		if _, subject.Table, err = detoktable.Read(ctx, path); err != nil {
			return err
		}
	}
	model, _ := f.build.Find(builds.Binary, subject.Scheme.Name)
	return withModel(ctx, model, func(lm *ngram.Model) error {
		subject.LM = lm
		return f.Add(subject)
	})
}

// withModel calls use with the model at path, or with nil if path is empty.
func withModel(ctx context.Context, path string, use func(*ngram.Model) error) error {
	if path == "" {
		return use(nil)
	}
	lm, err := lmfile.Open(ctx, path)
	if err != nil {
		return err
	}
	return errors.Join(use(lm), lm.Err(), lm.Close())
}

// An output is a file of the build that is yet to be written.
type output struct {
	file builds.File
	fill func(io.Writer) error
}

func (f *findings) write(ctx context.Context) ([]builds.File, error) {
	outputs := []output{
		{builds.File{Path: "report.html", Kind: builds.Report}, func(w io.Writer) error { return report.Write(w, f.page()) }},
		parquetOutput("schemes", f.Sizes),
		parquetOutput("detokenization", f.Scores),
		parquetOutput("errors", f.Mistakes),
		parquetOutput("ambiguous", f.Ambiguous),
		parquetOutput("lines", f.input.rows()),
	}
	files := make([]builds.File, len(outputs))
	for i, out := range outputs {
		digest, err := store.Write(ctx, f.build.Path(out.file), out.fill)
		if err != nil {
			return nil, err
		}
		files[i] = out.file.With(digest)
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
