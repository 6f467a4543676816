package detok

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// model makes a language model of n-grams, shortest first, all with the same back-off.
func model(t interface{ Fatal(...any) }, order int, logProbs map[string]float32) *ngram.Model {
	builder, err := ngram.NewBuilder(order)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]float32{"<unk>": -6, "<s>": -99, "</s>": -1}
	var grams []string
	for gram, logProb := range logProbs {
		all[gram] = logProb
	}
	for gram := range all {
		grams = append(grams, gram)
	}
	slices.Sort(grams)
	slices.SortStableFunc(grams, func(a, b string) int { return strings.Count(a, " ") - strings.Count(b, " ") })
	for _, text := range grams {
		gram := ngram.Gram{LogProb: all[text]}
		for word := range strings.FieldsSeq(text) {
			gram.Words = append(gram.Words, builder.Intern(word))
		}
		if len(gram.Words) < order {
			gram.Backoff = -0.5
		}
		if err := builder.Add(&gram); err != nil {
			t.Fatal(err)
		}
	}
	lm, err := builder.Build("test", ngram.Meta{})
	if err != nil {
		t.Fatal(err)
	}
	return lm
}

// Table 5 of Al-Haj and Lavie, and the seats of hamza in Table 1 of El Kholy and Habash.
func TestAmbiguousFormsOfThePapers(t *testing.T) {
	options := Options{Method: TableRules, Entries: []Entry{
		{"فتيان +نا", "فتيانا", 88}, {"فتيان +نا", "فتياننا", 12},
		{"أبناء +ها", "أبناؤها", 22}, {"أبناء +ها", "أبناءها", 10}, {"أبناء +ها", "أبنائها", 68},
		{"بهاء +ه", "بهاؤه", 1}, {"بهاء +ه", "بهاءه", 1}, {"بهاء +ه", "بهائه", 2},
	}}
	check(t, mustNew(t, "D3", options), "فتيان +نا → فتيانا", "جاء أبناء +ها → جاء أبنائها")

	logProbs := map[string]float32{
		"جاء أبناؤها": -1, "رأت أبناءها": -1, "جاء فتياننا": -1, "بهاؤه </s>": -0.1, "رأت بهاءه": -0.5,
	}
	for _, word := range strings.Fields("جاء رأت فتيانا فتياننا أبناؤها أبناءها أبنائها بهاؤه بهاءه بهائه") {
		logProbs[word] = -3
	}
	options.Method, options.LM = TableRulesLM, model(t, 2, logProbs)
	check(t, mustNew(t, "D3", options),
		"جاء أبناء +ها → جاء أبناؤها", "رأت أبناء +ها → رأت أبناءها", "مع أبناء +ها → مع أبنائها",
		"جاء فتيان +نا → جاء فتياننا", "بهاء +ه → بهاؤه", "رأت بهاء +ه → رأت بهاءه",
	)
}

func TestFallBacks(t *testing.T) {
	for method, want := range map[Method]string{
		Concatenate:  "لالمكتب لعبةهم",
		Rules:        "للمكتب لعبتهم",
		TableOnly:    "للمكتب لعبة +هم",
		TableConcat:  "للمكتب لعبةهم",
		TableLM:      "للمكتب لعبةهم",
		TableRules:   "للمكتب لعبتهم",
		TableRulesLM: "للمكتب لعبتهم",
	} {
		d := mustNew(t, "D3",
			Options{Method: method, LM: model(t, 2, nil), Entries: []Entry{{"ل+ ال+ مكتب", "للمكتب", 1}}})
		check(t, d, "ل+ ال+ مكتب لعبة +هم → "+want)
	}
}

func TestReducedTokens(t *testing.T) {
	options := Options{Norm: arabic.Reduced, Method: TableRules, Entries: []Entry{
		{"ال+ اردن", "الأردن", 9}, {"الي", "إلى", 9}, {"الي", "آلي", 1},
		{"نشا +ه", "نشأه", 3}, {"نشا +ه", "نشاه", 3}, {"نشا +ه", "نشئه", 4},
	}}
	check(t, mustNew(t, "D3", options), "الي ال+ اردن نشا +ه أحمد → الي الاردن نشاه احمد")

	options.Enrichment = Joint
	check(t, mustNew(t, "D3", options), "الي ال+ اردن نشا +ه → إلى الأردن نشئه")

	options.Enrichment = After
	options.Speller = speller{{"إلى", 0}}
	check(t, mustNew(t, "D3", options), "الي ال+ اردن → إلى الاردن")
}

func TestUnseenFormsFollowTheirBaseOrEnding(t *testing.T) {
	options := Options{Norm: arabic.Reduced, Enrichment: Joint, Method: TableRules, Entries: []Entry{
		{"ال+ ادارة", "الإدارة", 5}, {"مرمي +ه", "مرماه", 5}, {"مرمي", "مرمى", 5},
		{"يتلقي +ها", "يتلقاها", 1}, {"تتلقي +ه", "تتلقاه", 1},
	}}
	check(t, mustNew(t, "D3", options),
		"و+ ب+ ادارة +هم → وبإدارتهم", "ل+ مرمي +هم → لمرماهم", "و+ ال+ مرمي → والمرمى",
		"نتلقي +هم → نتلقاهم", "يرمي +هم → يرماهم", "يبني +هم → يبنيهم",
	)
	options.Entries = Sum([]Entry{
		{"اشتري", "اشترى", 9}, {"يشتري", "يشتري", 5}, {"ابقي", "أبقي", 1}, {"يبقي", "يبقى", 5},
	})
	check(t, mustNew(t, "D3", options), "س+ اشتري → سأشتري", "و+ س+ ابقي → وسأبقى", "س+ اترك +ك → سأتركك")
	options.Entries = []Entry{{"الادارة", "الإدارة", 5}}
	check(t, mustNew(t, "TB", options), "ل+ الادارة → للإدارة", "ادارة +ه → إدارته")
}

func TestGrammarDecidesWhatTheModelHasNotSeen(t *testing.T) {
	options := Options{Norm: arabic.Reduced, Enrichment: Joint, Method: TableRulesLM, Entries: []Entry{
		{"ان", "أن", 70}, {"ان", "إن", 3}, {"ابناء +ها", "أبنائها", 6}, {"ابناء +ها", "أبناءها", 4},
		{"اداء +ه", "أداءه", 6}, {"اداء +ه", "أدائه", 4}, {"علي", "على", 6}, {"علي", "علي", 4},
	}}
	options.LM = model(t, 2, map[string]float32{"أن": -2, "إن": -3})
	check(t, mustNew(t, "D3", options),
		"قال ان → قال أن",
		"تعلم ال+ مدرسة ابناء +ها → تعلم المدرسة أبناءها",
		"مدرسة ابناء +ها → مدرسة أبنائها",
		"في اداء +ه → في أدائه",
		"علي → على",
	)
	options.Speller = speller{{"علي", 0}, {"على", -1}, {"إن", 0}, {"أن", -1.5}, {"أبنائها", 0}}
	check(t, mustNew(t, "D3", options), "علي → علي", "قال ان → قال إن",
		"تعلم ال+ مدرسة ابناء +ها → تعلم المدرسة أبناءها")
}

func TestTheModelOverrulesOnlyAHesitantSpeller(t *testing.T) {
	options := Options{
		Norm: arabic.Reduced, Enrichment: Joint, Method: TableRulesLM,
		Entries: []Entry{{"علي", "على", 5}, {"علي", "علي", 5}},
		LM:      model(t, 2, map[string]float32{"على": -1, "علي": -5}),
	}
	for behind, want := range map[float32]string{-1: "على", -5: "علي"} {
		options.Speller = speller{{"علي", 0}, {"على", behind}}
		check(t, mustNew(t, "D3", options), "علي → "+want)
	}
}

// speller has the same opinion of a spelling in every line.
type speller []struct {
	spelling string
	score    float32
}

func (s speller) Enrich(dst, line []byte) []byte {
	return append(dst, bytes.ReplaceAll(line, []byte(arabic.Reduce(s[0].spelling)), []byte(s[0].spelling))...)
}

func (s speller) Weigh(words []string, places []int, visit func(int, []byte, float32)) {
	for _, place := range places {
		for _, known := range s {
			if arabic.Reduce(known.spelling) == arabic.Reduce(words[place]) {
				visit(place, []byte(known.spelling), known.score)
			}
		}
	}
}

func TestSearchFindsTheBestOfAllSentences(t *testing.T) {
	vocabulary := []string{"a", "b", "c", "d"}
	rapid.Check(t, func(t *rapid.T) {
		order, logProb := rapid.IntRange(1, 4).Draw(t, "order"), rapid.Float32Range(-3, -0.1)
		logProbs := map[string]float32{}
		for _, word := range vocabulary {
			logProbs[word] = logProb.Draw(t, "unigram")
		}
		for _, words := range rapid.SliceOf(rapid.SliceOfN(rapid.SampledFrom(vocabulary), order, order)).Draw(t,
			"grams") {
			for from := range words {
				for to := from + 1; to <= len(words); to++ {
					logProbs[strings.Join(words[from:to], " ")] = logProb.Draw(t, "gram")
				}
			}
		}
		lm := model(t, order, logProbs)

		slots := make([]slot, rapid.IntRange(0, 10).Draw(t, "length"))
		for i := range slots {
			n := rapid.SampledFrom([]int{1, 1, 1, 2, 3}).Draw(t, "forms")
			for _, word := range rapid.Permutation(vocabulary).Draw(t, "words")[:n] {
				slots[i].forms = append(slots[i].forms, form{surface: word, logProb: logProb.Draw(t, "table")})
			}
			slots[i].surface = slots[i].forms[0].surface
		}
		want := bestScore(lm, slots, nil)
		(&search{lm: lm, beam: math.MaxFloat32}).decide(slots)
		for i, s := range slots {
			slots[i].forms = slices.DeleteFunc(s.forms, func(f form) bool { return f.surface != s.surface })
		}
		if got := bestScore(lm, slots, nil); math.Abs(got-want) > 1e-3 {
			t.Fatalf("the search's sentence scores %v, the best one %v", got, want)
		}
	})
}

// bestScore tries every sentence.
func bestScore(lm *ngram.Model, slots []slot, chosen []string) float64 {
	if len(slots) == 0 {
		return ngram.ScoreSentence(lm, chosen).LogProb
	}
	best := math.Inf(-1)
	for _, f := range slots[0].forms {
		best = max(best, float64(tableWeight*f.logProb)+bestScore(lm, slots[1:], append(chosen, f.surface)))
	}
	return best
}

func TestContradictoryOptions(t *testing.T) {
	for want, options := range map[string]Options{
		"the norm is enr":        {Method: TableRules, Norm: arabic.Enriched, Enrichment: Joint},
		"method R does not use":  {Method: Rules, Norm: arabic.Reduced, Enrichment: Joint},
		"needs a language model": {Method: TableLM},
	} {
		if _, err := New(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestParseMethod(t *testing.T) {
	for name, want := range map[string]Method{"s": Concatenate, "T+LM+R": TableRulesLM, "t+r": TableRules, "LM": ""} {
		if got, err := ParseMethod(name); got != want || (err != nil) != (want == "") {
			t.Errorf("ParseMethod(%q) = %q, %v", name, got, err)
		}
	}
}

func TestLearnerPairsWordsAcrossOtherTokenization(t *testing.T) {
	learner := NewLearner(mustScheme(t, "TB"))
	learner.Add("ف+_اتصل علي_+ي أحد أصدقاء_+ي", "فاتصلَ عليّ أحد أصدقائي")
	unpaired := learner.Add("-LRB- 3 . 5 -RRB- ل+ اللجنة من +ما أصدقاء +ي", "(3.5) للجنة، مما أصدقائي")
	want := []Entry{
		{"أحد", "أحد", 1}, {"أصدقاء +ي", "أصدقائي", 2}, {"علي +ي", "علي", 1},
		{"ف+ اتصل", "فاتصل", 1}, {"ل+ اللجنة", "للجنة", 1}, {"من +ما", "مما", 1},
	}
	if got := learner.Entries(); !slices.Equal(got, want) || unpaired != 5 {
		t.Errorf("learned %v with %d words unpaired, want %v and 5", got, unpaired, want)
	}
}

func FuzzAppend(f *testing.F) {
	f.Add("و+ ل+ ال+ لجنة +هم +P:1S ال+ , +ه و+_كتاب_+ها ك_proclitic ذلك_DET")
	entries := []Entry{{"مرمي +ه", "مرماه", 2}, {"مرمي +ه", "مرميه", 1}, {"ال+ اردن", "الأردن", 1}}
	var all []*Detokenizer
	for _, name := range []string{"TB", "S5", "SFLM"} {
		all = append(all, mustNew(f, name, Options{
			Method: TableRulesLM, Norm: arabic.Reduced, Enrichment: Joint, Entries: entries, LM: model(f, 2, nil),
			Speller: speller{{"مرماه", 0}},
		}))
	}
	f.Fuzz(func(t *testing.T, line string) {
		for _, d := range all {
			got := string(d.Append(nil, line))
			if strings.Contains(got, "  ") || strings.Trim(got, " ") != got {
				t.Errorf("%s: %q gives an empty word: %q", d.options.Scheme.Name, line, got)
			}
		}
		// A table may hold anything too.
		mustNew(t, "TB", Options{
			Method: TableRules, Norm: arabic.Reduced, Enrichment: Joint,
			Entries: []Entry{{line, line, 1}, {line, "اي", 1}},
		})
	})
}
