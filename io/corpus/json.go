package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

var (
	jsonStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(\[\s*)?\{\s*"(\\.|[^"\\])*"\s*:`) })
	// An array, or objects laid out over many lines.
	jsonDocument = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(\[|\{[ \t]*[\r\n])`) })
)

func looksJSON(head []byte) bool { return jsonStart().Match(head) }

// jsonReader reads objects. The first one that has the fields settles their paths.
type jsonReader struct {
	*reader
	paths [][]string // of the text and, for pairs, of the English
}

func (r *reader) readJSON(text stream, head []byte) error {
	j := &jsonReader{reader: r}
	if jsonDocument().Match(head) {
		return j.readDocument(text, startsWith(bytes.TrimSpace(head), "["))
	}
	return r.eachLine(text, func(number int, line []byte) error {
		if len(bytes.TrimSpace(line)) == 0 {
			return nil
		}
		return j.take(number, line)
	})
}

func (j *jsonReader) readDocument(text io.Reader, isArray bool) error {
	window := &io.LimitedReader{R: text, N: maxLineBytes}
	decoder := json.NewDecoder(window)
	var err error
	if isArray {
		_, err = decoder.Token()
	}
	number := 1
	for ; err == nil && decoder.More(); number++ {
		var object json.RawMessage
		if err = decoder.Decode(&object); err != nil {
			break
		}
		if err := j.take(number, object); err != nil {
			return err
		}
		window.N = maxLineBytes
	}
	if err == nil {
		err = expectEnd(decoder, isArray)
	}
	switch {
	case window.N == 0:
		return j.lineTooLong(number)
	case err != nil:
		return fmt.Errorf("record %d: the JSON is truncated or invalid: %w", number, err)
	}
	return nil
}

func expectEnd(decoder *json.Decoder, isArray bool) error {
	if isArray {
		if _, err := decoder.Token(); err != nil {
			return err
		}
	}
	switch _, err := decoder.Token(); {
	case errors.Is(err, io.EOF):
		return nil
	case err != nil:
		return err
	}
	return errors.New("more follows the end of the array")
}

func (j *jsonReader) take(number int, raw []byte) error {
	if !clean.Valid(raw) { // encoding/json would hide it
		return j.undecodable(number, raw)
	}
	var object map[string]any
	if err := json.Unmarshal(raw, &object); err != nil {
		if strings.Contains(err.Error(), "exceeded max depth") {
			return j.errorAt(number, "the JSON is nested deeper than the limit of 10,000 levels")
		}
		return j.fault(number, raw, Malformed, fmt.Sprintf("not a JSON object (%v); if the file is plain text, say --format text", err))
	}
	if j.paths == nil {
		if err := j.choosePaths(object); err != nil {
			if _, absent := errors.AsType[noFieldError](err); absent {
				return j.fault(number, raw, MissingField, err.Error())
			}
			return j.errorAt(number, "%w", err)
		}
	}
	var texts [2][]byte
	for side, path := range j.paths {
		text, found := lookup(object, path)
		if !found {
			return j.fault(number, raw, MissingField, fmt.Sprintf("the record has no text in field %q", strings.Join(path, ".")))
		}
		texts[side] = []byte(text)
	}
	return j.emitValue(number, texts[0], texts[1])
}

func (j *jsonReader) choosePaths(object map[string]any) error {
	paths := textPaths(nil, nil, object)
	columns := make([]column, len(paths))
	for i, path := range paths {
		text, _ := lookup(object, path)
		columns[i].name = strings.Join(path, ".")
		columns[i].see(text)
	}
	chosen, err := j.chooseColumns(columns)
	if err != nil {
		return err
	}
	j.paths = [][]string{paths[chosen.text]}
	if j.options.Pairs {
		j.paths = append(j.paths, paths[chosen.english])
	}
	return nil
}

// textPaths appends the paths of the fields below prefix that hold text.
func textPaths(paths [][]string, prefix []string, object map[string]any) [][]string {
	const deepest = 16
	for _, key := range slices.Sorted(maps.Keys(object)) {
		path := append(slices.Clip(prefix), key)
		if inner, nested := object[key].(map[string]any); nested && len(path) < deepest {
			paths = textPaths(paths, path, inner)
		} else if _, isText := textOf(object[key]); isText {
			paths = append(paths, path)
		}
	}
	return paths
}

func lookup(object map[string]any, path []string) (string, bool) {
	for _, key := range path[:len(path)-1] {
		object, _ = object[key].(map[string]any)
	}
	value, found := object[path[len(path)-1]]
	if !found {
		return "", false
	}
	return textOf(value)
}

// textOf takes null for an empty text, and a list of strings for its paragraphs.
func textOf(value any) (string, bool) {
	switch value := value.(type) {
	case nil:
		return "", true
	case string:
		return value, true
	case []any:
		parts := make([]string, len(value))
		for i, part := range value {
			var isText bool
			parts[i], isText = part.(string)
			if !isText {
				return "", false
			}
		}
		return strings.Join(parts, "\n"), true
	}
	return "", false
}
