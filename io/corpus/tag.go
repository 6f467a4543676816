package corpus

import (
	"bytes"
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// maxTagBytes is the length past which what began like a tag is text.
const maxTagBytes = 1 << 20

// An element is a start tag, with its name and attribute keys in lower case.
type element struct {
	name       string
	attributes []attribute
	isEmpty    bool // it closes itself
	line       int
	raw        []byte // as written; valid only while the element is being opened
}

type attribute struct{ key, value string }

func (e *element) attribute(keys ...string) string {
	for _, attribute := range e.attributes {
		if slices.Contains(keys, attribute.key) {
			return attribute.value
		}
	}
	return ""
}

// A strictness says how much must look right for a < to start a tag.
type strictness int

const (
	// In XML and HTML, an attribute may lack a value.
	inXML strictness = iota
	// In SGML it may not, so that "a<b and c>d" is text.
	inSGML
	// In text that was never escaped, a tag must also end on its line.
	inUnescapedText
)

// A tagParser reads what may be a start or an end tag.
type tagParser struct {
	strictness strictness
	rest       []byte
}

// parse returns the tag that starts the rest, or nil. If it leaves no rest then, more bytes might have made a tag.
func (p *tagParser) parse() *element {
	p.skip("<")
	p.skip("/")
	if len(p.rest) == 0 || !isASCIILetter(rune(p.rest[0])) {
		return nil
	}
	e := &element{name: strings.ToLower(string(p.until(isNameEnd)))}
	for {
		p.until(func(b byte) bool { return !p.isSpace(b) })
		e.isEmpty = p.skip("/")
		if p.skip(">") {
			return e
		}
		found, ok := p.attribute()
		if !ok {
			return nil
		}
		e.attributes = append(e.attributes, found)
	}
}

func (p *tagParser) attribute() (found attribute, ok bool) {
	key := p.until(func(b byte) bool { return b < utf8.RuneSelf && isNameEnd(b) })
	found.key = strings.ToLower(string(key))
	p.until(func(b byte) bool { return !p.isSpace(b) })
	if len(key) == 0 || !p.skip("=") {
		return found, len(key) > 0 && p.strictness == inXML && asciiPrefix(key) == len(key)
	}
	p.until(func(b byte) bool { return !p.isSpace(b) })
	for _, quote := range []string{`"`, `'`} {
		if p.skip(quote) {
			value := p.until(func(b byte) bool { return b == quote[0] || isLineBreak(rune(b)) && !p.isSpace(b) })
			found.value = string(unescape(value))
			return found, p.skip(quote)
		}
	}
	found.value = string(unescape(p.until(func(b byte) bool { return b <= ' ' || b == '>' || b == '<' })))
	return found, true
}

func (p *tagParser) isSpace(b byte) bool {
	return b == ' ' || b == '\t' || p.strictness != inUnescapedText && isLineBreak(rune(b))
}

func (p *tagParser) skip(prefix string) (found bool) {
	p.rest, found = bytes.CutPrefix(p.rest, []byte(prefix))
	return found
}

// until passes over the bytes before the first that stops it, and returns them.
func (p *tagParser) until(stops func(byte) bool) []byte {
	n := slices.IndexFunc(p.rest, stops)
	if n < 0 {
		n = len(p.rest)
	}
	passed := p.rest[:n]
	p.rest = p.rest[n:]
	return passed
}

func isASCIIDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNameEnd(b byte) bool {
	return !isASCIILetter(rune(b)) && !isASCIIDigit(rune(b)) && strings.IndexByte("-_:.", b) < 0
}

var entity = lazyRegexp(`&#?\w+;`)

// unescape needs the semicolon, unlike HTML, which would find © in "?a=1&copy=2".
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("&")) {
		return text
	}
	return entity().ReplaceAllFunc(text, func(name []byte) []byte { return []byte(html.UnescapeString(string(name))) })
}

// lazyRegexp keeps the cost of compiling a pattern out of the program's start.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
