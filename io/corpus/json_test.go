package corpus

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

const (
	chat      = `{"turns":[{"from":"a","say":"سؤال"},{"from":"b","say":"جواب"}]}` + "\n" + `{"turns":[{"say":"شكرا"}]}`
	questions = `{"version": "2.0", "data": [
 {"passages": [{"body": "نص طويل عن النيل", "answers": [{"text": "النيل"}]}, {"body": "نص عن دجلة"}]}]}`
	byColumn = `{"id":{"9":1,"10":2},"text":{"9":"تاسع","10":"عاشر"}}`
)

var jsonExamples = []example{
	{
		name: "lines", content: `{"id":1,"body":"جملة \u0623ولى"}` + "\n\n" + `{"body":"قال \"نعم\", ثم سكت"}`,
		options: named, want: two,
	},
	{
		name: "guessed", content: `{"title":"أ","text":"ب","url":"x"}` + "\n" + `{"text":null}`, want: "ب\n\n",
		note: guessed,
	},
	{
		name: "nested", content: `{"a":{"body":"أ"},"b":{"body":"ب"}}`, options: Options{Field: "b.body"}, want: "ب\n",
		note: `"a.body" is left out`,
	},
	{
		name: "pairs", content: `{"translation":{"ar":"أ","en":"a","fr":"b"}}`, options: pairs, want: "أ\ta\n",
		note: guessed,
	},
	{name: "array", content: "[\n {\"body\": \"أ\"},\n {\"body\": [\"ب\"]}\n]\n", options: named, want: "أ\nب\n"},
	{name: "indented", content: "{\n \"body\": \"أ\"\n}\n{\n \"body\": \"ب\"\n}\n", options: named, want: "أ\nب\n"},
	{name: "cut array", content: `[{"body":"أ"}`, options: named, err: "truncated"},
	{
		name: "absent", content: `{"text":"أ"}`, options: named,
		err: `absent:1: there is no field "body"; pick one with --field: "text"`,
	},
	{name: "ambiguous", content: `{"a":"أ","b":"ب"}`, options: Options{SkipBad: true}, err: "--field"},
	{
		name: "deep", content: `{"a":` + strings.Repeat("[", 10_001), options: Options{SkipBad: true},
		err: "nested deeper",
	},
	{
		name: "bad lines", content: "{\"body\":\"أول سطر\"}\n{\"body\":\n{\"body\":1}\n{\"body\":\"\xFF\"}\n",
		options: Options{Field: "body", SkipBad: true}, want: "أول سطر\n!malformed\n!missing_field\n!undecodable\n",
	},
	{name: "chat", content: chat, options: Options{Field: "turns.say"}, want: "سؤال\nجواب\nشكرا\n"},
	{name: "chat guessed", content: chat, want: "سؤال\nجواب\nشكرا\n", note: `"turns.say"`},
	{name: "arrays in lines", content: `[{"say":"أ"},{"say":"ب"}]` + "\n[]\n" + `[{"say":"ت"}]`, want: "أ\nب\nت\n"},
	{name: "lists of lists", content: `{"body":[["أ","ب"],["ت"]]}`, want: "أ ب\nت\n", note: "line breaks"},
	{name: "strings.json", content: `["أ", "ب"]`, want: "أ\nب\n"},
	{name: "repeated key", content: `{"body":"أ","body":"ب"}`, want: "أ\nب\n"},
	{
		name: "questions", content: questions,
		err: `not in field "data.passages.answers.text", but in "data.passages.body"`,
	},
	{
		name: "passages", content: questions, options: named,
		want: "نص طويل عن النيل\nنص عن دجلة\n", note: `"data.passages.answers.text" is left out`,
	},
	{name: "by column", content: byColumn, err: "--field 'text.*'"},
	{name: "wildcard", content: byColumn, options: Options{Field: "text.*"}, want: "تاسع\nعاشر\n"},
	{
		name: "nan", content: `{"a":NaN,"b":[-Infinity,-1],"body":"أ \"NaN\" \\"}` + "\n" + `{"body":NaN}`,
		options: named, want: "أ \"NaN\" \\\n\n",
	},
	{name: "nan in an array", content: `[{"a": Infinity, "body": "أ NaN ب"}]`, want: "أ NaN ب\n", note: guessed},
	{
		name: "header", content: `{"about":"وصف"}` + "\n" + `{"body":"أ"}`, options: named, want: "\nأ\n",
		note: `"about" is left out`,
	},
	{
		name: "header guessed", content: `{"version":"3"}` + "\n{}\n" + `{"body":"أ"}`, want: "\n\nأ\n",
		note: "without field",
	},
	{
		name: "long header", content: strings.Repeat(`{"id":"x"}`+"\n", 500) + `{"body":"أ"}`,
		want: strings.Repeat("\n", 500) + "أ\n", note: "without field",
	},
	{
		name: "moved", content: `{"body":"أ"}` + "\n" + `{"text":"ب"}`, options: named,
		err: `moved:2: the record has no text in field "body"`,
	},
	{
		name: "late", content: strings.Repeat(`{"text":"أ","more":""}`+"\n",
			300) + `{"text":"","more":"` + strings.Repeat("ب ", 301) + `"}`,
		err: `but in "more"`,
	},
	{
		name: "listed pairs", content: `{"t":[{"ar":"أ","en":"a"},{"ar":"ب","en":"b"}]}`, options: pairs,
		want: "أ\ta\nب\tb\n", note: guessed,
	},
	{
		name: "uneven pairs", content: `{"t":[{"ar":"أ","en":"a"},{"ar":"ب"}]}`, options: pairs,
		err: "2 Arabic texts and 1 English",
	},
	{name: "prose.json", content: "كلام\n", err: "--format text"},
}

func TestJSON(t *testing.T) { check(t, jsonExamples) }

func TestWhatEncodingJSONWritesIsWalked(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOfN(rapid.String(), 1, 5).Draw(t, "texts")
		var turns []any
		for i, text := range texts {
			turns = append(turns, map[string]any{"n": []any{i, true, nil, map[string]any{}}, "say": text})
		}
		record := must(json.MarshalIndent(map[string]any{"turns": turns}, "",
			rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent")))
		got := textsOf(nil, new(jsonWalker).walk(record), "turns.say")
		if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", texts) {
			t.Errorf("got %q from %s", got, record)
		}
	})
}

func TestWholeRecords(t *testing.T) {
	const object = `{"id":12345678901234567890,"text":"أ  ب\n\nت"}`
	for name, c := range map[string]struct {
		content string
		want    []string
	}{
		"a.jsonl": {object + "\n" + `{"title":"ث"}`, []string{"أ ب\nت|" + object + "|[]|[]", `|{"title":"ث"}|[]|[]`}},
		"a.csv":   {"id;text\n7;\"أ\nب\"\n", []string{"أ\nب||[7 أ\nب]|[id text]"}},
		"a.txt":   {"أ  ب\n", []string{"أ ب|أ  ب|[]|[]"}},
	} {
		s := must(NewScanner(t.Context(), name, strings.NewReader(c.content), Options{Whole: true, Quiet: true}))
		var got []string
		for s.Scan() {
			got = append(got, fmt.Sprintf("%s|%s|%v|%v", s.Text(), s.Record().Raw, s.Record().Cells, s.Header()))
		}
		if s.Err() != nil || !cmp.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v", name, got, s.Err())
		}
	}
}
