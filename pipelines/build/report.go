package build

import (
	"context"
	"encoding/json"

	"github.com/wasl-nlp/wasl/internal/affix"
	"github.com/wasl-nlp/wasl/internal/detok"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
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
		params := evaluate.Params{Build: &builds.Build{Manifest: manifest, Dir: p.Dir}, Methods: p.Methods}
		params.HeldOut, _ = params.Build.Find(builds.HeldOut, "")
		params.Analyser, _ = params.Build.Find(builds.Analyser, "")
		if path, ok := params.Build.Find(builds.Analyser, affix.SchemeName); ok {
			data, err := store.ReadFile(ctx, path)
			if err != nil {
				return manifest, err
			}
			if err := json.Unmarshal(data, &params.Affixes); err != nil {
				return manifest, err
			}
		}
		files, err := evaluate.Run(ctx, params)
		manifest.Files = append(manifest.Files, files...)
		return manifest, err
	})
})
