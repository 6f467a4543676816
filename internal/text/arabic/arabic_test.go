package arabic

import (
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestTokens(t *testing.T) {
	for text, want := range map[string]string{
		"قال: «نعم»، ثم...":                      "قال : « نعم » ، ثم ...",
		"كَتَبَ الـــولد":                        "كَتَبَ الـــولد",
		"C++ و C# +966 2 + 3 2+3":                "C++ و C# +966 2 + 3 2 +3",
		"و+ كتاب +ها":                            "و + كتاب + ها",
		"3.5% 10:30 1,000 ٢٫٥ 2015.":             "3.5 % 10:30 1,000 ٢٫٥ 2015 .",
		"(https://a.b/c?d=و+e).":                 "( https://a.b/c?d=و+e ) .",
		"7،25 و1،2، ثم 3، 4":                     "7،25 و1،2 ، ثم 3 ، 4",
		"<SIL>نعم [laughter]، </s> {non-speech}": "<SIL> نعم [laughter] ، </s> {non-speech}",
		"%fp نعم %D8 5%":                         "%fp نعم % D8 5 %",
		"[12] [a] [كذا] <b c> a<b":               "[ 12 ] [ a ] [ كذا ] < b c > a < b",
		"ريب \u06db فيه\u06db \u06da":            "ريب فيه\u06db",
		"#يوم_جميل @user_1 a@b.org":              "#يوم_جميل @user_1 a@b.org",
		"COVID-19 كوفيد-19 don't":                "COVID-19 كوفيد - 19 don't",
		"جميل😀😀👍🏽🇮🇶🇪🇬 👨\u200d👩\u200d👧":           "جميل 😀😀 👍🏽 🇮🇶 🇪🇬 👨\u200d👩\u200d👧",
		"\tكلمة\u00a0أخرى \r":                    "كلمة أخرى",
	} {
		if diff := cmp.Diff(strings.Split(want, " "), Tokens(text)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", text, diff)
		}
	}
}

func FuzzTokens(f *testing.F) {
	f.Add("وقال: C++ +966 #وسم http://x.y، 😀\u200d ـ \u064e\xff\xd8")
	f.Fuzz(func(t *testing.T, text string) {
		tokens := Tokens(text)
		var spelt []string
		for _, token := range tokens {
			spelt = append(spelt, strings.FieldsFunc(token, isBetweenTokens)...)
			if strings.ContainsFunc(token, unicode.IsSpace) {
				t.Fatalf("white space in the token %q", token)
			}
		}
		if got, want := strings.Join(spelt, ""), strings.Join(strings.FieldsFunc(text, isBetweenTokens), ""); got != want {
			t.Fatalf("the tokens spell %q, not %q", got, want)
		}
	})
}

func TestReduceAndStripMarks(t *testing.T) {
	if got, want := Reduce(StripMarks("إِلَى آخِرِ الأَمْـرِ هٰذا مسؤول")), "الي اخر الامر هذا مسؤول"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	got, want := StripMarks("بِه\u06e6 قالوا\u06df أ\u06e1م\u0653 عليم\u08f1\u06e2 علي\u0613 \u06de"), "به قالوا أم عليم علي \u06de"
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if Key("إلى") != Key("الي") || Key("إلى") == Key("إلا") {
		t.Error("a key must depend on the reduced form and on all of it")
	}
}

func TestFromBuckwalter(t *testing.T) {
	for text, want := range map[string]string{
		"ms&wlyAthA <lY |xr":              "مسؤولياتها إلى آخر",
		"w+ ktAb +P:3FS w+_qAl_+O:1S":     "و+ كتاب +P:3FS و+_قال_+O:1S",
		"w_proclitic ktb_VERB_Masc_-":     "و_proclitic كتب_VERB_Masc_-",
		"<UNK> <unk> [noise] <bTA> [qAl]": "<UNK> <unk> [noise] إبطاأ [قال]",
		"@@LAT@@C++ http://a.b 15 b_b":    "C++ http://a.b 15 بـب",
	} {
		if got := FromBuckwalter(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestBuckwalterRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[ء-غف-ي\x{64b}-\x{652} 0-9،]*`).Draw(t, "text")
		if got := FromBuckwalter(ToBuckwalter(text)); got != text {
			t.Fatalf("%q came back as %q", text, got)
		}
	})
}
