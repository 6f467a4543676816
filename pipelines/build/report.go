package build

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/transforms/evaluate"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

type reportParams struct {
	Dir     string
	Methods []detok.Method
}

// writeReport evaluates the finished files, and adds the report to their manifest.
var writeReport = stage.Map("evaluate", func(ctx context.Context, job stage.Job, p reportParams, manifest builds.Manifest) (builds.Manifest, error) {
	return stage.Once(ctx, job, "report", func(string) (builds.Manifest, error) {
		files, err := evaluate.Run(ctx, evaluate.Params{Build: &builds.Build{Manifest: manifest, Dir: p.Dir}, Methods: p.Methods})
		manifest.Files = append(manifest.Files, files...)
		return manifest, err
	})
})
