package bama

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
)

var small = map[string]string{
	"dictPrefixes": "\t\tP0\t\nw\twa\tP0\tand <pos>wa/CONJ+</pos>\n",
	"dictStems":    "; nouns\n;; qahowap_1\nqhw\tqahow\tN\tcaf\xe9\r\n",
	"dictSuffixes": "p\tap\tFem\t<pos>+ap/NSUFF_FEM_SG</pos>\nthA\tatihA\tFem\ther " +
		"<pos>+at/NSUFF_FEM_SG+hA/POSS_PRON_3FS</pos>\n\t\tS0\t\n",
	"tableAB": "P0 N\n", "tableAC": "P0 Fem\nP0 S0\n", "tableBC": "N Fem\n",
}

func load(t *testing.T, changes map[string]string) (*lexicon.Lexicon, error) {
	dir, files := t.TempDir(), maps.Clone(small)
	maps.Copy(files, changes)
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(t.Context(), dir)
}

func TestAnalysesObeyTheTablesAndSurviveEncoding(t *testing.T) {
	loaded, err := load(t, nil)
	if err != nil {
		t.Fatal(err)
	}
	lex, err := lexicon.Decode(loaded.Encode())
	if err != nil {
		t.Fatal(err)
	}
	analyses := lex.Analyses("وقهوتُها")
	if len(analyses) != 1 || len(lex.Analyses("وقهو")) != 0 {
		t.Fatalf("got %v and %v, want one analysis and none", analyses, lex.Analyses("وقهو"))
	}
	a := analyses[0]
	want := []any{
		"wa/CONJ+qahow/NOUN+at/NSUFF_FEM_SG+hA/POSS_PRON_3FS", "café", "قهوة",
		lexicon.Outline{Conj: "و", Pronoun: true, BaseTag: "NOUN"},
	}
	if diff := cmp.Diff(want, []any{a.Tag, a.Gloss, a.Lemma(), a.Outline()}); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDamageIsNamedByFileAndLine(t *testing.T) {
	for want, changes := range map[string]map[string]string{
		"dictStems:2: 3 tab-separated fields": {"dictStems": ";; a_1\nqhw\tqahow\tN\n"},
		"dictStems:1: a stem before any":      {"dictStems": "qhw\tqahow\tN\tcoffee\n"},
		"dictPrefixes:1: <pos> is not closed": {"dictPrefixes": "w\twa\tP0\t<pos>wa/CONJ+\n"},
		"tableBC:2: 1 fields":                 {"tableBC": "N Fem\nN\n"},
		"tableAB has no entries":              {"tableAB": "; nothing\n"},
	} {
		if _, err := load(t, changes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestThePublishedLexicon(t *testing.T) {
	lex, err := Load(t.Context(), testenv.Data(t, "lexicon/bama"))
	if err != nil {
		t.Fatal(err)
	}
	if len(lex.Stems) != 82158 {
		t.Errorf("%d stems, want 82158", len(lex.Stems))
	}
	var lemmas []string
	for _, a := range lex.Analyses("وجد") {
		lemmas = append(lemmas, a.Outline().Conj+a.LemmaID)
	}
	for _, want := range []string{"wajad-i_1", "وjad~_1"} {
		if !slices.Contains(lemmas, want) {
			t.Errorf("no %s among %v", want, lemmas)
		}
	}
}

func FuzzDictionary(f *testing.F) {
	f.Add([]byte(small["dictStems"] + small["dictSuffixes"]))
	f.Fuzz(func(t *testing.T, data []byte) {
		var source lexicon.Source
		if parseFile("dictStems", data, dictionary(&source.Stems, true)) != nil {
			return
		}
		if lex, err := lexicon.Decode(source.Encode()); err != nil || !slices.Equal(lex.Stems, source.Stems) {
			t.Fatalf("the entries %q did not survive encoding: %v", source.Stems, err)
		}
	})
}
