package metrics

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func numbered(format string) (lines []string) {
	for i := range 20 {
		lines = append(lines,
			fmt.Sprintf(format, strings.Trim(fmt.Sprint([]int{i, 100 + i, 200 + i, 300 + i, 400 + i}), "[]")))
	}
	return lines
}

func TestDoubts(t *testing.T) {
	reference, english := numbered("وصل أحمد %s."), numbered("Ahmad came %s.")
	for _, c := range []struct {
		options                Options
		reference, translation []string
		want                   string
	}{
		{Options{}, reference, numbered("جاء أحمد %s."), ""},
		{Options{}, reference, english, "script"},
		{Options{}, reference, make([]string, len(reference)), "empty"},
		{Options{}, reference, slices.Concat(reference[:8], reference[9:], []string{""}), "from about line 9"},
		{Options{}, reference, slices.Concat(reference[5:], reference[:5]), "no better"},
		{Options{}, reference, numbered("وصل أح@@ مد %s."), `"أح@@"`},
		{Options{}, numbered("وَصَلَ أَحمد %s."), reference, "--norm raw"},
		{Options{Norm: arabic.Raw}, numbered("وَصَلَ أَحمد %s."), reference, ""},
		{Options{}, reference, numbered("وصل احمد %s."), "--norm red"},
		{Options{}, reference, numbered("وصل أحمد %s ."), "--tokenize intl"},
		{Options{}, english, numbered("ahmad came %s."), "--lowercase"},
		{Options{Lowercase: true}, english, numbered("ahmad came %s."), ""},
	} {
		got := c.options.Doubts(c.reference, c.translation)
		if len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%q: got %q, want %q", c.translation[0], got, c.want)
		}
	}
}

func TestPoorTranslationsRaiseNoDoubt(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, name := range []string{"ntrex.ar", "ntrex.en", "tico19.ar", "tatoeba-test.ar", "tatoeba-test.en"} {
		text := realText(t, name)
		if got := (Options{}).Doubts(text, spoil(spoil(spoil(text, random), random), random)); got != nil {
			t.Errorf("%s: %q", name, got)
		}
	}
}
