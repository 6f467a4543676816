package corpus

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// A layout is a container with two kinds of holes: ¶ for text that is read, and § for text in a field that is not.
type layout struct {
	name, content string
	field, aside  string // the option, and the name that a note must give to the other field
}

var layouts = []layout{
	{"plain", "¶\n¶\n", "", ""},
	{"named.csv", "id,body,title\n1,¶,§\n2,¶,§\n", "body", "title"},
	{"bare.tsv", "1\tara\t¶\n2\tara\t¶\n", "", ""},
	{"comment.tsv", "# §\nid\tbody\n1\t¶\n2\t¶\n", "body", "comments"},
	{"footer.tsv", "id\tbody\n1\t¶\n2\t¶\n§\n", "body", "footer"},
	{
		"a.jsonl", `{"a":{"b":["§"]}}` + "\n" + `{"body":"¶","a":[{"b":"§"}]}` + "\n" + `{"body":["¶","¶"]}`, "body",
		"a.b",
	},
	{"a.json", "{\n" + `"v":"1","d":[{"p":[{"body":"¶","q":"§"},{"body":"¶"}]}]}`, "body", "d.p.q"},
	{"wiki", "<doc id=\"1\" url=\"u\" title=\"§\">\n¶\n\n¶\n</doc>\n", "", "attributes"},
	{"gigaword", "<DOC><HEADER>§</HEADER><P>¶\n¶</P>\n<P>¶</P></DOC>", "", "header"},
	{"nist", "<mteval><doc sysid=a><seg>¶</seg></doc><doc sysid=b><seg>§</seg></doc></mteval>", "a", `"b"`},
	{"tmx", `<tmx><tu><tuv lang="ar"><seg>¶</seg></tuv><tuv lang="fa"><seg>§</seg></tuv></tu></tmx>`, "", "fa"},
	{"xml", "<?xml?><a><title>§</title><body>¶</body><body>¶</body></a>", "body", "title"},
	{"srt", "1\n00:00:01,000 --> 00:00:02,000\n¶\n¶\n\n2\n00:00:03,000 --> 00:00:04,000\n¶\n", "", ""},
	{"vtt", "WEBVTT\n\nNOTE §\n\n00:01.000 --> 00:02.000\n¶\n¶\n", "", "notes"},
	{"ass", "[Script Info]\nDialogue: 0,1,2,s,§,0,0,0,,¶\n", "", "speakers"},
	{"openiti", "######OpenITI#\n#META# §\n### | ¶\n# ¶\n~~¶\n", "", "#META#"},
	{"wet", "WARC/1.0\nWARC-Type: conversion\nWARC-Target-URI: §\n\n¶\n¶\n", "", "headers"},
	{"conllu", "# sent_id = §\n# text = ¶\n1\tx\t§\tX\t_\t_\t_\t_\t_\t_\n", "", "annotations"},
}

// A wordSource writes phrases of Arabic words that never repeat, with the signs that parsers stumble over between them.
type wordSource struct {
	random *rand.Rand
	count  int
}

func (s *wordSource) phrase(words *[]string) string {
	signs := []string{"", "", "a<b", "<", ">", "c>d", "</", "<!", "&", "#", "'", "[", "{", "}", "NaN", "-->", "1"}
	var phrase []string
	for range 1 + s.random.IntN(4) {
		s.count++
		word := "ك" + strings.Map(func(digit rune) rune { return digit - '0' + 'ت' }, fmt.Sprint(s.count)) + "م"
		*words, phrase = append(*words, word), append(phrase, word, signs[s.random.IntN(len(signs))])
	}
	return strings.TrimSpace(strings.Join(phrase, " "))
}

func (s *wordSource) fill(content string) (file string, text, aside []string) {
	for _, r := range content {
		switch r {
		case '¶':
			file += s.phrase(&text)
		case '§':
			file += s.phrase(&aside)
		default:
			file += string(r)
		}
	}
	return file, text, aside
}

func checkAccounted(t *testing.T, l layout, file string, text, aside []string) {
	t.Helper()
	got := scan(t, l.name, strings.NewReader(file), Options{Field: l.field, Foreign: true})
	inOutput := func(word string) bool { return strings.Contains(got.text, word) }
	isLost := func(word string) bool { return !inOutput(word) }
	isNamed := strings.Contains(got.notes, "left out") && strings.Contains(got.notes, l.aside)
	if got.err != nil || slices.ContainsFunc(text, isLost) || slices.ContainsFunc(aside, inOutput) ||
		len(aside) > 0 && !isNamed {
		t.Fatalf("%s: %q\ngave %q, notes %s, error %v", l.name, file, got.text, got.notes, got.err)
	}
}

func TestArabicIsReadOrSaidToBeLeftOut(t *testing.T) {
	type turn struct{ Say, Note string }
	source := wordSource{random: rand.New(rand.NewPCG(1, 2))}
	for range 100 {
		for _, l := range layouts {
			file, text, aside := source.fill(l.content)
			checkAccounted(t, l, file, text, aside)
		}
		var text, aside []string
		var file bytes.Buffer
		turns := []turn{{source.phrase(&text), ""}, {source.phrase(&text), source.phrase(&aside)}}
		must(0, parquet.Write(&file, []struct{ Turns []turn }{{}, {turns}}))
		checkAccounted(t, layout{name: "parquet", field: "Turns.Say", aside: "Turns.Note"}, file.String(), text, aside)
	}
}

func TestAGuessIsJudgedByTheWholeParquetFile(t *testing.T) {
	type row struct{ Text, Body string }
	rows := append(slices.Repeat([]row{{Text: "أ"}}, 2*sampleLines), row{Body: strings.Repeat("ب ", 3*sampleLines)})
	var file bytes.Buffer
	must(0, parquet.Write(&file, rows))
	check(t, []example{{name: "late", content: file.String(), err: `not in field "Text", but in "Body"`}})
}
