package parsetree

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const example = "[!S! [NMP شباب=stem NMP] [NFS [المنطقة ال=prefix منطقة=stem المنطقة] NFS] " +
	"[VFP [يقعدون ي=prefix قعد=stem ون=suffix يقعدون] VFP] [O [=stem O] [= ==stem =] !S!]"

func TestNotationIsReadAndWritten(t *testing.T) {
	want := Tree{
		{"شباب", "NMP", []Morpheme{{"شباب", Stem}}},
		{"المنطقة", "NFS", []Morpheme{{"ال", Prefix}, {"منطقة", Stem}}},
		{"يقعدون", "VFP", []Morpheme{{"ي", Prefix}, {"قعد", Stem}, {"ون", Suffix}}},
		{"[", "O", []Morpheme{{"[", Stem}}},
		{"=", "", []Morpheme{{"=", Stem}}},
	}
	got, err := Parse(example)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("Parse: %v\n%s", err, diff)
	}
	if got := string(want.Append(nil)); got != example {
		t.Errorf("Append gives %s", got)
	}
}

func TestMalformedTreesAreExplained(t *testing.T) {
	for line, want := range map[string]string{
		"":                              "ends where [!S! should come",
		"شباب المنطقة":                  "token 1 of the tree",
		"[!S! [N a=stem N]":             "ends where !S!] should come",
		"[!S! [N a=stem V] !S!]":        `token 4 of the tree is "V]" where N]`,
		"[!S! [N a=root N] !S!]":        "a word or a morpheme",
		"[!S! [ab ab] !S!]":             "a morpheme that ends in",
		"[!S! [N a=stem b=suffix N] !S": "where N] should come",
		"[!S! !S!] [!S! !S!]":           "the end of the line",
	} {
		if _, err := Parse(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", line, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(example)
	f.Add("[!S! [N [N a=stem N] N] !S!]")
	f.Fuzz(func(t *testing.T, line string) {
		tree, err := Parse(line)
		if err != nil {
			return
		}
		again, err := Parse(string(tree.Append(nil)))
		if diff := cmp.Diff(tree, again); err != nil || diff != "" {
			t.Fatalf("written and read again: %v\n%s", err, diff)
		}
	})
}
