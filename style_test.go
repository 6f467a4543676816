package wasl_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type sourceFile struct {
	path   string
	syntax *ast.File
	lines  *token.FileSet
}

// sourceFiles parses every Go file of the module.
func sourceFiles(t *testing.T) []sourceFile {
	t.Helper()
	var files []sourceFile
	lines := token.NewFileSet()
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata"):
			return fs.SkipDir
		case filepath.Ext(path) != ".go":
			return nil
		}
		syntax, err := parser.ParseFile(lines, path, nil, parser.SkipObjectResolution)
		files = append(files, sourceFile{filepath.ToSlash(path), syntax, lines})
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("found %d Go files: %v", len(files), err)
	}
	return files
}

func TestHeadersHoldOnlyWhatTheyTest(t *testing.T) {
	for _, source := range sourceFiles(t) {
		for node := range ast.Preorder(source.syntax) {
			if hidesStatement(node) {
				t.Errorf("%s: move the statement in this header to a line of its own",
					source.lines.Position(node.Pos()))
			}
		}
	}
}

// hidesStatement reports whether the header of an if or a switch does anything but set a value that it tests.
func hidesStatement(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.IfStmt:
		return node.Init != nil && !setsPartOf(node.Init, node.Cond)
	case *ast.SwitchStmt:
		if node.Tag != nil {
			return node.Init != nil && !setsPartOf(node.Init, node.Tag)
		}
		return node.Init != nil && !setsPartOf(node.Init, node.Body)
	}
	return false
}

func setsPartOf(statement ast.Stmt, test ast.Node) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	if !ok {
		return false
	}
	var tested []string
	for node := range ast.Preorder(test) {
		if expression, ok := node.(ast.Expr); ok {
			tested = append(tested, types.ExprString(expression))
		}
	}
	return slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool {
		return slices.Contains(tested, types.ExprString(target))
	})
}

func TestHidesStatement(t *testing.T) {
	for header, want := range map[string]bool{
		"if err != nil":                      false,
		"if err := file.Close(); err != nil": false,
		"if r.n, ok = next(); r.n > 0":       false,
		"if file.Close(); err != nil":        true,
		"if n++; n > limit":                  true,
		"if r.n = len(line); err != nil":     true,
		"if first := line[0]; err != nil":    true,
		"switch n := next(); n":              false,
		"switch file.Close();":               true,
	} {
		function, err := parser.ParseExpr("func() { " + header + " {} }")
		if err != nil {
			t.Fatal(err)
		}
		if got := hidesStatement(function.(*ast.FuncLit).Body.List[0]); got != want {
			t.Errorf("%s: got %t, want %t", header, got, want)
		}
	}
}
