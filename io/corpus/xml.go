package corpus

import (
	"fmt"
	"strings"
)

// elementDialect reads a line from each element of one name.
type elementDialect struct {
	*reader
	name    string
	passage passage
	depth   int
	found   bool
}

func (d *elementDialect) open(e *element) error {
	if e.name == "br" && d.wantsText() {
		return d.text(e.line, []byte("\n"))
	}
	if e.name == d.name {
		d.depth++
		return d.text(e.line, nil)
	}
	return nil
}

func (d *elementDialect) wantsText() bool { return d.depth > 0 }

func (d *elementDialect) text(line int, text []byte) error {
	return d.passage.add(d.reader, line, text)
}

func (d *elementDialect) close(e *element) error {
	if e.name != d.name {
		return nil
	}
	d.depth--
	if d.depth > 0 {
		return nil
	}
	d.found = true
	line, text := d.passage.take()
	return d.emit(line, text, nil)
}

func (d *elementDialect) finish() error {
	if !d.found {
		return fmt.Errorf("there is no element <%s>; name the one that holds the text with --field", d.name)
	}
	return nil
}

// madamiraDialect reads the tokens of one scheme from MADAMIRA's output, a line for each segment.
type madamiraDialect struct {
	*reader
	passage  passage
	inScheme bool
	schemes  []column // that a word offers, for the error if none is the wanted one
}

func (d *madamiraDialect) open(e *element) error {
	switch {
	case e.name == "tokenized":
		scheme := e.attribute("scheme")
		d.inScheme = strings.EqualFold(scheme, d.options.Field)
		if len(d.passage.text) == 0 {
			d.schemes = append(d.schemes, column{name: scheme})
		}
	case e.name == "word" && len(d.passage.text) == 0:
		d.schemes = nil
	case e.name == "tok" && d.inScheme:
		return d.passage.add(d.reader, e.line, []byte(e.attribute("form0")+"\n"))
	}
	return nil
}

func (d *madamiraDialect) wantsText() bool        { return false }
func (d *madamiraDialect) text(int, []byte) error { return nil }

func (d *madamiraDialect) close(e *element) error {
	d.inScheme = d.inScheme && e.name != "tokenized"
	if e.name != "out_seg" {
		return nil
	}
	_, text := d.passage.take()
	if len(text) == 0 && len(d.schemes) > 0 {
		return d.errorAt(e.line, "there is no scheme %q; pick one with --field: %s",
			d.options.Field, listNames(d.schemes))
	}
	d.schemes = nil
	return d.emit(e.line, text, nil)
}

func (d *madamiraDialect) finish() error { return nil }
