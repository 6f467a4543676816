package english

import (
	"strings"
	"testing"
)

var examples = map[string]string{
	"":                                       "",
	"  Hello,\tWorld! ":                      "hello , world !",
	"I don’t know John's “plan”.":            `i don 't know john 's " plan " .`,
	"Mr. Smith of the U.S. paid $1,000.50.":  "mr. smith of the u.s. paid $ 1,000.50 .",
	"A well-known (COVID-19) case--at 10:30": "a well-known ( covid-19 ) case -- at 10:30",
	"Wait... so do I.":                       "wait ... so do i .",
	"'Quoted' words, 5% of them":             "' quoted ' words , 5 % of them",
	"O'Brien's CAFÉ":                         "o ' brien 's café",
}

func TestAppendTokens(t *testing.T) {
	for line, want := range examples {
		if got := string(AppendTokens([]byte(">"), []byte(line))); got != ">"+want {
			t.Errorf("%q: got %q, want %q", line, got[1:], want)
		}
	}
}

func FuzzAppendTokens(f *testing.F) {
	for line := range examples {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		tokens := string(AppendTokens(nil, []byte(line)))
		want := strings.Join(strings.Fields(strings.Map(fold, line)), "")
		if strings.ReplaceAll(tokens, " ", "") != want {
			t.Errorf("%q lost characters: %q", line, tokens)
		}
		if again := string(AppendTokens(nil, []byte(tokens))); again != tokens {
			t.Errorf("%q became %q, and then %q", line, tokens, again)
		}
	})
}
