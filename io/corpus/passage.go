package corpus

import "bytes"

// A passage gathers text that is wrapped over several lines.
type passage struct {
	text []byte
	line int // where it starts
}

func (p *passage) add(r *reader, line int, text []byte) error {
	if p.line == 0 {
		p.line = line
	}
	p.text = append(p.text, text...)
	if len(p.text) > maxLineBytes {
		return r.lineTooLong(p.line)
	}
	return nil
}

// take empties the passage and returns it as one line: its line breaks
// and the spaces around them are layout.
func (p *passage) take() (line int, text []byte) {
	for part := range bytes.FieldsFuncSeq(p.text, isLineBreak) {
		part = bytes.Trim(part, " \t")
		if len(part) > 0 {
			text = append(append(text, part...), ' ')
		}
	}
	line, p.line, p.text = p.line, 0, p.text[:0]
	return line, bytes.TrimSuffix(text, []byte(" "))
}

// emitPassage empties a passage, and passes on its line unless that is empty.
func (r *reader) emitPassage(p *passage) error {
	line, text := p.take()
	if len(text) == 0 {
		return nil
	}
	return r.emit(line, text, nil)
}
