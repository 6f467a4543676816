package detok

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const (
	closingMarks = ".,:;!?،؛؟…%٪)]}»”"
	openingMarks = "([{«“"
)

// appendPunctuated appends a line of space-separated words and marks, spaced as people write them.
func appendPunctuated(dst, line []byte) []byte {
	var previous []byte
	var opened, inQuote bool
	for token := range bytes.SplitSeq(line, []byte(" ")) {
		opens, closes := isMark(token, openingMarks), isMark(token, closingMarks)
		if string(token) == `"` {
			opens, closes, inQuote = !inQuote, inQuote, !inQuote
		}
		slash := string(token) == "/" || string(previous) == "/"
		if previous != nil && !opened && !closes && !slash && (!opens || !isLoneProclitic(previous)) {
			dst = append(dst, ' ')
		}
		dst = append(dst, token...)
		previous, opened = token, opens
	}
	return dst
}

func isMark(token []byte, marks string) bool {
	first, _ := utf8.DecodeRune(token)
	return first != utf8.RuneError && strings.ContainsRune(marks, first) && arabic.IsPunctuation(string(token))
}

// isLoneProclitic recognises what stays on an opening mark, as in و«الكتاب».
func isLoneProclitic(token []byte) bool {
	switch string(token) {
	case "و", "ف", "ب", "ل", "ك", "وب", "ول", "ال", "وال", "بال", "لل":
		return true
	}
	return false
}
