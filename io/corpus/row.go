package corpus

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// A rowParser splits lines into cells. Unlike encoding/csv it takes the bare
// quotation marks of prose, and TSV that is not quoted at all, without letting
// an unclosed mark swallow rows unnoticed.
type rowParser struct {
	delimiter string
	quoted    bool

	cells     []string
	cell      strings.Builder
	open      bool // inside quotation marks
	malformed bool // text follows a closing mark
}

// feed takes a line and reports whether it completes the row.
func (p *rowParser) feed(line string) bool {
	if !p.open {
		p.cells, p.malformed = nil, false
	}
	for more := true; more; {
		if inside, ok := strings.CutPrefix(strings.TrimLeft(line, " "), `"`); ok && p.quoted && !p.open {
			line, p.open = inside, true
		}
		var cell string
		if !p.open {
			cell, line, more = strings.Cut(line, p.delimiter)
			p.cells = append(p.cells, p.plain(cell))
			continue
		}
		line = p.readQuoted(line)
		if p.open {
			return false
		}
		cell, line, more = strings.Cut(line, p.delimiter)
		p.malformed = p.malformed || strings.TrimSpace(cell) != ""
		p.cells = append(p.cells, p.cell.String())
		p.cell.Reset()
	}
	return true
}

// isComment tells a comment from a row that starts with a hashtag, and from a header that starts with #.
func (p *rowParser) isComment(line string, atTop bool) bool {
	text, isMarked := strings.CutPrefix(line, "#")
	if p.open || !isMarked {
		return false
	}
	cells := strings.Split(text, p.delimiter)
	if len(cells) == 1 && p.delimiter != noDelimiter {
		return atTop || text == "" || text[0] == ' '
	}
	isSpaced := strings.HasPrefix(text, " ") || strings.HasPrefix(text, "#")
	return isSpaced && (atTop || !clean.HasArabic([]byte(text))) && !hasName(cells, usualNames())
}

// readQuoted adds to the open cell and returns what follows its closing mark.
func (p *rowParser) readQuoted(line string) string {
	for {
		text, rest, found := strings.Cut(line, `"`)
		p.cell.WriteString(text)
		if !found {
			p.cell.WriteByte('\n')
			return ""
		}
		if line, found = strings.CutPrefix(rest, `"`); !found {
			p.open = false
			return rest
		}
		p.cell.WriteByte('"')
	}
}

// plain undoes the quoting that spreadsheets give a cell with quotation marks,
// even in a file whose first lines showed none.
func (p *rowParser) plain(cell string) string {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	inner := cell[1 : len(cell)-1]
	if doubled := strings.Count(inner, `""`); doubled == 0 || 2*doubled != strings.Count(inner, `"`) {
		return cell
	}
	return strings.ReplaceAll(inner, `""`, `"`)
}

func filledCells(cells []string) int {
	n := 0
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			n++
		}
	}
	return n
}
