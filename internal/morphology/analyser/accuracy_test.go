package analyser_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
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

func TestAccuracyOfTheEmbeddedModel(t *testing.T) {
	var accuracy analyser.Accuracy
	accuracy.Evaluate(must(analyser.Embedded())(t), gold(t, "padt-dev"))
	atLeast(t, "clitics", accuracy.Clitics, 99.5) // counting words such as لذلك, which treebanks split differently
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

// The embedded model was trained with a tokenizer that cut a few of Wikipedia's numbers, tags and Quranic words
// otherwise. It is kept, because builds name it by its id. This maps it to the model that training gives instead.
var retrainedIDs = map[string]string{"c48f8d9c05794665": "82931afd515a01f6"}

// Weights mean nothing under other features, so this fails after any change to
// features, examples or training until go generate has been run.
func TestTheEmbeddedModelIsWhatTrainingGives(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on Wikipedia")
	}
	var wikipedia wordstats.Corpus
	for _, line := range text(t, "mono/wikipedia.txt.zst") {
		wikipedia.Add([]byte(line))
	}
	m := must(must(analyser.NewTrainer(&wikipedia, nil))(t).Train(t.Context(), []treebank.Treebank{gold(t, "pud")}))(t)
	embedded := must(analyser.Embedded())(t)
	if got, want := m.ID(), cmp.Or(retrainedIDs[embedded.ID()], embedded.ID()); got != want {
		t.Errorf("training gives model %s, not %s: run go generate ./internal/morphology/analyser", got, want)
	}
	var alike analyser.Tally
	trained, shipped := analyser.New(m, analyser.Options{}), analyser.New(embedded, analyser.Options{})
	for _, line := range text(t, "parallel/ntrex.ar") {
		want := shipped.Analyse(nil, []byte(line))
		for i, got := range trained.Analyse(nil, []byte(line)) {
			alike.Add(got.Base == want[i].Base)
		}
	}
	atLeast(t, "words that the two models split alike", alike, 99.9)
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
