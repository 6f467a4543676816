package corpus

import (
	"bytes"
	"encoding/hex"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

const (
	// bareField is the name of a string that is in no object.
	bareField = "(value)"
	// maxFieldBytes is the length past which deeper keys add nothing to a field's name.
	maxFieldBytes = 256
	jsonSpace     = " \t\r\n"
)

// A jsonValue is a string, a list of strings or another scalar inside a record.
type jsonValue struct {
	// field is the keys that lead to it, with dots between them. A list adds nothing to it.
	field  string
	text   []byte // empty for null; a list has line feeds between its strings
	isText bool   // false for a number or a truth value
}

// A jsonWalker lists the values of valid JSON. Unlike a decoded map, it keeps their order and repeated keys.
type jsonWalker struct {
	rest   []byte
	values []jsonValue
}

// walk returns the values of a record. They are valid until the next call, and as long as the record is.
func (w *jsonWalker) walk(record []byte) []jsonValue {
	w.rest, w.values = record, w.values[:0]
	w.value("")
	return w.values
}

func (w *jsonWalker) value(field string) {
	switch w.peek() {
	case '{':
		w.object(field)
	case '[':
		w.list(field)
	case '"':
		w.add(field, w.text(), true)
	default:
		w.add(field, nil, w.scalar() == 'n')
	}
}

func (w *jsonWalker) add(field string, text []byte, isText bool) {
	if field == "" {
		field = bareField
	}
	w.values = append(w.values, jsonValue{field, text, isText})
}

func (w *jsonWalker) object(field string) {
	for w.next('}') {
		name := w.text()
		w.next('}') // the colon
		switch {
		case field == "":
			w.value(string(name))
		case len(field) < maxFieldBytes:
			w.value(field + "." + string(name))
		default:
			w.value(field)
		}
	}
}

// list joins the strings of a list, which are the paragraphs or the tokens of one text.
func (w *jsonWalker) list(field string) {
	var joined []byte
	texts, nested := 0, false
	for w.next(']') {
		switch w.peek() {
		case '{', '[':
			nested = true
			w.value(field)
		case '"':
			texts++
			joined = append(append(joined, w.text()...), '\n')
		default:
			w.scalar()
		}
	}
	if texts > 0 || !nested {
		w.add(field, bytes.TrimSuffix(joined, []byte("\n")), true)
	}
}

// next passes over a bracket or a separator, and reports whether another member comes before the closing bracket.
func (w *jsonWalker) next(closing byte) bool {
	if w.peek() != closing {
		w.rest = w.rest[1:]
	}
	if w.peek() != closing {
		return true
	}
	w.rest = w.rest[1:]
	return false
}

func (w *jsonWalker) peek() byte {
	w.rest = bytes.TrimLeft(w.rest, jsonSpace)
	return w.rest[0]
}

// scalar passes over a number, a truth value or null, and returns its first byte.
func (w *jsonWalker) scalar() byte {
	first, end := w.rest[0], bytes.IndexAny(w.rest, ",]}")
	if end < 0 {
		end = len(w.rest)
	}
	w.rest = w.rest[end:]
	return first
}

func (w *jsonWalker) text() []byte {
	end, escaped := 1, false
	for ; w.rest[end] != '"'; end++ {
		if w.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	quoted := w.rest[:end+1]
	w.rest = w.rest[end+1:]
	if !escaped {
		return quoted[1:end]
	}
	return unescapeJSON(quoted[1:end])
}

// unescapeJSON decodes the inside of a valid string, several times as fast as encoding/json, which checks it again.
func unescapeJSON(text []byte) []byte {
	const escapes, meanings = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	plain := make([]byte, 0, len(text))
	for {
		before, after, found := bytes.Cut(text, []byte(`\`))
		plain = append(plain, before...)
		switch {
		case !found:
			return plain
		case after[0] != 'u':
			plain, text = append(plain, meanings[strings.IndexByte(escapes, after[0])]), after[1:]
			continue
		}
		r, rest := codeUnit(after[1:])
		if low, ok := bytes.CutPrefix(rest, []byte(`\u`)); ok && utf16.IsSurrogate(r) {
			second, afterPair := codeUnit(low)
			if pair := utf16.DecodeRune(r, second); pair != utf8.RuneError {
				r, rest = pair, afterPair
			}
		}
		plain, text = utf8.AppendRune(plain, r), rest // a lone surrogate becomes U+FFFD
	}
}

// codeUnit reads four hexadecimal digits.
func codeUnit(text []byte) (rune, []byte) {
	var unit [2]byte
	_, _ = hex.Decode(unit[:], text[:4]) // they are valid
	return rune(unit[0])<<8 | rune(unit[1]), text[4:]
}

// nonFiniteAsNull rewrites the NaN and Infinity that Python writes, and JSON lacks, as null.
type nonFiniteAsNull struct{ inString, escaped bool }

var nonFiniteNumbers = []string{"NaN", "Infinity", "-Infinity"}

func (t *nonFiniteAsNull) Reset() { *t = nonFiniteAsNull{} }

func (t *nonFiniteAsNull) Transform(dst, src []byte, atEOF bool) (written, read int, _ error) {
	for read < len(src) {
		if len(dst)-written < len("null") {
			return written, read, transform.ErrShortDst
		}
		b := src[read]
		if !t.inString && (b == 'N' || b == 'I' || b == '-') {
			length, unfinished := nonFiniteLength(src[read:])
			if unfinished && !atEOF {
				return written, read, transform.ErrShortSrc
			}
			if length > 0 {
				written, read = written+copy(dst[written:], "null"), read+length
				continue
			}
		}
		if b == '"' && !t.escaped {
			t.inString = !t.inString
		}
		t.escaped = b == '\\' && !t.escaped
		dst[written] = b
		written, read = written+1, read+1
	}
	return written, read, nil
}

// nonFiniteLength measures the non-finite number that starts text, or reports that more bytes might make one.
func nonFiniteLength(text []byte) (length int, unfinished bool) {
	for _, number := range nonFiniteNumbers {
		if startsWith(text, number) {
			return len(number), false
		}
		unfinished = unfinished || bytes.HasPrefix([]byte(number), text)
	}
	return 0, unfinished
}
