package generalize

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/bama"
)

func realLexicon(t testing.TB) *lexicon.Lexicon {
	t.Helper()
	lex, err := bama.Load(t.Context(), testenv.Data(t, "lexicon/bama"))
	if err != nil {
		t.Fatal(err)
	}
	return lex
}

// tinyLexicon knows three words, with the article, "and" and "with".
func tinyLexicon() *lexicon.Lexicon {
	return lexicon.New(lexicon.Source{
		Prefixes: []lexicon.Entry{
			{Category: "P"},
			{Form: "Al", Category: "P", Tag: "Al/DET"},
			{Form: "wAl", Category: "P", Tag: "wa/CONJ+Al/DET"},
			{Form: "bAl", Category: "P", Tag: "bi/PREP+Al/DET"},
		},
		Stems: []lexicon.Entry{
			{Form: "ktAb", Category: "N", LemmaID: "book", Gloss: "book"},
			{Form: "qlm", Category: "N", LemmaID: "pen", Gloss: "pen"},
			{Form: "qdym", Category: "N", LemmaID: "old", Gloss: "old", Tag: "qadiym/ADJ"},
		},
		Suffixes:     []lexicon.Entry{{Category: "S"}},
		PrefixStem:   []lexicon.Pair{{"P", "N"}},
		PrefixSuffix: []lexicon.Pair{{"P", "S"}},
		StemSuffix:   []lexicon.Pair{{"N", "S"}},
	})
}

// withExamples makes a corpus of lines such as "source|target|links", each also a phrase.
func withExamples(t *testing.T, lex *lexicon.Lexicon, examples ...string) *Generalizer {
	t.Helper()
	var sources, targets, links []string
	var rows []phrase.Row
	for _, example := range examples {
		fields := strings.Split(example, "|")
		sources, targets, links = append(sources, fields[0]), append(targets, fields[1]), append(links, fields[2])
		row := phrase.Row{Source: fields[0]}
		row.Target, row.Scores = fields[1], [...]float32{1, 1, 1, 1}
		if !slices.ContainsFunc(rows, func(r phrase.Row) bool { return r.Source == row.Source }) {
			rows = append(rows, row)
		}
	}
	corpus := bitext.NewCorpus(sources, targets)
	for i := range corpus.Pairs {
		var err error
		corpus.Pairs[i].Links, err = bitext.ParseLinks(links[i], len(corpus.Pairs[i].Source),
			len(corpus.Pairs[i].Target))
		if err != nil {
			t.Fatal(err)
		}
	}
	g, err := New(lex, corpus, phrase.NewTable(rows), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

const oldBook = "الكتاب القديم|the old book|0-0 0-2 1-1"

func offers(g *Generalizer, weights Weights, sentence string) []decoder.Option {
	return g.Source(weights).AppendOptions(nil, strings.Fields(sentence))
}

func targets(options []decoder.Option) string {
	var texts []string
	for _, option := range options {
		texts = append(texts, option.Target)
	}
	slices.Sort(texts)
	return strings.Join(texts, " / ")
}

func TestThePapersExample(t *testing.T) {
	options := offers(withExamples(t, tinyLexicon(), oldBook), nil, "x والكتاب القديم .")
	if got := targets(options); got != "and the old book / the old book" {
		t.Fatalf("offered %q", got)
	}
	if o := options[0]; o.Start != 1 || o.End != 3 || o.Generalization != float32(math.Log(untestedWeight)) {
		t.Errorf("option = %+v", o)
	}
}

func TestFigure4AndTheRewriteRules(t *testing.T) {
	t.Parallel()
	g := withExamples(t, realLexicon(t), oldBook,
		"منزل صغير|a small house|0-2 1-1",
		"وللرجل العجوز|and for the elderly man|0-0 0-1 0-4 1-3",
		"أحب شجاعتك|i love your courage|0-1 1-2 1-3",
		"فتح بابه|opened his door|0-0 1-1 1-2",
		"أعرف الجواب|i know the answer|0-0 0-1 1-3",
		"لا أستطيع النوم|i can not sleep|0-2 1-0 1-1 2-3",
		"يحب البحر|he loves the sea|0-0 0-1 1-3",
		"إنه هنا|he is here|0-0 0-1 1-2",
		"هو سعيد|he is happy|0-0 1-2",
		"مع المعلمين|with the teachers|0-0 1-2",
		"أن يذهبوا|to go|0-0 1-1",
		"ساعدني أمس|helped me yesterday|0-0 0-1 1-2",
	)
	for _, c := range []struct{ change, input, want string }{
		{"conjunction", "والكتاب القديم", "and the old book / the old book"},
		{"conjunction removed", "للرجل العجوز", "for the elderly man"},
		{"preposition", "كالكتاب القديم", "as the old book / like the old book"},
		{"preposition removed", "والرجل العجوز", "and the elderly man"},
		{"article removed", "كتاب قديم", "an old book / old book"},
		{"article", "المنزل الصغير", "small house / the small house"},
		{"possessive for article", "كتابي القديم", "my old book"},
		{"possessive on the last word", "فتح بابنا", "opened our door"},
		{"possessive on what may be an adjective", "أحب شجاعتهم", "i love their courage"},
		{"negation", "لا أعرف الجواب", "i do not know the answer / i don 't know the answer"},
		{"negation removed", "أستطيع النوم", "i can sleep"},
		{"negation that no rule says", "لا يحب البحر", ""},
		{"subject of a verb", "تحب البحر", "it loves the sea / she loves the sea"},
		{"subject pronoun", "إنهم هنا", "they 're here / they are here"},
		{"gender of an adjective", "هو سعيدة", "he is happy"},
		{"case", "مع المعلمون", "with the teachers"},
		{"mood", "أن يذهبون", "to go"},
		{"spelling", "اعرف الجواب", "i know the answer"},

		{"nothing", "الكتاب القديم", ""},
		{"lemma", "المكتب القديم", ""},
		{"number", "الكتابان القديم", ""},
		{"number by a broken plural", "الكتب القديم", ""},
		{"gender of a noun", "مع المعلمات", ""},
		{"person", "نعرف الجواب", ""},
		{"aspect", "عرفت الجواب", ""},
		{"future", "سأعرف الجواب", ""},
		{"object pronoun", "ساعدهم أمس", ""},
	} {
		if got := targets(offers(g, nil, c.input)); got != c.want {
			t.Errorf("%s: %s gives %q, want %q", c.change, c.input, got, c.want)
		}
	}
}

func TestExamplesShareTheProbabilityByWeightAndCount(t *testing.T) {
	g := withExamples(t, tinyLexicon(), "والكتاب القديم|and that tome|0-0 0-2", oldBook, oldBook)
	checkShares(t, g, map[string]float32{
		"and that tome": 1 / 1.5, "and the old book": 0.5 / 1.5, "the old book": 0.5 / 1.5,
	})
}

func TestExamplesAddToATranslationThatTheTableHas(t *testing.T) {
	g := withExamples(t, tinyLexicon(), "والكتاب القديم|and the old book|0-0 0-3 1-2", oldBook, oldBook)
	checkShares(t, g, map[string]float32{"and the old book": (1 + 0.5) / 1.5, "the old book": 0.5 / 1.5})
}

func checkShares(t *testing.T, g *Generalizer, want map[string]float32) {
	t.Helper()
	got := map[string]float32{}
	for _, option := range offers(g, Weights{"first:+conjunction": 0.25}, "والكتاب القديم") {
		got[option.Target] += option.Scores[phrase.DirectPhrase]
	}
	if !maps.Equal(got, want) {
		t.Errorf("the probabilities are %v, want %v", got, want)
	}
}

func TestAWordThatTheTableLacksFallsBackOnItsOtherForms(t *testing.T) {
	g := withExamples(t, tinyLexicon(), "الكتاب|the book|0-0 0-1", "القلم|the pen|0-0 0-1", "والقلم|and a pen|0-0 0-2")
	for word, want := range map[string]string{"والكتاب": "and the book / the book", "والقلم": "", "القديم": ""} {
		if got := targets(offers(g, nil, word)); got != want {
			t.Errorf("%s gives %q, want %q", word, got, want)
		}
	}
	weights := g.Learn([]string{"والكتاب"}, [][]string{{"no such thing"}})
	if weight, learned := weights["alone:+conjunction"]; !learned || weight >= untestedWeight {
		t.Errorf("after a wrong fallback the weights are %v", weights)
	}
}

func TestWeightsDependOnKindAndPosition(t *testing.T) {
	g := withExamples(t, tinyLexicon(), oldBook, "بالقلم القديم|with the old pen|0-0 0-3 1-2",
		"القلم بالكتاب|the pen with the book|0-1 1-2 1-4")
	var sentences []string
	var references [][]string
	for range 45 {
		sentences = append(sentences, "الكتاب القديم", "القلم القديم", "القلم الكتاب")
		references = append(references, []string{"the old book"}, []string{"no", "see the old pen"},
			[]string{"the pen of the book"})
	}
	weights := g.Learn(sentences, references)
	// 45 trials, all right or all wrong, against a prior of 5 trials at one half.
	first, last := weights["first:-preposition"], weights["last:-preposition"]
	if len(weights) != 2 || first != 0.95 || last != 0.05 {
		t.Errorf("weights = %v", weights)
	}
	if got := weights.of([]string{"first:-preposition", "last:+definite"}); got != 0.95*untestedWeight {
		t.Errorf("an untested combination weighs %v", got)
	}
}

func TestOddInput(t *testing.T) {
	g := withExamples(t, tinyLexicon(), oldBook, "الكتاب x|the x book|")
	for _, sentence := range []string{"", "لا", "||| <s>", "y y y", "والكتاب x"} {
		if got := targets(offers(g, nil, sentence)); got != "" {
			t.Errorf("%q gives %q", sentence, got)
		}
	}
	if _, err := New(tinyLexicon(), &bitext.Corpus{}, nil, Options{Inflation: 1}); err == nil {
		t.Error("an inflation of 1 never converges, and must be refused")
	}
}
