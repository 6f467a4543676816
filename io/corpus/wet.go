package corpus

import (
	"bytes"
	"strconv"
	"strings"
)

var warcVersion = lazyRegexp(`^WARC/\d\.\d+[ \t]*(\r|\n|$)`)

func looksWARC(head []byte) bool { return warcVersion().Match(head) }

// wetReader reads the lines of the pages in a WET file, which is Common Crawl's extracted text. It finds records
// by their first line, not by their length, which no longer holds once a file's line ends have been converted.
type wetReader struct {
	*reader
	start      int // the line on which the current record starts
	kind       string
	lacking    int // at least this many of the record's bytes have not come yet
	inHeader   bool
	afterBlank bool
}

func (r *reader) readWET(text stream) error {
	w := &wetReader{reader: r, afterBlank: true}
	if err := r.eachLine(text, w.take); err != nil {
		return err
	}
	if w.inHeader || w.lacking > 0 {
		return r.errorAt(w.start, "the record ends early, so the file is probably truncated; fetch it again")
	}
	return nil
}

func (w *wetReader) take(number int, line []byte) error {
	mayStart := w.afterBlank || w.lacking <= 0
	w.afterBlank = len(bytes.TrimSpace(line)) == 0
	switch {
	case w.inHeader:
		return w.takeHeader(line)
	case mayStart && looksWARC(line):
		w.start, w.kind, w.lacking, w.inHeader = number, "", 0, true
		return nil
	case w.start == 0 && !w.afterBlank:
		return w.errorAt(number, "a WET file starts with WARC/1.0; if this is plain text, say --format text")
	}
	w.lacking -= len(line) + len("\r\n")
	if w.afterBlank || w.kind != "conversion" && w.kind != "resource" {
		w.account.leaveOut("records that are no pages", line)
		return nil
	}
	return w.emit(number, line, nil)
}

func (w *wetReader) takeHeader(line []byte) error {
	w.account.leaveOut("headers", line)
	key, value, _ := strings.Cut(strings.ToLower(string(line)), ":")
	switch value = strings.TrimSpace(value); {
	case w.afterBlank:
		w.inHeader = false
	case key == "content-length":
		w.lacking, _ = strconv.Atoi(value) // it only serves to notice truncation
	case key == "warc-type" && value == "response":
		return w.errorAt(w.start,
			"this WARC file holds pages as they were served, not their text; use the crawl's WET files")
	case key == "warc-type":
		w.kind = value
	}
	return nil
}
