package annotated

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// appendObject adds members to the text of a JSON object, which keeps its numbers, order and escapes.
func (c Container) appendObject(dst, object []byte, values []string) ([]byte, error) {
	object = bytes.TrimSpace(object)
	if len(object) < len("{}") || object[0] != '{' {
		return nil, errors.New(`the record is not a JSON object, so no field can be added: write it as {"text": …}`)
	}
	if err := c.checkMembers(object); err != nil {
		return nil, err
	}
	members := bytes.TrimSpace(object[:len(object)-1])
	// An object of an indented array becomes one line. Inside a string, a line break would be escaped.
	for line := range bytes.Lines(members) {
		dst = append(dst, bytes.TrimSpace(line)...)
	}
	for i, field := range c.Added {
		if i > 0 || len(members) > 1 {
			dst = append(dst, ", "...)
		}
		dst = append(appendString(dst, field.Name), ": "...)
		switch {
		case values == nil:
			dst = append(dst, "null"...)
		case field.Type == Text:
			dst = appendString(dst, values[i])
		default:
			dst = append(dst, values[i]...)
		}
	}
	return append(dst, "}\n"...), nil
}

func appendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', c)
		case c == '\n':
			dst = append(dst, `\n`...)
		case c < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}

// checkMembers refuses an object that has an added name at its top level. It takes the
// object's syntax as checked, and passes over Python's NaN, which encoding/json refuses.
func (c Container) checkMembers(object []byte) error {
	depth, atName := 0, false
	for i := 0; i < len(object); i++ {
		switch object[i] {
		case '{', '[':
			depth++
			atName = depth == 1
		case '}', ']':
			depth--
		case ',':
			atName = depth == 1
		case '"':
			end := endOfString(object, i)
			if atName {
				if err := c.checkMember(object[i:end]); err != nil {
					return err
				}
			}
			i, atName = end-1, false
		}
	}
	return nil
}

// endOfString returns the place after the string that starts at a quotation mark.
func endOfString(text []byte, start int) int {
	for end := start + 1; ; end++ {
		found := bytes.IndexByte(text[end:], '"')
		if found < 0 {
			return len(text)
		}
		end += found
		if backslashes := end - len(bytes.TrimRight(text[:end], `\`)); backslashes%2 == 0 {
			return end + 1
		}
	}
}

func (c Container) checkMember(quoted []byte) error {
	name := string(bytes.Trim(quoted, `"`))
	if strings.Contains(name, `\`) {
		_ = json.Unmarshal(quoted, &name) // the reader has checked it
	}
	for _, field := range c.Added {
		if name == field.Name {
			return &NameTakenError{name}
		}
	}
	return nil
}

// appendRow quotes only where it must, since much TSV is read by cutting at tabs.
func (c Container) appendRow(dst []byte, cells []string) []byte {
	for i, cell := range cells {
		if i > 0 {
			dst = append(dst, c.Delimiter...)
		}
		hasQuote := strings.HasPrefix(strings.TrimLeft(cell, " "), `"`) ||
			c.Delimiter != "\t" && strings.Contains(cell, `"`)
		if hasQuote || strings.Contains(cell, c.Delimiter) || strings.ContainsAny(cell, "\r\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		dst = append(dst, cell...)
	}
	return append(dst, '\n')
}
