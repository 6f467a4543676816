package corpus

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"
)

// readText decodes an input and reads the container that it turns out to be.
func (r *reader) readText(in input) error {
	decoded, err := r.decode(in.stream)
	if err != nil {
		return err
	}
	text := newStream(decoded, in.live)
	head, err := text.head()
	if err != nil {
		return err
	}
	if startsWith(head, byteOrderMark) {
		_, _ = text.Discard(len(byteOrderMark)) // it is buffered
		head = head[len(byteOrderMark):]
	}
	r.form.Format = r.options.Format
	if r.form.Format == "" {
		r.form.Format = r.detectFormat(in.name, head)
	}
	return r.readFormat(text, head)
}

func (r *reader) readFormat(text stream, head []byte) error {
	switch r.form.Format {
	case CSV, TSV:
		return r.readTable(text)
	case JSON:
		return r.readJSON(text, head)
	case SGML, TMX, XML:
		return r.readMarkup(text, head)
	}
	if r.options.Pairs && len(head) > 0 {
		return errors.New("plain text holds one language; give a file for each side, " +
			"or both in TSV, CSV, TMX, JSON Lines or Parquet")
	}
	switch r.form.Format {
	case Subtitles:
		return r.readSubtitles(text, head)
	case OpenITI:
		return r.readOpenITI(text)
	case WET:
		return r.readWET(text)
	case CoNLLU:
		return r.readCoNLLU(text)
	}
	return r.readPlain(text)
}

func (r *reader) readPlain(text stream) error {
	return r.eachLine(text, func(number int, line []byte) error {
		r.keepRaw(line)
		if r.options.SkipIDs {
			return r.emitAfterID(number, line)
		}
		return r.emit(number, line, nil)
	})
}

func (r *reader) detectFormat(name string, head []byte) string {
	if format := detectMarkup(head); format != "" {
		return format
	}
	lines := headLines(head)
	switch {
	case looksJSON(head):
		return JSON
	case looksSubtitles(lines) || looksSubStation(head):
		return Subtitles
	case looksOpenITI(head):
		return OpenITI
	case looksWARC(head):
		return WET
	case looksCoNLLU(lines) && r.options.Field == "":
		return CoNLLU
	}
	switch strings.ToLower(path.Ext(withoutCompression(name))) {
	case ".csv":
		return CSV
	case ".tsv", ".tab":
		return TSV
	case ".json", ".jsonl", ".ndjson":
		return JSON
	case ".srt", ".vtt":
		if slices.ContainsFunc(lines, cueTiming().MatchString) { // below a credit, say
			return Subtitles
		}
	case ".markdown":
		if bytes.Contains(head, []byte("#META#")) {
			return OpenITI
		}
	}
	return r.detectTable(lines)
}

// detectTable never takes text for a table unasked: prose has commas and tabs too.
func (r *reader) detectTable(lines []string) string {
	shape := sniffShape(lines, "\t")
	wanted := r.options.Field != "" || r.options.Pairs
	switch {
	case wanted && shape.width > 1 && shape.delimiter == "\t":
		return TSV
	case wanted && (shape.width > 1 || len(lines) > 0 && sameName(lines[0], r.options.Field)):
		return CSV
	case r.options.Field != "" && len(lines) > 0:
		r.notef("read as plain text, which has no field %q", r.options.Field)
	case len(lines) > 1 && lines[0] == `\data\` && strings.HasPrefix(lines[1], "ngram "):
		r.notef("read as plain text, but it looks like a language model in the ARPA format")
	case r.options.SkipIDs:
	case looksNumbered(lines) && shape.looksLikeTable():
		r.notef("read as plain text, but each line seems to start with an id; --skip-ids skips it, " +
			"and --field picks a column")
	case looksNumbered(lines):
		r.notef("each line seems to start with an id, which is read as a word; --skip-ids skips it")
	case !r.options.Verbatim && shape.looksLikeTable():
		r.notef("read as plain text, but it looks like a table; --field picks a column by name or number")
	}
	return Text
}

// headLines returns the first whole lines of a head that are not blank.
func headLines(head []byte) []string {
	var lines []string
	for line := range bytes.FieldsFuncSeq(head, isLineBreak) {
		lines = append(lines, string(line))
		if len(lines) > sampleLines {
			break
		}
	}
	if len(lines) > 1 && len(head) > headBytes-len(byteOrderMark)-1 {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// detectMarkup knows documents by their root, so that text may start with <s> or <3.
func detectMarkup(head []byte) string {
	root := rootElement(head)
	switch {
	case root == "tmx":
		return TMX
	case slices.Contains([]string{"mteval", "srcset", "refset", "tstset", "doc", "seg"}, root):
		return SGML
	case root == "html" || textElements[root] != "":
		return XML
	case startsWith(bytes.TrimSpace(head), "<?xml", "<!DOCTYPE", "<!doctype"):
		return XML
	}
	return ""
}

// rootElement returns the lower-cased name of the element that starts a document, if one does.
func rootElement(head []byte) string {
	for {
		head = bytes.TrimSpace(head)
		switch {
		case startsWith(head, "<!--"):
			_, head, _ = bytes.Cut(head, []byte("-->"))
		case startsWith(head, "<?", "<!"):
			_, head, _ = bytes.Cut(head, []byte(">"))
		case startsWith(head, "<"):
			end := cmp.Or(bytes.IndexAny(head, " \t\r\n/>")+1, 2) - 1
			return strings.ToLower(string(head[1:end]))
		default:
			return ""
		}
	}
}
