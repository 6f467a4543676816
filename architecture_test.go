package wasl_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestLayersImportOnlyDownwards holds the table of docs/architecture.md.
func TestLayersImportOnlyDownwards(t *testing.T) {
	const module, beam = "github.com/wasl-nlp/wasl/", "github.com/apache/beam/"
	translation := []string{module + "internal/mt", module + "io/mtmodel", module + "transforms/mttrain", module + "pipelines/mt"}
	forbidden := map[string][]string{
		"internal/":            {module + "io/", module + "transforms", module + "pipelines/", beam},
		"io/":                  {module + "transforms", module + "pipelines/", beam},
		"transforms/":          {module + "pipelines/"},
		"pipelines/build/":     translation,
		"transforms/estimate/": translation,
		"transforms/evaluate/": translation,
		"transforms/ingest/":   translation,
	}
	checked := 0
	for layer, prefixes := range forbidden {
		err := filepath.WalkDir(layer, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value)
				checked++
				if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(imported, prefix) }) {
					t.Errorf("%s imports %s", path, imported)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Error("no imports were found")
	}
}
