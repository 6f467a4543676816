package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"
)

// An element is a start tag, with its name and attribute keys in lower case.
type element struct {
	html.Token
	line int
	raw  []byte // as written; valid only while the element is being opened
}

func (e *element) attribute(keys ...string) string {
	for _, attribute := range e.Attr {
		if slices.Contains(keys, attribute.Key) {
			return attribute.Val
		}
	}
	return ""
}

// A dialect picks the text out of one kind of markup. Every open is matched by a close.
type dialect interface {
	open(e *element) error
	text(line int, text []byte) error
	close(e *element) error
	finish() error
}

// markupWalker feeds a dialect. It uses an HTML tokenizer because the SGML of
// corpora is not XML: it has bare & and <, and attributes without quotes.
type markupWalker struct {
	*reader
	dialect dialect
	stack   []*element
	line    int
}

func (r *reader) readMarkup(text io.Reader, root string) error {
	dialect, err := r.chooseDialect(root)
	if err != nil {
		return err
	}
	w := &markupWalker{reader: r, dialect: dialect, line: 1}
	tokens := html.NewTokenizer(text)
	tokens.AllowCDATA(true)
	tokens.SetMaxBuf(maxLineBytes)
	var raw []byte
	for tokens.Next() != html.ErrorToken && !errors.Is(tokens.Err(), html.ErrBufferExceeded) {
		tokens.NextIsNotRawText()
		raw = append(raw[:0], tokens.Raw()...) // Token overwrites it
		if err := w.take(tokens.Token(), raw); err != nil {
			return err
		}
		w.line += max(bytes.Count(raw, []byte("\n")), bytes.Count(raw, []byte("\r")))
	}
	return w.finish(tokens.Err())
}

func (r *reader) chooseDialect(root string) (dialect, error) {
	switch {
	case r.form.Format == TMX:
		return &tmxDialect{reader: r}, nil
	case r.options.Pairs:
		return nil, errors.New("this markup holds one language; give a file for each side")
	case r.form.Format == SGML:
		return &sgmlDialect{reader: r}, nil
	case root == "madamira_output" && r.options.Field != "":
		return &madamiraDialect{reader: r}, nil
	case root == "madamira_output":
		return &elementDialect{reader: r, name: "preprocessed"}, nil
	case root == "madamira_input":
		return &elementDialect{reader: r, name: "in_seg"}, nil
	case r.options.Field != "":
		return &elementDialect{reader: r, name: strings.ToLower(r.options.Field)}, nil
	}
	return nil, fmt.Errorf("this is markup of an unknown kind (<%s>); name the element that holds the text with --field, or read it as it stands with --format text", root)
}

func (w *markupWalker) take(token html.Token, raw []byte) error {
	switch token.Type {
	case html.TextToken:
		if data, ok := bytes.CutPrefix(raw, []byte("<![CDATA[")); ok {
			return w.dialect.text(w.line, bytes.TrimSuffix(data, []byte("]]>")))
		}
		return w.dialect.text(w.line, unescape(raw))
	case html.StartTagToken, html.SelfClosingTagToken:
		return w.open(&element{Token: token, line: w.line, raw: raw})
	case html.EndTagToken:
		return w.close(token.Data, raw)
	}
	if bytes.Contains(raw, []byte("<!ENTITY")) {
		return w.errorAt(w.line, "the document declares entities of its own, which are not expanded; expand them first, for example with xmllint --noent")
	}
	return nil
}

func (w *markupWalker) open(e *element) error {
	// In "<seg>a <b</seg>" the tokenizer sees a tag that ends where the segment does.
	if text, ok := bytes.CutSuffix(e.raw, []byte("</seg>")); ok {
		if err := w.dialect.text(w.line, unescape(text)); err != nil {
			return err
		}
		return w.close("seg", nil)
	}
	if e.Data == "p" || e.Data == "seg" { // SGML lets the next one close these
		if err := w.closeFrom(w.find(e.Data)); err != nil {
			return err
		}
	}
	if len(w.stack) == maxDepth {
		return w.errorAt(w.line, "elements are nested deeper than the limit of %d; look for missing end tags", maxDepth)
	}
	w.stack = append(w.stack, e)
	if err := w.dialect.open(e); err != nil || e.Type == html.StartTagToken {
		return err
	}
	return w.closeFrom(len(w.stack) - 1)
}

func (w *markupWalker) close(name string, raw []byte) error {
	depth := w.find(name)
	if w.form.Format == SGML && w.find("seg") < len(w.stack) && depth > w.find("seg") {
		if err := w.dialect.text(w.line, raw); err != nil { // inside a segment, a tag is a token
			return err
		}
	}
	return w.closeFrom(depth)
}

// find returns the depth of the innermost open element of that name, or else the depth below all.
func (w *markupWalker) find(name string) int {
	for depth, e := range slices.Backward(w.stack) {
		if e.Data == name {
			return depth
		}
	}
	return len(w.stack)
}

func (w *markupWalker) closeFrom(depth int) error {
	for len(w.stack) > depth {
		innermost := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		if err := w.dialect.close(innermost); err != nil {
			return err
		}
	}
	return nil
}

func (w *markupWalker) finish(err error) error {
	switch {
	case errors.Is(err, html.ErrBufferExceeded):
		return w.lineTooLong(w.line)
	case !errors.Is(err, io.EOF):
		return err
	case len(w.stack) > 0:
		return w.errorAt(w.stack[0].line, "<%s> is never closed, so the file is probably truncated; fetch it again", w.stack[0].Data)
	}
	return w.dialect.finish()
}

var entity = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#?\w+;`) })

// unescape needs the semicolon, unlike HTML, which would find © in "?a=1&copy=2".
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("&")) {
		return text
	}
	return entity().ReplaceAllFunc(text, func(name []byte) []byte { return []byte(html.UnescapeString(string(name))) })
}

// A passage gathers the text of an element.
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

// take empties the passage and returns it as one line: in markup, line breaks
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
