package corpus

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// cutID cuts a line after its first word, or after the last bar of a start such as 2|255|.
func cutID(line []byte) (id, text []byte) {
	line = trimInvisible(line)
	end := bytes.IndexAny(line, " \t")
	if end < 0 {
		end = len(line)
	}
	if bar := bytes.LastIndexByte(line[:end], '|'); bar >= 0 {
		end = bar + 1
	}
	return line[:end], bytes.TrimLeft(line[end:], " \t")
}

// looksNumbered reports whether nearly all lines start with a word that has a digit, and with a different one each.
func looksNumbered(lines []string) bool {
	const fewestLines = 2
	ids := map[string]bool{}
	hasText := false
	for _, line := range lines {
		id, text := cutID([]byte(line))
		if bytes.ContainsFunc(id, isASCIIDigit) && !clean.HasArabic(id) {
			ids[string(id)] = true
			hasText = hasText || bytes.ContainsFunc(text, unicode.IsLetter)
		}
	}
	return hasText && len(ids) >= fewestLines && 10*len(ids) >= 9*len(lines)
}

// emitAfterID refuses a line that starts with an Arabic word, which skipping would lose.
func (r *reader) emitAfterID(number int, line []byte) error {
	id, text := cutID(line)
	if clean.HasArabic(id) && !strings.ContainsAny(string(id), "0123456789_") {
		return r.fault(number, line, Malformed, "the line starts with a word, not with the id that --skip-ids skips")
	}
	r.account.leaveOut("ids", id)
	return r.emit(number, text, nil)
}
