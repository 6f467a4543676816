package conllu

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
)

// lines makes CoNLL-U of rows that give only id, form, lemma, tag, features and misc.
func lines(rows ...string) []string {
	for i, row := range rows {
		if f := strings.Fields(row + " _ _ _ _"); len(f) > 5 && f[0] != "#" {
			rows[i] = strings.Join([]string{f[0], f[1], f[2], f[3], "_", f[4], "_", "_", "_", f[5]}, "\t")
		}
	}
	return rows
}

var want = treebank.Treebank{{
	{Surface: "وكتابها", Segments: []treebank.Segment{
		{Form: "و", Lemma: "و", POS: scheme.Coordinator},
		{Form: "كتاب", Lemma: "كتاب", POS: scheme.Noun, Gender: scheme.Masculine, Number: scheme.Singular},
		{Form: "ها", Lemma: "ها", POS: scheme.Pronoun, Gender: scheme.Feminine, Number: scheme.Singular},
	}},
	{Surface: ".", Segments: []treebank.Segment{{Form: ".", Lemma: ".", POS: scheme.Punctuation}}},
}}

func TestBothWaysOfJoiningCliticsReadAlike(t *testing.T) {
	const noun, pronoun = "2 كِتاب كِتاب NOUN Gender=Masc|Number=Sing", "3 ها ها PRON Gender=Fem|Number=Sing"
	words := []*scheme.Word{
		{
			Surface: "وكتابها", Conj: "و", Base: "كتاب", Pronoun: "ها", Lemma: "كتاب", POS: scheme.Noun,
			Gender: scheme.Masculine, Number: scheme.Singular,
		},
		{Surface: ".", Base: ".", Lemma: ".", POS: scheme.Punctuation},
	}
	writer := Writer{CliticPOS: func(string, scheme.POS) scheme.POS { return scheme.Coordinator }}
	for name, text := range map[string][]string{
		"multiword": lines("# sent_id = 1", "1-3 وكتابها _ _ _ SpaceAfter=No", "1 و و CCONJ", noun, pronoun, "3.1 هو",
			"4 . . PUNCT", ""),
		"SpaceAfter": lines("1 و و CCONJ _ SpaceAfter=No", noun+" SpaceAfter=No|Translit=kitāb",
			pronoun+" SpaceAfter=No", "4 . . PUNCT"),
		"written": strings.Split(string(writer.AppendSentence(nil, words)), "\n"),
	} {
		got, err := parse(name, text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v (-want +got):\n%s", name, err, diff)
		}
	}
}

func TestDamageIsNamedByLine(t *testing.T) {
	for want, text := range map[string][]string{
		"bank:2: 1 tab-separated columns":     {"# text", "1 كتاب"},
		`bank:2: id "3" where word 2`:         lines("1 في", "3 كتاب"),
		`bank:1: "NN" in the fourth column`:   lines("1 كتاب _ NN"),
		`bank:1: "1-x" is not a range`:        lines("1-x وكتاب"),
		"bank:2: the sentence ends at word 1": lines("1-2 وكتاب", "1 و"),
		"bank has no sentence":                {"# text", ""},
	} {
		if _, err := parse("bank", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(strings.Join(lines("1-2 وله", "1 و و CCONJ", "2 له _ ADP _ SpaceAfter=No", "3 ."), "\n"))
	f.Fuzz(func(t *testing.T, text string) {
		bank, _ := parse("bank", strings.Split(text, "\n"))
		for _, sentence := range bank {
			for _, token := range sentence {
				if token.Surface == "" || len(token.Segments) == 0 {
					t.Fatalf("an empty token in %v", sentence)
				}
			}
		}
		treebank.Grammar([]treebank.Treebank{bank})
	})
}
