package api

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

const module = "github.com/wasl-nlp/wasl"

// publicPackages returns the packages that another module can import, as the compiler describes them.
func publicPackages(t *testing.T) []*types.Package {
	t.Helper()
	const format = "{{if .GoFiles}}{{.ImportPath}}\t{{.Name}}\t{{.Dir}}\t{{.Export}}{{end}}"
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", format, "./...")
	list.Dir, list.Stderr = testenv.Root(t), t.Output()
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	var packages []*types.Package
	for line := range strings.Lines(string(listed)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		path, name, dir := fields[0], fields[1], fields[2]
		exports[path] = fields[3]
		// go test runs a test again only if something that the test itself has read has changed.
		if _, err := os.ReadDir(dir); err != nil {
			t.Fatal(err)
		}
		pkg, err := compiled.Import(path) // an internal one too, or only the names that others use would be known
		if err != nil {
			t.Fatal(err)
		}
		if name != "main" && !strings.Contains(path, "/internal/") {
			packages = append(packages, pkg)
		}
	}
	return packages
}

// exported returns the names that the packages export.
func exported(packages []*types.Package) []types.Object {
	var objects []types.Object
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, pkg.Scope().Lookup(name))
			}
		}
	}
	return objects
}

func isOurs(object types.Object) bool {
	return object.Pkg() != nil && strings.HasPrefix(object.Pkg().Path(), module)
}

// nameOf qualifies a name by its package's path, which is relative if the package is ours.
func nameOf(object types.Object) string {
	switch {
	case object.Pkg() == nil:
		return object.Name()
	case object.Pkg().Path() == module:
		return "wasl." + object.Name()
	}
	return strings.TrimPrefix(object.Pkg().Path(), module+"/") + "." + object.Name()
}
