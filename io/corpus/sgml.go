package corpus

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
)

var (
	// The lines of these elements are wrapped, and are joined again.
	sgmlParagraphs = []string{"p", "headline", "dateline", "hl", "h1"}
	// These elements describe a document and are no part of its text.
	sgmlMetadata = []string{
		"docno", "docid", "doctype", "date", "date_time", "datetime", "header", "footer", "trailer", "slug", "poster",
		"postdate",
	}
	sgmlSections = []string{"doc", "text", "body"}
)

// sgmlDialect reads the segments of NIST's evaluation sets, the paragraphs of
// Gigaword, and the bare lines of documents that have neither.
type sgmlDialect struct {
	*reader
	passage          passage
	inSegment        bool
	paragraph, aside int // how many such elements are open
	setSystem        string
	systems          []string
	found            bool
}

func (d *sgmlDialect) open(e *element) error {
	if d.inSegment {
		return d.passage.add(d.reader, e.line, e.raw)
	}
	err := d.boundary(e, +1)
	switch e.name {
	case "refset", "tstset", "srcset":
		d.setSystem = e.attribute("refid", "sysid")
	case "doc":
		d.record.System, d.record.Doc = cmp.Or(e.attribute("sysid"), d.setSystem), e.attribute("docid", "id")
		if !slices.Contains(d.systems, d.record.System) {
			d.systems = append(d.systems, d.record.System)
		}
	case "seg":
		d.inSegment, d.record.ID, d.passage.line = true, e.attribute("id"), e.line
	}
	return err
}

func (d *sgmlDialect) wantsText() bool { return d.aside == 0 }

func (d *sgmlDialect) text(line int, text []byte) error {
	if d.inSegment || d.paragraph > 0 {
		return d.passage.add(d.reader, line, text)
	}
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	for part := range bytes.Lines(text) {
		if err := d.passage.add(d.reader, line, part); err != nil {
			return err
		}
		if bytes.HasSuffix(part, []byte("\n")) {
			if err := d.flush(); err != nil {
				return err
			}
			line++
		}
	}
	return nil
}

func (d *sgmlDialect) close(e *element) error {
	if !d.inSegment {
		return d.boundary(e, -1)
	}
	if e.name != "seg" {
		return nil
	}
	err := d.flush()
	d.inSegment, d.record.ID = false, ""
	return err
}

// boundary ends the passage at any tag that is not inline.
func (d *sgmlDialect) boundary(e *element, step int) error {
	switch {
	case slices.Contains(sgmlMetadata, e.name):
		d.aside += step
	case slices.Contains(sgmlParagraphs, e.name):
		d.paragraph += step
	case e.name == "br":
		return d.passage.add(d.reader, e.line, []byte("\n"))
	case e.name != "seg" && !slices.Contains(sgmlSections, e.name):
		return nil
	}
	return d.flush()
}

func (d *sgmlDialect) flush() error {
	line, text := d.passage.take()
	if len(text) == 0 && !d.inSegment {
		return nil
	}
	if d.picksSystem() && d.record.System != d.options.Field {
		d.account.leaveOut(d.record.System, text)
		return nil
	}
	d.found = true
	return d.emit(line, text, nil)
}

// picksSystem is false for documents that name none, so that one field can serve a mix of formats.
func (d *sgmlDialect) picksSystem() bool { return d.options.Field != "" && d.record.System != "" }

func (d *sgmlDialect) finish() error {
	if err := d.flush(); err != nil || d.found || !d.picksSystem() {
		return err
	}
	return fmt.Errorf("there is no system %q; pick one with --field: %q", d.options.Field, d.systems)
}
