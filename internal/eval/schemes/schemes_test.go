package schemes_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/arpa"
)

// measure compares on two sentences, few enough to count their errors by eye.
func measure(t *testing.T) schemes.Results {
	t.Helper()
	lm, err := arpa.Read("lm", strings.NewReader("\\data\\\nngram 1=8\n\n\\1-grams:\n"+
		"-3\t<unk>\n-99\t<s>\n-1\t</s>\n-1\tإلى\n-1\tألى\n-1\tأبناء\n-1\t+ها\n-1\tلعبة\n\n\\end\\\n"))
	if err != nil {
		t.Fatal(err)
	}
	tb, err := scheme.Lookup("TB")
	if err != nil {
		t.Fatal(err)
	}
	subject := &schemes.Subject{
		Scheme: tb, Norm: arabic.Enriched, Tokens: 12, Types: 5, LM: lm,
		Table: detok.Sum([]detok.Entry{
			{Segmented: "إلى", Surface: "إلى", Count: 2},
			{Segmented: "ألى", Surface: "ألى", Count: 1},
			{Segmented: "لعبة", Surface: "لعبة", Count: 1},
			{Segmented: "أبناء +ها", Surface: "أبناؤها", Count: 3},
			{Segmented: "أبناء +ها", Surface: "أبنائها", Count: 1},
		}),
		Speller: silentSpeller{},
		Sentences: []schemes.Sentence{
			{Segmented: []string{"إلى", "أبناء +ها"}, Words: []string{"إلى", "أبنائها"}},
			{Segmented: []string{"لعبة +هم", "آلى"}, Words: []string{"لعبتهم", "آلى"}},
		},
	}
	var results schemes.Results
	for part := range schemes.Parts(subject.Norm) {
		if err := results.Add(subject, part); err != nil {
			t.Fatal(err)
		}
	}
	return results
}

func TestSize(t *testing.T) {
	want := []schemes.Size{{
		Scheme: "TB", Tokens: 12, Types: 5, ReducedTypes: 4, HeldOutTokens: 6, HeldOutWords: 4, OOVTokens: 2,
		OOVPerToken: new(100 * 2.0 / 6), ReducedOOVPerToken: new(100 * 1.0 / 6), OOVPerWord: new(50.0),
		// Four known tokens and two sentence ends at -1, two unknown tokens at -3.
		Perplexity: new(math.Pow(10, 12.0/8)), PerplexityWithoutOOV: new(10.0), PerplexityPerWord: new(100.0),
	}}
	spelling := cmpopts.IgnoreFields(schemes.Size{}, "PerplexityWithSpelling")
	if diff := cmp.Diff(want, measure(t).Sizes, spelling, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestUnknownTokensPayForTheirLetters(t *testing.T) {
	lm, err := arpa.Read("lm", strings.NewReader(
		"\\data\\\nngram 1=4\n\n\\1-grams:\n-3\t<unk>\n-99\t<s>\n-1\t</s>\n-1\ta\n\n\\end\\\n"))
	if err != nil {
		t.Fatal(err)
	}
	// The letter model of the one type "a" gives aa three events: a at 29/32, then a at 1/32 and the end at 5/8.
	const lettersOfAA = 29.0 / 32 * 1 / 32 * 5 / 8
	for word, probability := range map[string]float64{
		"a":  0.1 * 0.1,
		"aa": 0.5 * lettersOfAA * 0.5 * 0.1, // one of the two tokens is unknown
	} {
		var results schemes.Results
		subject := &schemes.Subject{LM: lm, Sentences: []schemes.Sentence{{Segmented: []string{word}}}}
		if err := results.Add(subject, schemes.SizePart); err != nil {
			t.Fatal(err)
		}
		want := 1 / math.Sqrt(probability)
		if got := *results.Sizes[0].PerplexityWithSpelling; math.Abs(got-want) > 1e-3 {
			t.Errorf("%s: a perplexity of %f, want %f", word, got, want)
		}
	}
}

func TestScores(t *testing.T) {
	got := map[string][2]float64{}
	for _, s := range measure(t).Scores {
		got[string(s.Condition)+": "+s.Method] = [2]float64{s.SentenceError, s.WordError}
	}
	for trial, want := range map[string][2]float64{
		"enr: C": {100, 50}, "enr: R": {0, 0}, "enr: T": {100, 50}, "enr: T+R": {50, 25}, "red: R": {0, 0},
		"red, enriched after: R": {100, 75}, "red, enriched jointly: T+R": {100, 50},
	} {
		if rates, ok := got[trial]; !ok || rates != want {
			t.Errorf("%s: sentence and word error are %v, want %v", trial, rates, want)
		}
	}
	if want := 3*5 + 3; len(got) != want {
		t.Errorf("%d trials, want %d: none with LM, and no joint one without T", len(got), want)
	}
}

func TestMistakesAndAmbiguousForms(t *testing.T) {
	results := measure(t)
	var mistakes []string
	for _, m := range results.Mistakes {
		if m.Condition == schemes.Enriched && m.Method == "T" {
			mistakes = append(mistakes, m.Segmented+"|"+m.Expected+"|"+m.Written)
		}
	}
	if diff := cmp.Diff([]string{"أبناء +ها|أبنائها|أبناؤها", "لعبة +هم|لعبتهم|لعبة +هم"}, mistakes); diff != "" {
		t.Errorf("mistakes (-want +got):\n%s", diff)
	}
	want := []schemes.Form{
		{Scheme: "TB", Segmented: "أبناء +ها", Surface: "أبناؤها", Count: 3, Probability: 0.75},
		{Scheme: "TB", Segmented: "أبناء +ها", Surface: "أبنائها", Count: 1, Probability: 0.25},
	}
	if diff := cmp.Diff(want, results.Ambiguous); diff != "" {
		t.Errorf("ambiguous forms (-want +got):\n%s", diff)
	}
}

type silentSpeller struct{}

func (silentSpeller) Enrich(dst, line []byte) []byte { return append(dst, line...) }

func (silentSpeller) Weigh([]string, []int, func(int, []byte, float32)) {}
