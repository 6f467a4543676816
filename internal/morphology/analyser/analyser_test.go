package analyser

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func embeddedAnalyser(t testing.TB, options Options) *Analyser {
	t.Helper()
	m, err := Embedded()
	if err != nil {
		t.Fatal(err)
	}
	options.CacheBytes = cmp.Or(options.CacheBytes, 1<<20)
	return New(m, options)
}

func dialectAnalyser(t testing.TB, options Options) *Analyser {
	t.Helper()
	m, err := Dialect()
	if err != nil {
		t.Fatal(err)
	}
	options.CacheBytes = 1 << 20
	return New(m, options)
}

func segment(a *Analyser, name, line string) string {
	row, err := scheme.Lookup(name)
	if err != nil {
		return err.Error()
	}
	return write(a, row, line)
}

func write(a *Analyser, row scheme.Scheme, line string) string {
	return string((&scheme.Format{Scheme: row}).AppendLine(nil, a.Analyse(nil, []byte(line))))
}

func TestTable2OfAlHajAndLavie(t *testing.T) {
	a := embeddedAnalyser(t, Options{Norm: arabic.Enriched, Tags: true})
	input := arabic.FromBuckwalter("wbAlnsbp lAyTAlyA fAnh yEny AnhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA")
	// The paper prints f>nh. The word is فإنه, as its gloss shows, so that one letter differs.
	for name, want := range map[string]string{
		"UT":   "wbAlnsbp l<yTAlyA f<nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA",
		"S0":   "w+ bAlnsbp l<yTAlyA f<nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA",
		"S1":   "w+ bAlnsbp l<yTAlyA f+ <nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA",
		"S2":   "w+ b+ Alnsbp l+ <yTAlyA f+ <nh yEny >nhA s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAthA",
		"S3":   "w+ b+ Alnsbp l+ <yTAlyA f+ <n +O:3MS yEny >n +O:3FS sttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S4":   "w+ b+ Alnsbp l+ <yTAlyA f+ <n +O:3MS yEny >n +O:3FS s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S5":   "w+ b+ Al+ nsbp l+ <yTAlyA f+ <n +O:3MS yEny >n +O:3FS s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S5SF": "w+ b+ Al+ nsbp l+ <yTAlyA f+ <n +h yEny >n +hA s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +hA",
	} {
		if got := arabic.ToBuckwalter(segment(a, name, input)); got != want {
			t.Errorf("%s from the input row:\n got %s\nwant %s", name, got, want)
		}
		// The paper makes every scheme from its UT row. From that row, all are as printed.
		printed := strings.NewReplacer("f<n", "f>n", "f+ <n", "f+ >n").Replace(want)
		row := arabic.FromBuckwalter("wbAlnsbp l<yTAlyA f>nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA")
		if got := arabic.ToBuckwalter(segment(embeddedAnalyser(t, Options{Tags: true}), name, row)); got != printed {
			t.Errorf("%s from the UT row:\n got %s\nwant %s", name, got, printed)
		}
	}
}

func TestReadings(t *testing.T) {
	a := embeddedAnalyser(t, Options{})
	for line, want := range map[string]string{
		"مكتبتهم للجنة عليه له":             "مكتبة +هم ل+ ال+ لجنة على +ه ل+ +ه",
		"رماه كتبوها علمتموه زملائه":        "رمى +ه كتبوا +ها علمتم +ه زملاء +ه",
		"لله التزامهم للبنان و2015":         "ل+ الله التزام +هم ل+ لبنان و+ 2015",
		"يصعب فهم المسألة":                  "يصعب فهم ال+ مسألة",
		"أما الطلاب ، فهم لا يريدون":        "أما ال+ طلاب ، ف+ هم لا يريدون",
		"المتحدث باسم الحكومة":              "ال+ متحدث ب+ اسم ال+ حكومة",
		"التقى مرشحي المعارضة":              "التقى مرشحي ال+ معارضة",
		"درسنا مشكلاتنا":                    "درسنا مشكلات +نا",
		"زار بوينس آيرس وكاليفورنيا وفرنسا": "زار بوينس آيرس و+ كاليفورنيا و+ فرنسا",
		"كان متوجهاً":                       "كان متوجها",
	} {
		if got := segment(a, "D3", line); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNorms(t *testing.T) {
	const line = "قال الوزير انه تحدث الي علي بن احمد في اطار الاتفاق علي ان يبقي"
	for norm, want := range map[arabic.Norm]string{
		arabic.Raw:      "قال الوزير ان +ه تحدث الي علي بن احمد في اطار الاتفاق علي ان يبقي",
		arabic.Enriched: "قال الوزير إن +ه تحدث إلى علي بن أحمد في إطار الاتفاق على أن يبقى",
		arabic.Reduced:  "قال الوزير ان +ه تحدث الي علي بن احمد في اطار الاتفاق علي ان يبقي",
	} {
		if got := segment(embeddedAnalyser(t, Options{Norm: norm}), "TB", line); got != want {
			t.Errorf("%s: got %s, want %s", norm, got, want)
		}
	}
	got := embeddedAnalyser(t, Options{}).Enrich([]byte("> "), []byte("ذَهَبَ  الى (الاِدارة) فى الإجتماع"))
	if want := "> ذَهَبَ  إلى (الإِدارة) في الاجتماع"; string(got) != want {
		t.Errorf("Enrich: got %s, want %s", got, want)
	}
}

func TestEnrichmentOverrulesACarefulWriterOnlyWhereItIsSure(t *testing.T) {
	a := embeddedAnalyser(t, Options{})
	for written, want := range map[string]string{
		"قال وزير الإسكان أن الخطة جاهزة":        "قال وزير الإسكان إن الخطة جاهزة",
		"قال الوزير لابد أن الأمر انتهى":         "",
		"قال إن الوزير يعلم أن الأمر انتهى":      "",
		"سافر إلى إفريقيا يوم الإثنين":           "سافر إلى إفريقيا يوم الاثنين",
		"أدى إحداث الفرق إلى أحداث أخرى":         "",
		"أعاد إلى نجاحها الفريد بريقه":           "",
		"التقى آندي أصدقاءه في أستراليا وواشنطن": "",
		"انه يعمل في سي ان ان مع اوتاريو":        "إنه يعمل في سي إن إن مع أوتاريو",
		"أعجب بالأمر وبالإمرأة":                  "أعجب بالأمر وبالامرأة",
		"أنا أحتاج إلى وقت ولن ارحل":             "أنا أحتاج إلى وقت ولن أرحل",
		"أنا آسف وسآخذ ما هنأت به":               "",
		"أعلن ابوركبة أن آلام الظهر زالت":        "أعلن أبوركبة أن آلام الظهر زالت",
		"نقل عنه قوله أن الأمر انتهى":            "نقل عنه قوله إن الأمر انتهى",
		"قال لأخيه لنا الحق في أن نعرف":          "",
		"ذهب الجار إلى المستشفي حتي يرى أباه":    "ذهب الجار إلى المستشفى حتى يرى أباه",
		"الجار قبل الدار والوان الطيف":           "الجار قبل الدار وألوان الطيف",
		"أَنْ تصوموا خير ، وأَنَّ الأمر انتهى":   "",
		"أعلن حالة الطوارىء أمس":                 "",
		"يشتملعلي مادة الاموكسيسيلين":            "يشتملعلى مادة الأموكسيسيلين",
		"قرأ أعمال هيمنجواى":                     "قرأ أعمال هيمنجواي",
	} {
		if got := string(a.Enrich(nil, []byte(written))); got != cmp.Or(want, written) {
			t.Errorf("%s: got %s", written, got)
		}
	}
}

// Weigh reads only part of a line, and must still agree with Enrich, which reads all of it.
func TestWeighAgreesWithEnrich(t *testing.T) {
	a := embeddedAnalyser(t, Options{})
	vocabulary := strings.Fields("قال الوزير ان آن إنه وأن علي محمد الي لن ارحل اعتقد سي اي بي . ، احداث الاعداد في " +
		"امس يجري")
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(rapid.SampledFrom(vocabulary), 1, 50).Draw(t, "words")
		place := rapid.IntRange(0, len(words)-1).Draw(t, "place")
		got, top := words[place], float32(math.Inf(-1))
		a.Weigh(words, []int{place}, func(_ int, spelling []byte, score float32) {
			if score > top {
				got, top = string(spelling), score
			}
		})
		want := strings.Fields(string(a.Enrich(nil, []byte(arabic.Reduce(strings.Join(words, " "))))))[place]
		if got != want {
			t.Fatalf("Weigh prefers %s, Enrich %s", got, want)
		}
	})
}

func TestWeighTakesAnyWord(t *testing.T) {
	words, offered := strings.Fields("قال وزير الإسكان في بيان أَن ٱن + 😀 \xff"), 0
	embeddedAnalyser(t, Options{}).Weigh(words, []int{5, 6, 7, 8, 9}, func(int, []byte, float32) { offered++ })
	if offered < 4 {
		t.Errorf("%d spellings, want at least أن and إن for two words", offered)
	}
}

func TestDescriptions(t *testing.T) {
	a := embeddedAnalyser(t, Options{Tags: true})
	var got []string
	for _, w := range a.Analyse(nil, []byte("وسيزورون المدارس الجديدة لطالباتهم وقالت 5 CNN .")) {
		got = append(got, fmt.Sprint(w.POS, " ", w.Lemma, " ", w.Gender, w.Number, w.Parts()))
	}
	want := []string{
		"VERB زار Masc Plur {وس ي زور ون }", "NOUN مدرسة Fem Plur {ال  مدارس  }", "ADJ جديد Fem Sing {ال  جديد ة }",
		"NOUN طالبة Fem Plur {ل  طالب ات هم}", "VERB قال Fem Sing {و  قال ت }", "NUM 5   {  5  }", "X CNN   {  CNN  }",
		"PUNCT .   {  .  }",
	}
	if !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

func TestThePartsOfAWordWithTwoPossibleBases(t *testing.T) {
	got := segment(embeddedAnalyser(t, Options{Tags: true}), "SFLM", "ناقشتموه")
	if want := "ناقش_VERB تمو_suffix ه_enclitic"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOddTokensSurvive(t *testing.T) {
	const line = "\u064e ـ \u0670 😀 https://ar.example/و+ب #يوم_جميل Hello C++ +966 2 + 3"
	for _, norm := range []arabic.Norm{arabic.Raw, arabic.Enriched, arabic.Reduced} {
		if got := segment(embeddedAnalyser(t, Options{Norm: norm, Tags: true}), "S5", line); got != line {
			t.Errorf("%s: got %s, want %s", norm, got, line)
		}
	}
}

// newInvariants returns a check of what must hold for any line, under both embedded models.
func newInvariants(t testing.TB) func(line string) error {
	standard, dialect := invariantsOf(t, embeddedAnalyser), invariantsOf(t, dialectAnalyser)
	return func(line string) error { return errors.Join(standard(line), dialect(line)) }
}

func invariantsOf(t testing.TB, open func(testing.TB, Options) *Analyser) func(line string) error {
	raw, enriched := open(t, Options{}), open(t, Options{Norm: arabic.Enriched, Roles: true})
	tagged, reduced := open(t, Options{Norm: arabic.Enriched, Tags: true}), open(t, Options{Norm: arabic.Reduced})
	d3, _ := scheme.Lookup("D3")
	return func(line string) error {
		tokens := arabic.Tokens(line)
		for i, w := range raw.Analyse(nil, []byte(line)) {
			if w.Surface != plain(tokens[i]) {
				return fmt.Errorf("%q became %q", tokens[i], w.Surface)
			}
			written := d3.AppendTokens(nil, w)
			if kind, _ := scheme.Classify(written[0]); kind == scheme.Enclitic || slices.Contains(written, "") {
				return fmt.Errorf("%q starts with an enclitic or has an empty token", written)
			}
			if kind, _ := scheme.Classify(written[len(written)-1]); kind == scheme.Proclitic {
				return fmt.Errorf("%q ends with a proclitic", written)
			}
		}
		for _, w := range tagged.Analyse(nil, []byte(line)) {
			if parts := w.Parts(); parts.Stem == "" || w.Lemma == "" || !utf8.ValidString(parts.Stem) {
				return fmt.Errorf("%+v has the parts %q", w, parts)
			}
		}
		want := segment(enriched, "D3", line)
		if got, want := segment(tagged, "S5", line), segment(enriched, "S5", line); got != want {
			return fmt.Errorf("all the tags changed %q to %q", want, got)
		}
		if got := segment(reduced, "D3", line); got != arabic.Reduce(want) {
			return fmt.Errorf("%q is not %q reduced", got, want)
		}
		got := string(raw.Enrich(nil, []byte(line)))
		if arabic.Reduce(got) != arabic.Reduce(line) && !strings.Contains(line, "ٱ") {
			return fmt.Errorf("enrichment changed more than spelling in %q", got)
		}
		return nil
	}
}

func TestInvariantsOnMadeUpWords(t *testing.T) {
	check := newInvariants(t)
	lines := rapid.StringMatching(`((أ?(و|ف)?(ما|م)?(ب|ل|ك|س|ع)?(ال|ل)?` +
		`([اأيىتةلنموئء\x{64b}-\x{652}]{0,4}|يكتب|قال|على|الذي)(ه|ها|ي|نا|ني|ك|كمو|ون|ات)?(ه|لك|ش)?|[+._1a]) ?){1,30}`)
	rapid.Check(t, func(t *rapid.T) {
		if err := check(lines.Draw(t, "line")); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzAnalyse(f *testing.F) {
	check := newInvariants(f)
	f.Add("وللجنة لله ي ى متهماً و2015 +ه و+ ـ \xff")
	f.Add(strings.Repeat("وبا", 200))
	f.Fuzz(func(t *testing.T, line string) {
		if err := check(line); err != nil {
			t.Fatal(err)
		}
	})
}

func TestEvictionAndRacesChangeNothing(t *testing.T) {
	options := Options{Norm: arabic.Enriched, Tags: true}
	var lines, want []string
	for _, sentence := range Examples()[:600] {
		line := strings.Join(sentence.Surfaces(), " ") + " في كتابها"
		lines, want = append(lines, line), append(want, segment(embeddedAnalyser(t, options), "SFLM", line))
	}
	options.CacheBytes = 1
	tiny := embeddedAnalyser(t, options)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for i, line := range lines {
				if got := segment(tiny, "SFLM", line); got != want[i] {
					t.Errorf("got %s, want %s", got, want[i])
				}
			}
		})
	}
	group.Wait()
}

func TestKnownWordsAreShared(t *testing.T) {
	a := embeddedAnalyser(t, Options{Norm: arabic.Enriched, Tags: true})
	line := []byte("وقال انه سيزور مكتبتهم.")
	if first, second := a.Analyse(nil, line), a.Analyse(nil, line); !slices.Equal(first, second) {
		t.Error("the same line gave other pointers")
	}
}

func TestAdaptLearnsAName(t *testing.T) {
	m := embeddedAnalyser(t, Options{}).model
	const name = "فطرابيش" // as a made-up name
	counts := map[string]int64{name: 900}
	for _, proclitic := range []string{"و", "ب", "ل", "ال"} {
		counts[proclitic+name] = 150
	}
	adapted := m.Adapt(counts)
	before, after := segment(New(m, Options{}), "TB", name), segment(New(adapted, Options{}), "TB", name)
	if before == name || after != name || m.Knows(name) || !adapted.Knows(name) || adapted.ID() == m.ID() {
		t.Errorf("%s was %s and became %s", name, before, after)
	}
}

func TestTheEmbeddedModelsEncodeToTheirFiles(t *testing.T) {
	var standard, dialect bytes.Buffer
	m := embeddedAnalyser(t, Options{}).model
	err := errors.Join(m.Encode(&standard), dialectAnalyser(t, Options{}).model.EncodeOver(&dialect, m))
	if err != nil || !bytes.Equal(standard.Bytes(), embeddedModel) || !bytes.Equal(dialect.Bytes(), dialectModel) {
		t.Errorf("other bytes, or an error: %v", err)
	}
	if size := standard.Len() + dialect.Len(); size >= 30e6 {
		t.Errorf("the models have grown to %d bytes", size)
	}
}

func TestEveryExampleIsAReadingOfItsWord(t *testing.T) {
	check := func(examples treebank.Treebank, grammar clitic.Grammar) {
		for _, token := range slices.Concat(examples...) {
			gold := token.Gold(&grammar)
			if isAnalysable(token.Surface) &&
				len(exampleConventions.Agreeing(&gold, grammar.AppendReadings(nil, token.Surface))) != 1 {
				t.Errorf("%v is not exactly one reading", token.Forms())
			}
		}
	}
	check(Examples(), clitic.Literary())
	check(DialectExamples(), clitic.Dialectal())
}
