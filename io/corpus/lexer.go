package corpus

import (
	"bytes"
	"errors"
)

type tokenKind int

const (
	textToken tokenKind = iota
	startToken
	endToken
	dataToken    // a CDATA section
	commentToken // or a declaration
)

const (
	dataStart = "<![CDATA["
	dataEnd   = "]]>"
)

// A lexer cuts markup into tokens for a bufio.Scanner. The SGML of corpora is not XML: it has bare & and <, and
// attributes without quotes. An HTML tokenizer takes those, but reads all from "a<b" to the next > as one tag.
type lexer struct {
	strictness strictness
	// The last token's kind, and its content if it is a tag.
	kind tokenKind
	tag  *element
}

var errOpenComment = errors.New("a comment, declaration or CDATA section starts here and never ends; " +
	"if the < is part of the text, write it as &lt;")

func (l *lexer) split(data []byte, atEOF bool) (length int, token []byte, err error) {
	switch {
	case len(data) == 0:
	case data[0] != '<':
		l.kind, length = textToken, bytes.IndexByte(data, '<')
		if length < 0 && atEOF {
			length = len(data)
		}
	case len(data) < len(dataStart) && !atEOF && !bytes.Contains(data, []byte(">")):
	case l.strictness == inUnescapedText:
		length = l.measureInText(data, atEOF)
	case startsWith(data, "<!", "<?"):
		length, err = l.measureComment(data, atEOF)
	default:
		length = l.measureTag(data, atEOF)
	}
	if length <= 0 {
		return 0, nil, err
	}
	return length, data[:length], nil
}

// measureTag returns the length of the token that a < starts, or 0 if more bytes must tell.
func (l *lexer) measureTag(data []byte, atEOF bool) int {
	window := data[:min(len(data), maxTagBytes)]
	parser := tagParser{l.strictness, window}
	l.tag = parser.parse()
	switch {
	case l.tag == nil && len(parser.rest) == 0 && !atEOF && len(window) < maxTagBytes:
		return 0
	case l.tag == nil:
		l.kind = textToken
		return len("<")
	case startsWith(data, "</"):
		l.kind = endToken
	default:
		l.kind = startToken
	}
	return len(window) - len(parser.rest)
}

var sectionName = lazyRegexp(`^<(![A-Za-z\[]|\?[A-Za-z])`)

func (l *lexer) measureComment(data []byte, atEOF bool) (int, error) {
	end := ">"
	l.kind = commentToken
	switch {
	case startsWith(data, dataStart):
		l.kind, end = dataToken, dataEnd
	case startsWith(data, "<!--"):
		end = "-->"
	case !sectionName().Match(data):
		l.kind = textToken
		return len("<"), nil
	}
	if at := bytes.Index(data, []byte(end)); at >= 0 {
		return at + len(end), nil
	}
	if atEOF {
		return 0, errOpenComment
	}
	return 0, nil
}

// measureInText is measureTag for WikiExtractor, which does not escape its titles either.
func (l *lexer) measureInText(data []byte, atEOF bool) int {
	if !startsWith(data, `<doc id="`) {
		return l.measureTag(data, atEOF)
	}
	const longestHeader = 8 << 10
	window := data[:min(len(data), longestHeader)]
	if header := wikiHeader().FindSubmatch(window); header != nil {
		l.kind = startToken
		l.tag = &element{name: "doc", attributes: []attribute{{"id", string(header[1])}, {"title", string(header[2])}}}
		return len(header[0])
	}
	if !atEOF && len(window) < longestHeader && !bytes.ContainsAny(window, "\r\n") {
		return 0
	}
	return l.measureTag(data, atEOF)
}

var wikiHeader = lazyRegexp(`^\s*<doc id="([^"\r\n]*)" (?:revid="\d*" )?url="[^\r\n]*?" title="([^\r\n]*)">[\r\n]`)
