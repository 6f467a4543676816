package corpus

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A dialect picks the text out of one kind of markup. Every open is matched by a close.
type dialect interface {
	open(e *element) error
	// wantsText reports whether text at this point is read.
	wantsText() bool
	text(line int, text []byte) error
	close(e *element) error
	finish() error
}

// markupWalker feeds a dialect, and accounts for the text that it does not want.
type markupWalker struct {
	*reader
	lexer   lexer
	dialect dialect
	stack   []*element
	line    int
}

func (r *reader) readMarkup(text io.Reader, head []byte) error {
	dialect, err := r.chooseDialect(rootElement(head))
	if err != nil {
		return err
	}
	w := &markupWalker{reader: r, dialect: dialect, line: 1}
	if wikiHeader().Match(head) {
		w.lexer.strictness = inUnescapedText
	} else if r.form.Format == SGML {
		w.lexer.strictness = inSGML
	}
	tokens := bufio.NewScanner(text)
	tokens.Buffer(make([]byte, headBytes), maxLineBytes)
	tokens.Split(w.lexer.split)
	for tokens.Scan() {
		raw := tokens.Bytes()
		if err := w.take(raw); err != nil {
			return err
		}
		w.line += max(bytes.Count(raw, []byte("\n")), bytes.Count(raw, []byte("\r")))
	}
	return w.finish(tokens.Err())
}

// textElements names the element that holds the text, by the document's root.
var textElements = map[string]string{
	"madamira_output": "preprocessed", "madamira_input": "in_seg",
	"tt": "p", "sami": "p", "timedtext": "p", "transcript": "text", // subtitles: TTML, SAMI and YouTube's two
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
	case r.options.Field != "" && root != "madamira_input":
		return &elementDialect{reader: r, name: strings.ToLower(r.options.Field)}, nil
	case textElements[root] != "":
		return &elementDialect{reader: r, name: textElements[root]}, nil
	}
	return nil, fmt.Errorf("this is markup of an unknown kind (<%.60s>); name the element that holds the text "+
		"with --field, or read it as it stands with --format text", root)
}

func (w *markupWalker) take(raw []byte) error {
	switch w.lexer.kind {
	case textToken:
		return w.text(unescape(raw))
	case dataToken:
		return w.text(raw[len(dataStart) : len(raw)-len(dataEnd)])
	case startToken, endToken:
		return w.takeTag(w.lexer.tag, raw)
	}
	if bytes.Contains(raw, []byte("<!ENTITY")) {
		return w.errorAt(w.line, "the document declares entities of its own, which are not expanded; "+
			"expand them first, for example with xmllint --noent")
	}
	w.account.leaveOut("comments", raw)
	return nil
}

func (w *markupWalker) text(text []byte) error {
	switch {
	case w.dialect.wantsText():
		return w.dialect.text(w.line, text)
	case len(w.stack) > 0:
		w.account.leaveOut(w.stack[len(w.stack)-1].name, text)
	default:
		w.account.leaveOut("no element", text)
	}
	return nil
}

func (w *markupWalker) takeTag(e *element, raw []byte) error {
	for _, attribute := range e.attributes {
		w.account.leaveOut("attributes", []byte(attribute.key+attribute.value))
	}
	e.line, e.raw = w.line, raw
	switch {
	case w.lexer.strictness == inUnescapedText && e.name != "doc" && e.name != "br":
		return nil // an article that mentions <header> has none
	case w.lexer.kind == endToken:
		return w.close(e)
	}
	return w.open(e)
}

func (w *markupWalker) open(e *element) error {
	if e.name == "p" || e.name == "seg" { // SGML lets the next one close these
		if err := w.closeFrom(w.find(e.name)); err != nil {
			return err
		}
	}
	if len(w.stack) == maxDepth {
		return w.errorAt(w.line, "elements are nested deeper than the limit of %d; look for missing end tags", maxDepth)
	}
	w.stack = append(w.stack, e)
	if err := w.dialect.open(e); err != nil || !e.isEmpty && e.name != "br" && e.name != "sync" {
		return err
	}
	return w.closeFrom(len(w.stack) - 1)
}

func (w *markupWalker) close(e *element) error {
	depth := w.find(e.name)
	if w.form.Format == SGML && w.find("seg") < len(w.stack) && depth > w.find("seg") {
		if err := w.text(e.raw); err != nil { // inside a segment, a tag is a token
			return err
		}
	}
	return w.closeFrom(depth)
}

// find returns the depth of the innermost open element of that name, or else the depth below all.
func (w *markupWalker) find(name string) int {
	for depth, e := range slices.Backward(w.stack) {
		if e.name == name {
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
	case errors.Is(err, bufio.ErrTooLong):
		return w.lineTooLong(w.line)
	case errors.Is(err, errOpenComment):
		return w.errorAt(w.line, "%w", err)
	case err != nil:
		return err
	case len(w.stack) > 0:
		return w.errorAt(w.stack[0].line, "<%.60s> is never closed, so the file is probably truncated; fetch it again",
			w.stack[0].name)
	}
	return w.dialect.finish()
}
