package detokfiles

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// resolve returns the row of the scheme, and fills in the norm and the paths that the build supplies.
// The row is left empty for a name that only the table can explain.
func (s *Settings) resolve(ctx context.Context, method detok.Method) (scheme.Scheme, error) {
	row, unknown := segmentation.ParseScheme(s.Scheme)
	wantsTable := method == "" || method.NeedsTable()
	if s.Build == "" {
		if unknown != nil && s.Table != "" && wantsTable {
			return row, nil
		}
		return row, fault.Invalid.Mark(unknown)
	}
	build, err := builds.Open(ctx, s.Build)
	if err != nil {
		return row, err
	}
	row, unknown = segmentation.FindScheme(s.Scheme, build)
	s.Norm = cmp.Or(s.Norm, string(build.Norm))
	model, _ := build.Find(builds.Analyser, "")
	s.Model, s.LanguageModel = cmp.Or(s.Model, model), cmp.Or(s.LanguageModel, WordModel(build))

	built, table, err := FindTable(build, s.Scheme)
	if err == nil {
		s.Table = cmp.Or(s.Table, table)
		return built, nil
	}
	if unknown == nil && (s.Table != "" || !wantsTable) {
		return row, nil
	}
	return row, err
}

// FindTable returns the row and the table of a build's scheme, given its name or an alias.
func FindTable(build *builds.Build, name string) (scheme.Scheme, string, error) {
	if build == nil {
		return scheme.Scheme{}, "", fault.Invalid.Errorf("there is no build in which to find a table")
	}
	row, unknown := segmentation.ParseScheme(name)
	var others []string
	for _, built := range build.Schemes {
		path, ok := build.Find(builds.Table, built.Row.Name)
		if !ok {
			continue
		}
		if strings.EqualFold(built.Row.Name, name) || unknown == nil && built.Row.Same(row) {
			return built.Row, path, nil
		}
		others = append(others, built.Row.Name)
	}
	if len(others) == 0 {
		return row, "", fault.Invalid.Errorf("%s has no detokenization table: "+
			"build it again with tables among its outputs", build.Dir)
	}
	return row, "", fault.Invalid.Errorf("%s has no table for scheme %s, only for %s: choose one of those, "+
		"or add %[2]s to the build",
		build.Dir, name, strings.Join(others, ", "))
}

// WordModel returns the path of the build's model of the words that its tables give, or "".
func WordModel(build *builds.Build) string {
	models := slices.Concat(build.FindAll(builds.Binary, "D0"), build.FindAll(builds.Binary, "UT"))
	if len(models) == 0 {
		return ""
	}
	// A reduced build lists the enriched model after that of its own unsegmented text.
	return models[len(models)-1]
}
