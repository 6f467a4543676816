package analyser

import (
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

// expect takes lines as they should be split, with = after the text of a line that the examples' rules cannot spell.
func expect(t *testing.T, a *Analyser, row scheme.Scheme, lines ...string) {
	t.Helper()
	for _, line := range lines {
		text, want, spelt := strings.Cut(line, "=")
		if !spelt {
			text, want = strings.Join(parseExample(line).Surfaces(), " "), line
		}
		got := strings.NewReplacer("+ +", "+", "+ ", "+", " +", "+").Replace(write(a, row, text))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatBooksHaveAndNewsLacks(t *testing.T) {
	tb, _ := scheme.Lookup("TB")
	expect(t, embeddedAnalyser(t, Options{}), tb,
		"كتاب+ي و+بيت+ي و+أصدقاء+ي و+حياة+ي",
		"قرأت المديرة قصتي للأطفال=قرأت المديرة قصة+ي ل+الأطفال", "زار مدينتي حلب و+حمص",
		"قدم طلب كتابي إلى مكتب حكومي",
		"بعت حصان+ي و+سيف+ي ل+صديق+ي",
		"حملنا أمتعة+نا و+سافرنا إلى بلد لم يعرف+نا في+ه أحد",
		"ف+اكتبوا+ه و+س+نرسل+كم ف+أطعموا+هم ف+س+يعلمون ف+اصبري",
		"تسألون+ني و+تكرهين+ها و+يخدعون+كم",
		"و+الله ل+أسافرن غدا",
		"أعطيت+ك+ها", "أسقيتكموه=أسقيت+كم+ه",
		"التقى ليفاندوفسكي و+كوفاليف و+بيليغريني في فوكوشيما",
	)
}

func TestVowelsSettleWhatLettersLeaveOpen(t *testing.T) {
	tb, _ := scheme.Lookup("TB")
	for _, options := range []Options{{}, {Norm: "enr"}} {
		expect(t, embeddedAnalyser(t, options), tb,
			"ضَرَبْنَا=ضربنا", "ضَرَبَنَا=ضرب+نا", "كِتَابِي=كتاب+ي", "كِتَابِيٌّ=كتابي", "وَعَدَ=وعد", "وَعُدْ=و+عد",
			"فَهْمٌ=فهم", "فَهُمْ=ف+هم", "بَعِيدٌ=بعيد", "مَدِينَتَيْ=مدينتي", "مَدِينَتِي=مدينة+ي",
		)
	}
}

func TestTheQuestionAndTheContractionsHaveSwitches(t *testing.T) {
	a := embeddedAnalyser(t, Options{Tags: true})
	row, _ := scheme.Lookup("TB")
	expect(t, a, row, "أتعرفون+هم", "أفتعلمون", "و+مما قال+ه عمن يجب ألا يعود")
	row.Question, row.Contractions = true, true
	expect(t, a, row, "أ+تعرفون+هم", "أ+ف+تعلمون", "أفكار أتباع+ه",
		"ومما قاله عمن يجب ألا يعود إلا غدا=و+من+ما قال+ه عن+من يجب أن+لا يعود إلا غدا")
}

func TestThePartsAndClassesOfKhemakhem(t *testing.T) {
	row := scheme.Scheme{Parts: true, Features: scheme.Features{Class: true}}
	got := write(embeddedAnalyser(t, Options{Tags: true}), row, "أتعرفونهم في باريس الجميلة ؟")
	const want = "أ_proclitic ت_prefix عرف_VERB ون_suffix هم_enclitic في_PART باريس_PROPN " +
		"ال_proclitic جميل_NOUN ة_suffix ؟_PUNCT"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTheCliticsOfDialects(t *testing.T) {
	d3, _ := scheme.Lookup("D3")
	expect(t, dialectAnalyser(t, Options{}), d3,
		"هو ب+يلعب و+انا ه+ذاكر و+هي ح+تسافر",
		"ما+ب+يسمع+ش ال+كلام و+م+كتبت+ها+ش",
		"كتبت+ل+ك و+حكوا+ل+نا",
		"حط+ه ع+ال+طاولة",
		"وين سيارة+ج",
		"أعلنت ال+حكومة أن+ها س+ترفع ال+أسعار",
	)
}
