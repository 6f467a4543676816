package evaluate

import (
	"testing"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
)

// compared is a clean build of four schemes, in which only the charge for spelling keeps UT from winning.
func compared() *findings {
	f := &findings{
		build: &builds.Build{Manifest: builds.Manifest{
			Norm: arabic.Raw, Inputs: []builds.Input{{Path: "a.txt"}}, Models: []builds.Model{{Name: "TB/5gram"}},
		}},
		input:     lineCounts{Read: 9000, Kept: 9000},
		sentences: 1000,
	}
	for i, name := range []string{"UT", "D1", "TB", "D3"} {
		f.Sizes = append(f.Sizes, schemes.Size{
			Scheme: name, HeldOutWords: 20000, HeldOutTokens: int64(20000 + i),
			PerplexityPerWord: new(float64(100 + i)), PerplexityWithSpelling: new([]float64{1200, 500, 400, 450}[i]),
		})
	}
	score := func(condition schemes.Condition, method string, wrong int64) schemes.Score {
		return schemes.Score{
			Scheme: "TB", Condition: condition, Method: method,
			Sentences: 1000, WrongSentences: wrong, Words: 20000, WrongWords: wrong,
		}
	}
	f.Scores = []schemes.Score{
		score(schemes.Raw, "R", 30), score(schemes.Raw, "T+R", 4), score(schemes.Raw, "T+R+LM", 4),
		score(schemes.Reduced, "R", 0), score(schemes.After, "R", 150), score(schemes.Joint, "T+R", 120),
	}
	return f
}

func TestSummary(t *testing.T) {
	const (
		best   = "TB models this text best, with a perplexity per word of 400 against 450 for D3 and 1,200 for UT.\n"
		errors = "Detokenizing TB with the method T+R+LM gets 0.40% of the lines and 0.020% of the words wrong.\n"
		clean  = "Nothing was found wrong with the 9,000 input lines."
	)
	for _, test := range []struct {
		name   string
		change func(*findings)
		want   string
	}{
		{"a clear winner", func(*findings) {}, best + errors + clean},
		{
			"a tie that whole words lead", func(f *findings) { *f.Sizes[0].PerplexityWithSpelling = 398 },
			"UT and TB model this text about equally well, with a perplexity per word near 398 " +
				"against 450 for D3 and 500 for D1.\n" + errors + clean,
		},
		{
			"whole words alone", func(f *findings) { f.Sizes, f.sentences = f.Sizes[:1], 1 },
			"UT, the only scheme modelled, has a perplexity per word of 1,200 (on only 1 held-out line).\n" +
				"No word is split, so there is nothing to detokenize.\n" + clean,
		},
		{
			"no model", func(f *findings) { f.Sizes = []schemes.Size{{Scheme: "TB", HeldOutTokens: 1}} },
			"No language model was built, so the schemes were not ranked.\n" + errors + clean,
		},
		{
			"no held-out text", func(f *findings) { f.sentences = 0 },
			"No text was held out, so the schemes were not compared: build again with --held-out-share 0.01.\n" + clean,
		},
		{
			"reduced spelling", func(f *findings) { f.build.Norm = arabic.Reduced },
			best + "Detokenizing TB with the method R gets every held-out line right, " +
				"and 12% of the lines wrong if it also restores hamzas.\n" + clean,
		},
		{
			"warnings that the input did not cause", func(f *findings) { f.build.Warnings = []string{"TB/5gram: few"} },
			best + errors + clean,
		},
		{
			"bad input", func(f *findings) {
				f.input.Kept, f.input.Dropped = 7000, map[string]int64{"malformed": 1, "too_long": 1999}
				f.input.Repaired = map[string]int64{"spacing": 5, "presentation_forms": 77}
				f.build.Warnings = []string{"a.txt and 2 more: it is odd; mend it", "dropped.parquet lists them"}
			},
			best + errors + "Of the 9,000 input lines, 2,000 had to be dropped (most often: too long) and 77 needed " +
				"a repair of presentation forms (the commonest of 2 kinds), " +
				"and the input drew the warning “it is odd”.",
		},
		{
			"many warnings", func(f *findings) { f.build.Warnings = []string{"one: two", "three", "four"} },
			best + errors + "The 9,000 input lines drew 3 warnings, among them “one: two” and “three”.",
		},
	} {
		f := compared()
		test.change(f)
		if got := f.summary(); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}
