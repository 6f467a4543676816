package corpus

import (
	"fmt"
	"strconv"
	"strings"
)

// tableReader reads CSV and TSV. It holds the first lines back until it has seen enough to tell their shape.
type tableReader struct {
	*reader
	sample      []string
	sampleBytes int
	started     bool

	parser  rowParser
	width   int
	columns []column
	sides   sides
	above   int // rows still to pass over, down to the header
	start   int // the line on which the current row starts
}

func (r *reader) readTable(text stream) error {
	t := &tableReader{reader: r}
	err := r.eachLine(text, func(number int, line []byte) error {
		if t.started {
			return t.take(number, string(line))
		}
		t.sample, t.sampleBytes = append(t.sample, string(line)), t.sampleBytes+len(line)
		if len(t.sample) < sampleLines && t.sampleBytes < sampleBytes {
			return nil
		}
		return t.begin()
	})
	if err == nil && !t.started && filledCells(t.sample) > 0 {
		err = t.begin()
	}
	if err == nil && t.parser.open {
		return t.unclosed()
	}
	return err
}

// begin settles the shape and the columns, and then reads the lines that were held back.
func (t *tableReader) begin() (err error) {
	usual := ","
	if t.form.Format == TSV {
		usual = "\t"
	}
	shape := sniffShape(t.sample, usual)
	header := shape.header(t.options.Field, t.options.EnglishField)
	t.started, t.width, t.above = true, max(shape.width, 1), header+1
	t.parser = rowParser{delimiter: shape.delimiter, quoted: shape.quoted}
	t.columns = shape.columns(header)
	if t.sides, err = t.chooseColumns(t.columns); err != nil {
		return err
	}
	if header >= 0 {
		t.header = shape.rows[header]
	}
	if t.width > 1 {
		t.form.Delimiter = shape.delimiter
	}
	if header > 0 || header == 0 && !hasName(shape.rows[0], append(usualNames(), t.options.Field)) {
		t.notef("the row %.60q is read as the header, and the text starts below it", strings.Join(shape.rows[header], " "))
	}
	for i, line := range t.sample {
		if err := t.take(i+1, line); err != nil {
			return err
		}
	}
	return nil
}

func (s shape) columns(header int) []column {
	columns := make([]column, max(s.width, 1))
	for i := range columns {
		columns[i].name = strconv.Itoa(i + 1)
		if header >= 0 && strings.TrimSpace(s.rows[header][i]) != "" {
			columns[i].name = strings.TrimSpace(s.rows[header][i])
		}
		for _, row := range s.rows[header+1:] {
			if len(row) == s.width {
				columns[i].see([]byte(row[i]))
			}
		}
	}
	return columns
}

func (t *tableReader) take(number int, line string) error {
	if !t.parser.open {
		t.start = number
	}
	if !t.parser.feed(line) {
		if t.parser.cell.Len() > maxLineBytes {
			return t.unclosed()
		}
		return nil
	}
	switch cells := t.parser.cells; {
	case filledCells(cells) == 0 && t.width > 1:
		return nil
	case t.above > 0:
		t.above -= min(filledCells(cells), 1)
		return nil
	case t.parser.malformed || len(cells) < t.width || filledCells(cells[t.width:]) > 0:
		return t.badRow(number, line)
	default:
		return t.emitRow(cells[:t.width])
	}
}

func (t *tableReader) emitRow(cells []string) error {
	var text, english [][]byte
	for i, cell := range cells {
		switch i {
		case t.sides.text:
			text = [][]byte{[]byte(cell)}
		case t.sides.english:
			english = [][]byte{[]byte(cell)}
		default:
			t.account.leaveOut(t.columns[i].name, []byte(cell))
		}
	}
	if t.options.Whole {
		t.record.Cells = cells
	}
	return t.emitValues(t.start, text, english)
}

func (t *tableReader) badRow(number int, line string) error {
	switch {
	case number > t.start: // whole rows may be inside, so this cannot pass as one bad line
		return t.unclosed()
	case t.parser.malformed:
		return t.fault(number, []byte(line), Malformed, `text follows a closing quotation mark; inside a quoted cell, write "" for "`)
	}
	return t.fault(number, []byte(line), Malformed,
		fmt.Sprintf("the row has %d cells, and the others %d; quote a cell that holds %q", len(t.parser.cells), t.width, t.parser.delimiter))
}

func (t *tableReader) unclosed() error {
	return t.errorAt(t.start, `a quotation mark opens a cell here and does not close it; close it, or quote the cell and write "" for "`)
}
