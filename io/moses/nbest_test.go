package moses

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
)

func readNBestText(t *testing.T, text string) ([]nbest.List, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadNBest(t.Context(), path, "")
}

func TestReadNBestLayouts(t *testing.T) {
	want := []nbest.List{nil, {{Text: "it 's a|b", Score: -4.5, Features: []nbest.Feature{
		{Name: "lm", Values: []float64{-1, -2e3}}, {Name: "w", Values: []float64{3}},
	}}}}
	for layout, line := range map[string]string{
		"old":            "1||| it 's a|b  ||| lm: -1 -2e3 w: 3 ||| -4.5\r\n",
		"repeated label": "1 ||| it 's a|b ||| lm: -1 w: 3 lm: -2000 ||| -4.5\n\n",
		"new":            "1 ||| it &apos;s a&#124;b ||| lm= -1 -2000 w= 3 ||| -4.5 ||| 0-0 1-1",
		"segments":       "1 ||| it 's |0-1| a|b |2-2,wa=0-0| ||| lm= -1 -2000 w=3 ||| -4.5\n",
		"written here":   string(AppendNBest(nil, 1, want[1])),
	} {
		got, err := readNBestText(t, line)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", layout, err, diff)
		}
	}
}

func TestReadNBestAsMosesWroteIt(t *testing.T) {
	for name, want := range map[string]struct {
		sentences int
		first     string
	}{
		"moses-old.nbest":      {3, "this should also be there is looking further ."},
		"moses-segments.nbest": {1, "taming politicians on both sides of the Atlantic"},
	} {
		lists, err := ReadNBest(t.Context(), testenv.Data(t, "formats/"+name), "")
		if err != nil {
			t.Fatal(err)
		}
		first := lists[0][0]
		if len(lists) != want.sentences || len(lists[0]) != 100 || first.Text != want.first ||
			len(first.Values("d")) != 7 {
			t.Errorf("%s: %d lists, the first of %d from %+v", name, len(lists), len(lists[0]), first)
		}
	}
}

func TestReadNBestNamesTheBadLine(t *testing.T) {
	for line, want := range map[string]string{
		"1 ||| b ||| lm= 1":               "3 of the 4 fields",
		"x ||| b ||| lm= 1 ||| 1":         "not a sentence number",
		"0 ||| b ||| lm= 1 ||| 1":         "sentence 0 follows sentence 1",
		"999999999 ||| b ||| lm= 1 ||| 1": "skips too many",
		"1 ||| b ||| lm= nan ||| 1":       `feature "lm": "nan" is not a finite number`,
		"1 ||| b ||| lm= 1 ||| -inf":      "the score",
		"1 ||| b ||| lm= 1 |||":           "missing",
		"1 ||| b ||| lm= 1 2 ||| 1":       "2 values, but 1",
		"1 ||| b ||| lm= 1 tm= ||| 1":     "no value",
	} {
		_, err := readNBestText(t, "1 ||| a ||| lm= 1 ||| 1\n"+line+"\n")
		if err == nil || !strings.Contains(err.Error(), "list:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error = %v, want line 2 and %q", line, err, want)
		}
	}
}

func FuzzNBestSurvivesRewriting(f *testing.F) {
	f.Add("0||| a |0-1| &amp; &#124;&#124;&#124; ||| d: 0 -7.6 lm: -41.3 x_y=2 ||| -14.6 ||| 0-0")
	f.Add("3 |||  ||| 1 2 ||| 0")
	f.Fuzz(func(t *testing.T, line string) {
		var first, second nbestParser
		if first.add(line) != nil || first.lists == nil {
			return
		}
		last := len(first.lists) - 1
		written := string(AppendNBest(nil, last, first.lists[last]))
		if err := second.add(written); err != nil {
			t.Fatalf("%q: %v", written, err)
		}
		if diff := cmp.Diff(first.lists[last], second.lists[last], cmpopts.EquateApprox(1e-8, 0)); diff != "" {
			t.Error(diff)
		}
	})
}
