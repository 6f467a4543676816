package analyser_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/bama"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// must returns a value once its test is known, and ends that test on an error.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func gold(t *testing.T, name string) treebank.Treebank {
	return must(conllu.Read(t.Context(), testenv.Data(t, "gold/"+name+".conllu")))(t)
}

func text(t *testing.T, name string) []string {
	return must(corpus.ReadLines(t.Context(), testenv.Data(t, name), corpus.Options{}))(t)
}

func atLeast(t *testing.T, what string, got analyser.Tally, percent float64) {
	t.Helper()
	t.Logf("%s: %s of %d", what, got, got.Total)
	if got.Percent() < percent {
		t.Errorf("%s: want at least %.2f%%", what, percent)
	}
}

func TestAccuracyOfTheEmbeddedModels(t *testing.T) {
	check := func(m *analyser.Model, floors map[string]float64) {
		for name, floor := range floors {
			atLeast(t, name, analyser.Compare(analyser.New(m, analyser.Options{}), gold(t, name)).Tally, floor)
		}
	}
	check(must(analyser.Embedded())(t), map[string]float64{"padt-dev": 99.7, "classical-dev": 98.9})
	check(must(analyser.Dialect())(t), map[string]float64{"padt-dev": 99.3, "dialect-egy": 96.5, "dialect-glf": 94.5})
}

func TestAccuracyWithPADT(t *testing.T) {
	m := must(must(analyser.NewTrainer(nil, nil))(t).Train(t.Context(), []treebank.Treebank{gold(t, "padt-train")}))(t)
	var accuracy analyser.Accuracy
	accuracy.Evaluate(m, gold(t, "padt-dev"))
	atLeast(t, "UPOS of bases", accuracy.POS, 95)
	atLeast(t, "UPOS with clitics", accuracy.AllPOS, 95)
}

func TestAccuracyWithPADTAndBAMA(t *testing.T) {
	lexicon := must(bama.Load(t.Context(), testenv.Data(t, "lexicon/bama")))(t)
	m := must(must(analyser.NewTrainer(nil, lexicon))(t).Train(t.Context(),
		[]treebank.Treebank{gold(t, "padt-train")}))(t)
	var accuracy analyser.Accuracy
	accuracy.Evaluate(m, gold(t, "padt-dev"))
	atLeast(t, "clitics", accuracy.Clitics, 99.7)
	atLeast(t, "UPOS of bases", accuracy.POS, 95)
	atLeast(t, "UPOS with clitics", accuracy.AllPOS, 95)
	w := analyser.New(m, analyser.Options{Tags: true}).Analyse(nil, []byte("قرأ في الكتب"))[2]
	if w.LemmaID != "kitAb_1" || w.Lemma != "كتاب" {
		t.Errorf("got %+v, want the lexicon's lemma kitAb_1", w)
	}
}

func TestAccuracyOnDialects(t *testing.T) {
	for _, name := range []string{"dialect-egy", "dialect-glf"} {
		trainer := must(analyser.NewTrainer(nil, nil))(t)
		results := must(trainer.CrossValidate(t.Context(), []treebank.Treebank{gold(t, name)}, 5, 5))(t)
		atLeast(t, name, results[0].Clitics, 95)
	}
}

// agreement counts the Arabic words that two spellings of the same lines share.
func agreement(lines []string, respell func(string) string) (tally analyser.Tally) {
	for _, line := range lines {
		line = arabic.StripMarks(line)
		want, got := arabic.Tokens(line), arabic.Tokens(respell(line))
		for ; len(want) > 0; want, got = want[1:], got[1:] {
			if arabic.IsWord(want[0]) {
				tally.Add(got[0] == want[0])
			}
		}
	}
	return tally
}

func TestAccuracyOfEnrichment(t *testing.T) {
	a := analyser.New(must(analyser.Embedded())(t), analyser.Options{})
	enrich := func(line string) string { return string(a.Enrich(nil, []byte(line))) }
	for _, c := range []struct {
		name           string
		restored, kept float64
	}{{"tico19", 99.1, 99.7}, {"ntrex", 98.2, 99.2}} {
		lines := text(t, "parallel/"+c.name+".ar")
		t.Logf("%s, reduced: %s", c.name, agreement(lines, arabic.Reduce))
		atLeast(t, c.name+", reduced and enriched",
			agreement(lines, func(line string) string { return enrich(arabic.Reduce(line)) }), c.restored)
		atLeast(t, c.name+", enriched as it stands", agreement(lines, enrich), c.kept)
	}
}

func TestADialectsOwnCliticsAreLearnt(t *testing.T) {
	var bank treebank.Treebank
	for _, verb := range strings.Fields("يكتب يلعب يسافر يشرب يرجع يعمل يدخل يخرج يسمع يعرف") {
		bank = append(bank, slices.Repeat(treebank.Treebank{dialectSentence(verb)}, 2)...)
	}
	m := must(must(analyser.NewTrainer(nil, nil))(t).Train(t.Context(), []treebank.Treebank{bank}))(t)
	words := analyser.New(m, analyser.Options{}).Analyse(nil, []byte("هو حيفتح حديقة"))
	if words[1].Particle != "ح" || words[1].Base != "يفتح" || words[2].Particle != "" {
		t.Errorf("got %+v and %+v, want ح split off the verb alone", words[1], words[2])
	}
}

func dialectSentence(verb string) treebank.Sentence {
	return treebank.Sentence{
		{Surface: "هو", Segments: []treebank.Segment{{Form: "هو", POS: scheme.Pronoun}}},
		{
			Surface:  "ح" + verb,
			Segments: []treebank.Segment{{Form: "ح", POS: scheme.Particle}, {Form: verb, POS: scheme.Verb}},
		},
		{Surface: "حاجة", Segments: []treebank.Segment{{Form: "حاجة", POS: scheme.Noun}}},
	}
}
