package detok

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func mustScheme(t rapid.TB, name string) scheme.Scheme {
	t.Helper()
	s, err := scheme.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustNew(t testing.TB, schemeName string, options Options) *Detokenizer {
	t.Helper()
	options.Scheme = mustScheme(t, schemeName)
	options.Entries = Sum(options.Entries)
	d, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// check takes examples written as "tokens → words".
func check(t *testing.T, d *Detokenizer, examples ...string) {
	t.Helper()
	for _, example := range examples {
		tokens, want, _ := strings.Cut(example, " → ")
		if got := string(d.Append(nil, tokens)); got != want {
			t.Errorf("%s, %s: %q gives %q, want %q", d.options.Scheme.Name, d.options.Method, tokens, got, want)
		}
	}
}

// The two rarer seats of hamza in this table are in TestAmbiguousFormsOfThePapers.
func TestElKholyAndHabashTable1(t *testing.T) {
	check(t, mustNew(t, "D3", Options{Method: Rules}),
		"ل+ ال+ مكتب → للمكتب",
		"ل+ ال+ لجنة → للجنة",
		"مكتبة +هم → مكتبتهم",
		"روى +ه → رواه",
		"على +ه → عليه",
		"كتبوا +ه → كتبوه",
		"كتبتم +ه → كتبتموه",
		"بهاء +ه → بهائه",
		"قاضي +ي → قاضي",
		"من +ما → مما",
		"عن +من → عمن",
		"أن +لا → ألا",
	)
}

func TestAlHajAndLavieTable4(t *testing.T) {
	check(t, mustNew(t, "S5SF", Options{Method: Rules}),
		"ل+ ال+ أولاد → للأولاد",
		"لعبة +هم → لعبتهم",
		"رمى +ه → رماه",
	)
}

func TestAlHajAndLavieTable2(t *testing.T) {
	const words = "wbAlnsbp l<yTAlyA f>nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA"
	for name, tokens := range map[string]string{
		"UT":   words,
		"S0":   "w+ bAlnsbp l<yTAlyA f>nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA",
		"S1":   "w+ bAlnsbp l<yTAlyA f+ >nh yEny >nhA sttSrf kdwlp Sgyrp ttxlY En ms&wlyAthA",
		"S2":   "w+ b+ Alnsbp l+ <yTAlyA f+ >nh yEny >nhA s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAthA",
		"S3":   "w+ b+ Alnsbp l+ <yTAlyA f+ >n +O:3MS yEny >n +O:3FS sttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S4":   "w+ b+ Alnsbp l+ <yTAlyA f+ >n +O:3MS yEny >n +O:3FS s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S5":   "w+ b+ Al+ nsbp l+ <yTAlyA f+ >n +O:3MS yEny >n +O:3FS s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +P:3FS",
		"S5SF": "w+ b+ Al+ nsbp l+ <yTAlyA f+ >n +h yEny >n +hA s+ ttSrf k+ dwlp Sgyrp ttxlY En ms&wlyAt +hA",
	} {
		fields := strings.Fields(tokens)
		for i, field := range fields {
			if !strings.Contains(field, ":") {
				fields[i] = arabic.FromBuckwalter(field)
			}
		}
		check(t, mustNew(t, name, Options{Method: Rules}), strings.Join(fields, " ")+" → "+arabic.FromBuckwalter(words))
	}
}

func TestRulesByScheme(t *testing.T) {
	for name, examples := range map[string][]string{
		"TB": {
			"ل+ اللجنة → للجنة", "و+ ل+ المكتب → وللمكتب", "ل+ الله → لله", "ل+ التزام → لالتزام",
			"ل+ التجارة → للتجارة", "ل+ التحاق +هم → لالتحاقهم", "ل+ لجنة → للجنة", "و+ ل+ +ه → وله",
			"على +ي → علي", "في +ي → في", "من +نا → منا", "من +ي → مني", "أن +نا → أننا", "خاتم +ه → خاتمه",
			"و+ 2015 → و2015", "و+_كتاب_+ها ل+_+ه → وكتابها له",
		},
		"D3":   {"ل+ التفاتة → لالتفاتة", "ل+ الذين → للذين", "ال+ الية → الالية", "ل+ ال+ 20 → لل20"},
		"BADR": {"وبال+ قلم → وبالقلم", "ولال+ لجنة → وللجنة", "وب+ قلم +ه → وبقلمه"},
		"S4": {
			"كتاب +P:1S → كتابي", "ضرب +O:1S → ضربني", "أعطى +O:1S → أعطاني", "ل+ +O:1S → لي",
			"على +O:1S → علي", "مع +O:1S → معي", "مدرسة +P:2FS → مدرستك",
		},
		"SFLM": {
			"أعطيت_VERB ك_enclitic ذلك_DET → أعطيتك ذلك", "أعطيت_VERB ك_proclitic ذلك_DET → أعطيت كذلك",
			"ل_proclitic ل_prefix مكتب_NOUN ات_suffix ._PUNCT → للمكتبات .", "بهاء_NOUN ه_enclitic __PUNCT → بهاءه _",
		},
	} {
		check(t, mustNew(t, name, Options{Method: Rules}), examples...)
	}
}

func TestFinalYaIsAlifMaqsuraOnlyWhenReduced(t *testing.T) {
	check(t, mustNew(t, "TB", Options{Method: Rules}), "يري +ه → يريه", "رأي +ي → رأيي")
	check(t, mustNew(t, "TB", Options{Method: Rules, Norm: arabic.Reduced}), "يري +ه → يراه", "قاضي +ه → قاضيه")
}

func TestPlainTextIsLeftAlone(t *testing.T) {
	check(t, mustNew(t, "D3", Options{Method: Rules}),
		"C++ و +966 2 + 3 ++ a+ +b → C++ و +966 2 + 3 ++ a+ +b",
		"  كتاب\t+ه   قلم \r → كتابه قلم",
		" → ",
	)
}

func TestFarasaMarkers(t *testing.T) {
	check(t, mustNew(t, "TB", Options{Method: Rules}),
		"ال+حمد ل+الله رب ال+عالم+ين → الحمد لله رب العالمين",
		"و+ل+ال+لجن+ة مكتب+ة+هم مكتب+ت+ها ل+ه كتب+وا+ه → وللجنة مكتبتهم مكتبتها له كتبوه",
		"شاي+حليب → شاي+حليب",
	)
}

func TestFarasaPiecesWithSpaces(t *testing.T) {
	d := mustNew(t, "D3", Options{Method: Rules})
	check(t, d,
		"ب+ ال+ سيار +ة ال+ مصر +ي +ة ال+ عرب +ي → بالسيارة المصرية العربي",
		"ل+ ال+ لاعب +ين و+ ال+ مدين +ت +ان ال+ حر +يات → للاعبين والمدينتان الحريات",
		"مدرس +ة +هم سيار +ات +نا كتب +وا +ه كتاب +ي → مدرستهم سياراتنا كتبوه كتابي",
	)
	if d.Repairs() != (Repairs{}) {
		t.Errorf("repairs: %s", d.Repairs())
	}
}

func TestVowelledTokens(t *testing.T) {
	check(t, mustNew(t, "D3", Options{Method: Rules}),
		"لِ+_ال+_لَجْنَةِ سَيّارَةُ_+هُ → للجنة سيارته",
		"وَ+ عَلَى +هِمْ لـ+ الـ+ بيت مَدْرَسَة +نا → وعليهم للبيت مدرستنا",
		"وَ+مَكْتَبَ+ةُ+هَا → ومكتبتها",
		"شُكْراً و+ أهلا → شُكْراً وأهلا",
	)
}

func TestRepairs(t *testing.T) {
	for example, want := range map[string]Repairs{
		"ال+ علاقة +نا → علاقتنا":          {ArticleAndPronoun: 1},
		"وبال+ علاقة +نا → وبعلاقتنا":      {ArticleAndPronoun: 1},
		"كتب و+ → كتب و":                   {StrandedProclitic: 1},
		"ب+ ال+ . قلم → بال . قلم":         {StrandedProclitic: 1},
		"+هم كتبوا → هم كتبوا":             {StrandedPronoun: 1},
		"كتاب ، +P:3FS → كتاب ، ها":        {StrandedPronoun: 1},
		"ال+ ال+ علاقة → العلاقة":          {RepeatedClitic: 1},
		"كتاب +ه +ه → كتابه":               {RepeatedClitic: 1},
		"ال+ و+ ل+ علاقة → وللعلاقة":       {MisplacedProclitic: 1},
		"و+ ال+ و+ علاقة +نا → وعلاقتنا":   {MisplacedProclitic: 1, RepeatedClitic: 1, ArticleAndPronoun: 1},
		"و+ ب+ ال+ قلم ل+ +ه → وبالقلم له": {},
	} {
		d := mustNew(t, "D3", Options{Method: Rules})
		check(t, d, example)
		if d.Repairs() != want {
			t.Errorf("%q: counted %v, want %v", example, d.Repairs(), want)
		}
	}
}

func TestPunctuation(t *testing.T) {
	check(t, mustNew(t, "TB", Options{Method: Rules, Punctuation: true}),
		`قال : " نعم ، ب+ سرعة " . → قال: "نعم، بسرعة".`,
		"زاد ( 5 % ) في « الشرق » و « الغرب » ... هل ؟ → زاد (5%) في «الشرق» و«الغرب»... هل؟",
		"أيار / مايو - 2020 → أيار/مايو - 2020",
	)
}
