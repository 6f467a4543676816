package corpus

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/clean"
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
	rows    int // that were not blank, so far
	// Rows that are short, or long and below a blank one, are held back: at the
	// end of the file they are a footer, and elsewhere bad rows.
	afterBlank bool
	footer     []oddRow
}

type oddRow struct {
	number, cells int
	line          string
}

const maxFooterRows = 10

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
	if err == nil && len(t.footer) > 0 {
		t.leaveOutFooter()
	}
	return err
}

func (t *tableReader) leaveOutFooter() {
	t.notef("the rows from %.60q in line %d on are read as a footer, and left out",
		t.footer[0].line, t.footer[0].number)
	for _, row := range t.footer {
		t.account.leaveOut("the footer", []byte(row.line))
	}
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
	if header > 0 || header == 0 && !t.isPlainlyHeader(shape.rows[0]) {
		t.notef("the row %.60q is read as the header, and the text starts below it",
			strings.Join(shape.rows[header], " "))
	}
	for i, line := range t.sample {
		if err := t.take(i+1, line); err != nil {
			return err
		}
	}
	return nil
}

// isPlainlyHeader reports whether a row has a known name, and no Arabic that might have been text.
func (t *tableReader) isPlainlyHeader(row []string) bool {
	names := append(usualNames(), t.options.Field)
	mightBeText := func(cell string) bool { return kindOf(cell) == arabicWords && !sameName(cell, t.options.Field) }
	return hasName(row, names) && !slices.ContainsFunc(row, mightBeText)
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
	if t.parser.isComment(line, t.rows == 0) {
		t.leaveOutComment(line)
		return nil
	}
	if !t.parser.open {
		t.start = number
	}
	if t.parser.feed(line) {
		return t.takeRow(number, line)
	}
	if t.parser.cell.Len() > maxLineBytes {
		return t.unclosed()
	}
	return nil
}

func (t *tableReader) leaveOutComment(line string) {
	t.noteOnce("lines that start with # and are no rows are read as comments")
	t.account.leaveOut("comments", []byte(line))
}

func (t *tableReader) takeRow(number int, line string) error {
	cells := t.parser.cells
	t.rows += min(filledCells(cells), 1)
	isShort := len(cells) < t.width && number == t.start
	isApart := t.afterBlank && filledCells(cells) > t.width && number == t.start
	t.afterBlank = filledCells(cells) == 0 || isApart
	keepsPlace := t.options.Whole && t.above == 0 && len(cells) == t.width && len(t.footer) == 0
	switch {
	case filledCells(cells) == 0 && t.width > 1 && !keepsPlace:
		return nil
	case t.above > 0:
		t.above -= min(filledCells(cells), 1)
		if t.above > 0 {
			t.account.leaveOut("the title", []byte(strings.Join(cells, " ")))
		}
		return nil
	case isShort && strings.HasPrefix(line, "#") && !clean.HasArabic([]byte(line)):
		t.leaveOutComment(line)
		return nil
	// A row that starts with its number is no footer: the file was cut short.
	case (isShort || isApart) && !isNumber([]byte(cells[0])) && len(t.footer) < maxFooterRows:
		t.footer = append(t.footer, oddRow{number, len(cells), line})
		return nil
	}
	for _, row := range t.footer {
		if err := t.wrongWidth(row.number, row.line, row.cells); err != nil {
			return err
		}
	}
	t.footer = nil
	if t.parser.malformed || len(cells) < t.width || filledCells(cells[t.width:]) > 0 {
		return t.badRow(number, line)
	}
	return t.emitRow(cells[:t.width])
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
		return t.fault(number, []byte(line), Malformed,
			`text follows a closing quotation mark; inside a quoted cell, write "" for "`)
	}
	return t.wrongWidth(number, line, len(t.parser.cells))
}

func (t *tableReader) wrongWidth(number int, line string, cells int) error {
	return t.fault(number, []byte(line), Malformed,
		fmt.Sprintf("the row has %d cells, and the others %d; quote a cell that holds %q",
			cells, t.width, t.parser.delimiter))
}

func (t *tableReader) unclosed() error {
	return t.errorAt(t.start,
		`a quotation mark opens a cell here and does not close it; close it, or quote the cell and write "" for "`)
}
