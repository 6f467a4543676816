package corpus

import (
	"bytes"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// emitValues passes on the texts of a container's record: one, or one for each element of a list.
func (r *reader) emitValues(line int, texts, english [][]byte) error {
	if r.options.Pairs && len(texts) != len(english) {
		return r.fault(line, bytes.Join(append(texts, english...), []byte("\t")), Malformed,
			fmt.Sprintf("the record has %d Arabic texts and %d English ones", len(texts), len(english)))
	}
	for _, text := range texts {
		r.account.read += clean.CountArabic(text)
	}
	if r.options.Whole {
		return r.emitWhole(line, bytes.Join(texts, []byte("\n")))
	}
	for i, text := range texts {
		var translation []byte
		if r.options.Pairs {
			translation = english[i]
		}
		if err := r.emitValue(line, text, translation); err != nil {
			return err
		}
	}
	return nil
}

// emitValue passes on a text that may hold line breaks.
func (r *reader) emitValue(line int, text, english []byte) error {
	text = bytes.Trim(text, "\r\n")
	if !bytes.ContainsAny(text, "\r\n") && !bytes.ContainsAny(english, "\r\n") {
		return r.emit(line, text, english)
	}
	if r.options.SplitSentences {
		return r.emitParts(line, text)
	}
	if !r.options.Pairs {
		r.noteOnce("line breaks inside a record are read as spaces; a build with --split-sentences ends a line at them")
	}
	return r.emit(line, withoutLineBreaks(text), withoutLineBreaks(english))
}

func isLineBreak(r rune) bool { return r == '\n' || r == '\r' }

func withoutLineBreaks(text []byte) []byte {
	return bytes.Join(bytes.FieldsFunc(text, isLineBreak), []byte(" "))
}

func (r *reader) emitParts(line int, text []byte) error {
	for part := range bytes.FieldsFuncSeq(text, isLineBreak) {
		if len(bytes.TrimSpace(part)) == 0 {
			continue
		}
		if err := r.emit(line, part, nil); err != nil {
			return err
		}
	}
	return nil
}

// emitWhole passes on all lines of a text in one record, each cleaned on its own.
func (r *reader) emitWhole(line int, text []byte) error {
	if len(text) > maxLineBytes {
		return r.lineTooLong(line)
	}
	r.lines, r.record.Repairs = r.lines[:0], 0
	for part := range bytes.SplitSeq(withLineFeeds(text), []byte("\n")) {
		cleaned, repairs := r.clean(&r.text, r.transliterated(part))
		r.record.Repairs |= repairs
		if len(cleaned) > 0 {
			r.lines = append(append(r.lines, cleaned...), '\n')
		}
	}
	r.record.Line, r.record.Text = line, bytes.TrimSuffix(r.lines, []byte("\n"))
	return r.deliver(text, nil)
}

func withLineFeeds(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
}

// keepRaw notes the line or object that the next record is made from, for a caller that writes it again.
func (r *reader) keepRaw(raw []byte) {
	if r.options.Whole {
		r.record.Raw = raw
	}
}
