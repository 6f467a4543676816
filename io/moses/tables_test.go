package moses

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

func readTexts(t *testing.T, phrases, reordering string) (*phrase.Table, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"phrases": phrases, "reordering": reordering} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return ReadTables(t.Context(), filepath.Join(dir, "phrases"), filepath.Join(dir, "reordering"))
}

func TestTablesKeepSeparatorsAsText(t *testing.T) {
	row := phrase.Row{Source: "كتاب |||", Links: 1 | 1<<9, TargetCount: 8, SourceCount: 5, Count: 4,
		Entry: phrase.Entry{
			Target: "<s> 's", Scores: [4]float32{0.5, 1e-20, 0.8, 1.0 / 3},
			Previous: phrase.Reordering{0.6, 0.2, 0.2}, Next: phrase.Reordering{0.2, 0.2, 0.6},
		}}
	line := string(AppendPhrase(nil, &row))
	want := "كتاب &#124;&#124;&#124; ||| &lt;s&gt; &apos;s ||| 0.5 1e-20 0.8 0.33333334 ||| 0-0 1-1 ||| 8 5 4\n"
	if line != want {
		t.Errorf("got  %swant %s", line, want)
	}
	table, err := readTexts(t, line+"a ||| b ||| 1 1 1 1\n", string(AppendReordering(nil, &row)))
	if err != nil {
		t.Fatal(err)
	}
	if got := table.Lookup(nil, row.Source); !slices.Equal(got, []phrase.Entry{row.Entry}) {
		t.Errorf("read back %+v", got)
	}
	if got := table.Lookup(nil, "a"); len(got) != 1 || got[0].Next != phrase.Uninformed() {
		t.Errorf("a pair with no reordering is %+v", got)
	}
}

func TestDamagedTablesAreNamedByLine(t *testing.T) {
	const phrases, reordering = "a ||| b ||| 1 1 1 1\n", "a ||| b ||| 1 0 0 1 0 0\n"
	for _, c := range []struct{ phrases, reordering, file, want string }{
		{phrases + "a ||| b", reordering, "phrases:2", "not a line of a table"},
		{phrases + "a ||| c ||| 1 1 1", reordering, "phrases:2", "3 scores; want 4"},
		{phrases + "a ||| c ||| 1 1 NaN 1", reordering, "phrases:2", "not a probability"},
		{phrases + "c ||| c ||| 1 1 1 1\n" + phrases, reordering, "phrases:3", "sort the table"},
		{phrases, reordering + "a ||| c ||| 1 1 1 1 1 -1", "reordering:2", "not a probability"},
		{"", reordering, "phrases", "empty"},
	} {
		_, err := readTexts(t, c.phrases, c.reordering)
		if err == nil || !strings.Contains(err.Error(), c.file) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s and %q", err, c.file, c.want)
		}
	}
}

func FuzzTableLine(f *testing.F) {
	f.Add([]byte("a b ||| c &amp; ||| 0.5 1e-3 1 0 ||| 0-0 ||| 1 1 1"))
	f.Fuzz(func(t *testing.T, text []byte) {
		var first, second tableLine
		if first.parse(text, phrase.NumScores) != nil {
			return
		}
		row := phrase.Row{
			Source: phraseText(first.source),
			Entry:  phrase.Entry{Target: phraseText(first.target), Scores: [4]float32(first.numbers)},
		}
		err := second.parse(AppendPhrase(nil, &row), phrase.NumScores)
		if err != nil || !slices.Equal(first.numbers, second.numbers) {
			t.Errorf("%q was written again as %q: %v", text, AppendPhrase(nil, &row), err)
		}
	})
}
