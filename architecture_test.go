package wasl_test

import (
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/wasl-nlp/wasl"

// within reports whether a path is one of the folders or lies below one. The root, ".", holds only its own files.
func within(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
}

// eachImport visits the imports of Beam and of our own packages, the latter by their folders. It skips tests.
func eachImport(t *testing.T, visit func(importer, imported string)) {
	for _, source := range sourceFiles(t) {
		if strings.HasSuffix(source.path, "_test.go") {
			continue
		}
		for _, spec := range source.syntax.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if folder, ours := strings.CutPrefix(imported, module); ours {
				visit(path.Dir(source.path), path.Join(".", folder))
			} else if within(imported, "github.com/apache/beam") {
				visit(path.Dir(source.path), "Beam")
			}
		}
	}
}

// TestLayersImportOnlyDownwards holds the table of docs/architecture.md.
func TestLayersImportOnlyDownwards(t *testing.T) {
	translation := []string{"internal/mt", "io/mtmodel", "transforms/mttrain", "pipelines/mt"}
	forbidden := map[string][]string{
		"internal":            {"io", ".", "transforms", "pipelines", "Beam"},
		"io":                  {".", "transforms", "pipelines", "Beam"},
		".":                   {"transforms", "pipelines", "Beam"},
		"transforms":          {"pipelines"},
		"pipelines/build":     translation,
		"transforms/estimate": translation,
		"transforms/evaluate": translation,
		"transforms/ingest":   translation,
	}
	eachImport(t, func(importer, imported string) {
		for layer, folders := range forbidden {
			if within(importer, layer) && within(imported, folders...) {
				t.Errorf("%s imports %s", importer, imported)
			}
		}
	})
}

// TestGroupsImportWhatTheirDocsAllow holds the last paragraph of the doc.go of each group in internal.
func TestGroupsImportWhatTheirDocsAllow(t *testing.T) {
	allowed := map[string][]string{
		"base":       {},
		"text":       {"base"},
		"morphology": {"base", "text", "lm/ngram"},
		"lm":         {"base"},
		"lm/joint":   {"text", "morphology"},
		"eval":       {"base", "text", "morphology", "lm"},
		"mt":         {"base", "text", "morphology", "lm", "eval"},
	}
	eachImport(t, func(importer, imported string) {
		importer, internal := strings.CutPrefix(importer, "internal/")
		imported = strings.TrimPrefix(imported, "internal/")
		for group, others := range allowed {
			if within(importer, group) && (within(imported, group) || within(imported, others...)) {
				return
			}
		}
		if internal {
			t.Errorf("internal/%s imports %s", importer, imported)
		}
	})
	for _, source := range sourceFiles(t) {
		folder, internal := strings.CutPrefix(path.Dir(source.path), "internal/")
		if group, _, _ := strings.Cut(folder, "/"); internal && allowed[group] == nil {
			t.Errorf("%s is in none of the groups", source.path)
		}
	}
}
