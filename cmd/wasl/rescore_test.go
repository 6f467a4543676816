package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/moses"
)

const rescoredSentence = "ذهبوا إلى مكتبتهم، وقرأوا هناك\n"

// rescoringFiles has lists in which the decoder prefers "their office" to "their
// library" by a feature, lm, that cannot tell them apart across sentences.
func rescoringFiles(t *testing.T) {
	var lists strings.Builder
	for sentence := range 6 {
		lm := sentence%3 - 1
		fmt.Fprintf(&lists, "%d ||| ذهبوا إلى مكتب +هم ، و+ قرأوا هناك ||| lm: 0 w: -8 ||| -1\n", sentence)
		fmt.Fprintf(&lists, "%d ||| ذهبوا إلى مكتبة +هم ، و+ قرأوا هناك ||| lm: %d w: -8 ||| %g\n",
			sentence, lm, -2+float64(lm)/2)
	}
	unigrams := func(first, second string) string {
		return "\\data\\\nngram 1=5\n\n\\1-grams:\n-2\t<unk>\n-99\t<s>\n-1\t</s>\n-0.5\t" + first + "\n-0.25\t" +
			second + "\n\n\\end\\\n"
	}
	inFolderWith(t, map[string]string{
		"lists": lists.String(), "ref": strings.Repeat(rescoredSentence, 6), "short": rescoredSentence,
		"words.arpa": unigrams("مكتبتهم", "،"), "tokens.arpa": unigrams("و+", "+هم"),
		"bad":   "0 ||| a ||| lm: 1 ||| 1\n0 ||| b ||| lm: x ||| 1\n",
		"newer": `{"format": "wasl-rescoring-weights", "version": 2, "weights": []}`,
	})
}

func TestRescoreComparesModelsAndKeepsTheWeights(t *testing.T) {
	rescoringFiles(t)
	models := []string{"rescore", "--model", "words.arpa", "--model", "tb=tokens.arpa"}
	results := invoke(t, "", slices.Concat(models,
		strings.Fields("--tune lists --tune-ref ref --save-weights weights --ref ref --json lists"))...).results()
	var perfect []string
	for _, result := range results {
		if result.Score == 100 {
			perfect = append(perfect, result.System)
		}
	}
	if want := []string{"with lm-UT", "with lm-UT + tb", "oracle"}; len(results) != 6 || !slices.Equal(perfect, want) {
		t.Errorf("of %d rows %q are perfect, want %q", len(results), perfect, want)
	}
	got := invoke(t, "", append(models, "--weights", "weights", "lists")...).ok().stdout
	if got != strings.Repeat(rescoredSentence, 6) {
		t.Errorf("translations:\n%s", got)
	}
	invoke(t, "", "rescore", "--weights", "weights", "lists").fails(exitInvalid, `"lm-UT" has a weight`)
	invoke(t, "", append(models, "--model", "more=words.arpa", "--weights", "weights", "lists")...).fails(exitInvalid,
		"no weight for the model more")
}

func TestRescoreGivesEachModelItsOwnTokens(t *testing.T) {
	rescoringFiles(t)
	invoke(t, "", strings.Fields("rescore --model words.arpa --model tokens.arpa --model tokens.arpa@S0 "+
		"--nbest-output out lists")...).ok()
	lists, err := moses.ReadNBest(t.Context(), "out", "")
	if err != nil {
		t.Fatal(err)
	}
	for name, log10 := range map[string]float64{
		"lm-UT": -0.5 - 0.25 - 4*2 - 1, // ذهبوا إلى مكتبتهم ، وقرأوا هناك
		"lm-TB": -0.5 - 0.25 - 6*2 - 1, // the decoder's eight tokens
		"lm-S0": -0.5 - 6*2 - 1,        // ذهبوا إلى مكتبتهم ، و+ قرأوا هناك
	} {
		if got := lists[0][1].Values(name); len(got) != 1 || math.Abs(got[0]-log10*math.Ln10) > 1e-5 {
			t.Errorf("%s = %v, want %v", name, got, log10*math.Ln10)
		}
	}
}

func TestRescoreBadInput(t *testing.T) {
	rescoringFiles(t)
	for line, want := range map[string]string{
		"bad":                                  `bad:2: feature "lm"`,
		"--ref short lists":                    "lists for 6 sentences, but the reference short has 1",
		"--model words.arpa lists":             "no weights",
		"--model ref --nbest-output out lists": "ref",
		"--weights newer lists":                "upgrade",
		"--weights ref lists":                  "not written by wasl rescore",
		"--model words.arpa --model words.arpa --nbest-output out lists":     "two models are called lm-UT",
		"--model lm=words.arpa --nbest-output out lists":                     `already have a feature "lm"`,
		"--model words.arpa --tune lists --tune-ref ref --replace LM0 lists": `no feature "LM0"`,
	} {
		invoke(t, "", strings.Fields("rescore "+line)...).fails(exitInvalid, want)
	}
	if _, err := os.Stat("out"); err == nil {
		t.Error("a failed run left its output")
	}
}

func TestRescoreScoresInTheSpellingThatItWrites(t *testing.T) {
	rescoringFiles(t)
	for flags, want := range map[string]string{
		"--norm enr": "enr", "--norm red": "red", "--norm red --enrich after": "enr",
	} {
		results := invoke(t, "", strings.Fields("rescore --json --ref ref lists "+flags)...).results()
		if !strings.Contains(results[0].Signature, "arabic:"+want) {
			t.Errorf("%s scores by %s, want references in %s", flags, results[0].Signature, want)
		}
	}
}

func TestRescoringWithMoreFeaturesNeverTunesWorse(t *testing.T) {
	stored := func(name string) string { return testenv.Stored(t, name) }
	for _, tuner := range []string{"mira", "mert"} {
		scores := map[string]float64{}
		for _, result := range invoke(t, "", "rescore", "--json", "--tuner", tuner, "--replace", "LM0",
			"--model", "a="+stored("joint.parquet"), "--model", "b="+stored("pruned.bin"), "--ref", stored("in/dev.ar"),
			"--tune", stored("in/dev.nbest"), "--tune-ref", stored("in/dev.ar"), stored("in/dev.nbest")).results() {
			scores[result.System] = result.Score
		}
		for name, score := range scores {
			if name != "oracle" && score > scores["with a + b"] {
				t.Errorf("%s: %q scores %v, above the %v of all features", tuner, name, score, scores["with a + b"])
			}
		}
	}
}
