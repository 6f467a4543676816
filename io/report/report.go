package report

import (
	_ "embed" // for the page's template and style
	"html/template"
	"io"
	"sync"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed style.css
	style string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style":     func() template.CSS { return template.CSS(style) },
		"width":     Chart.width,
		"figure":    Chart.figure,
		"alignment": Table.alignment,
		"kind":      func(c Cell) kind { return c.kind },
		"isArabic":  Cell.isArabic,
	}).Parse(pageSource))
})

// A Page is a whole report.
type Page struct {
	Title    string
	Summary  string
	Sections []Section
}

// A Section shows its text, then its warnings, its charts side by side, and its tables.
type Section struct {
	Title    string
	Text     string
	Warnings []string
	Charts   []Chart
	Tables   []Table
}

// Write writes the page. Equal pages give equal bytes.
func Write(w io.Writer, page Page) error { return pageTemplate().Execute(w, page) }
