package annotated

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/io/corpus"
)

// FuzzAppendObject compares the scan for names, and the result, with encoding/json.
func FuzzAppendObject(f *testing.F) {
	for _, object := range []string{
		`{}`, "{\n  \"a\": 1\n}", `{"a": {"added": 1}, "b": ["added", {"c": "\\"}], "d": "\", \"added"}`,
		`{"a":[],"\u0061dded":2}`,
	} {
		f.Add(object, "a \"b\"\n\x01")
	}
	container := Container{Format: corpus.JSON, Added: []Field{{"added", Text}}}
	f.Fuzz(func(t *testing.T, object, value string) {
		encoded, err := container.Append(nil, Record{Raw: []byte(object)}, []string{value})
		var before, after map[string]any
		if json.Unmarshal([]byte(object), &before) != nil || before == nil || !utf8.ValidString(value) {
			return
		}
		_, has := before["added"]
		if _, taken := errors.AsType[*NameTakenError](err); taken != has {
			t.Fatalf("%s gives %v", object, err)
		}
		if has {
			return
		}
		before["added"] = value
		err = json.Unmarshal(encoded, &after)
		if err != nil || !reflect.DeepEqual(after, before) || strings.Count(string(encoded), "\n") != 1 {
			t.Fatalf("%s became %s: %v", object, encoded, err)
		}
	})
}
