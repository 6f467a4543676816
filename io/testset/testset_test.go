package testset

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
)

func readPair(t *testing.T, reference, system string) (references, systems Texts, err error) {
	t.Helper()
	paths := []string{filepath.Join(t.TempDir(), "ref"), filepath.Join(t.TempDir(), "sys")}
	for i, text := range []string{reference, system} {
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Read(t.Context(), paths[:1], paths[1:], corpus.Options{})
}

func document(system, id string, segments ...string) string {
	text := fmt.Sprintf("<doc sysid=%q docid=%q>\n", system, id)
	for i, segment := range segments {
		text += fmt.Sprintf("<seg id=\"%d\"> %s </seg>\n", i+1, segment)
	}
	return text + "</doc>\n"
}

func TestSGMLIsPairedByID(t *testing.T) {
	references, systems, err := readPair(t,
		"<refset>\n"+document("A", "x", "a1", "a2")+document("B", "y", "b3")+document("A", "y", "a3")+document("B", "x",
			"b1", "b2")+"</refset>",
		"<tstset>\n"+document("S", "y", "s3")+document("S", "x", "s1 &amp; co", "")+"</tstset>")
	if err != nil {
		t.Fatal(err)
	}
	want := [][]string{{"a1", "a2", "a3"}, {"b1", "b2", "b3"}, {"s1 & co", "", "s3"}}
	if diff := cmp.Diff(want, append(references.Segments(), systems.Segments()...)); diff != "" {
		t.Error(diff)
	}
}

func TestPlainTextIsUntouched(t *testing.T) {
	lines := []string{"كِتَاب\u00a0ﻻ &amp;", "", " a\u2028b "}
	references, _, err := readPair(t, strings.Join(lines, "\n")+"\n", "\n\n\n")
	if diff := cmp.Diff([][]string{lines}, references.Segments()); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestPublishedSGML(t *testing.T) {
	references, _, err := Read(t.Context(), []string{testenv.Data(t, "formats/wmt09-ref.en.sgm")}, nil,
		corpus.Options{})
	if err != nil || len(references) != 1 || references[0].Segments[0] != "Illhaeusern... finally" {
		t.Errorf("got %.100v, %v", references, err)
	}
}

func TestRefusals(t *testing.T) {
	set := func(documents ...string) string { return "<refset>\n" + strings.Join(documents, "") + "</refset>" }
	for _, c := range []struct{ reference, system, want string }{
		{"a\nb\nc\n", "a\nb\n", "sys has 2 segments, but the reference"},
		{"a\n", "", "sys has 0 segments"},
		{"", "", "ref is empty"},
		{set(document("A", "x", "a")), set(document("S", "y", "a")), `lacks segment "1" of document "x"`},
		{set(document("A", "x", "a"), document("A", "x", "b")), "a\nb\n", "twice"},
	} {
		if _, _, err := readPair(t, c.reference, c.system); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error = %v, want %q", err, c.want)
		}
	}
}
