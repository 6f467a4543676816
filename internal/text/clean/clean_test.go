package clean

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"
)

var examples = []struct {
	in, want string
	repairs  Repairs
}{
	{"قَالَ: «مرحبــًا» … گلب ٣٪ café 5°", "قَالَ: «مرحبــًا» … گلب ٣٪ café 5°", 0},
	{"", "", 0},
	{"\uFEDF\uFEE0\uFEA0\uFEE8\uFE94 \uFEF7\uFEE5 \uFB01n", "للجنة لأن fin", PresentationForm},
	{"شكر\uFE70ا", "شكرًا", PresentationForm},
	{"محمد\uFDFA", "محمد صلى الله عليه وسلم", PresentationForm},
	{
		"\uFDFA\u200Fقال \uFDFB، علي\uFD41", "صلى الله عليه وسلم قال جل جلاله، علي رضي الله عنه",
		PresentationForm | Invisible,
	},
	{"\uFDFDقل", "بسم الله الرحمن الرحيم قل", PresentationForm},
	{
		"ا\uFDF2 وا\uFDF2 ل\uFDF2 عبد\uFDF2 رسول \uFDF2 الحمد \uFDF2", "الله والله لله عبدالله رسول الله الحمد لله",
		PresentationForm,
	},
	{"50\uFDFC", "50 ريال", PresentationForm | LookAlike},
	{"يسـ\u064E\u0654لون شيـ\u0654\u08F0ا", "يسئ\u064Eلون شيئ\u064Bا", Decomposed | LookAlike},
	{"\uFDFC", "ريال", PresentationForm | LookAlike},
	{"\uFD3Fآية\uFD3E", "\uFD3Fآية\uFD3E", 0},
	{"سا\u0654ل ا\u0655ن ا\u0653ب و\u0654 ي\u0654 ى\u0654 e\u0301", "سأل إن آب ؤ ئ ئ é", Decomposed},
	{"ا\u064E\u0654", "أ\u064E", Decomposed},
	{"\u06A9تاب\u06CC \u06BEو \u06F1\u06F9 \u0671لله", "كتابي هو ١٩ الله", LookAlike},
	{"\u06CC\u0654", "ئ", LookAlike | Decomposed},
	{"\u202Bك\u200Cت\u00ADا\u200Dب\u200F\u061C\uFEFF\u202C", "كتاب", Invisible},
	{"👩\u200D⚕\uFE0F ❤\uFE0F\u200D🔥 \u06DD", "👩\u200D⚕\uFE0F ❤\uFE0F\u200D🔥 \u06DD", 0},
	{" أ\u00A0ب\t\tت\u2028ث  ج\u3000", "أ ب ت ث ج", Spacing},
	{"أ \u200F ب", "أ ب", Invisible | Spacing},
	{"ك\x00ت\x1Aب\u0091\x7F", "كتب", Control},
	{"\x1B[1;32mنص\x1B[0m\x1B[K", "نص", Control},
	{"ب\xD8", "ب\uFFFD", Undecodable},
}

func TestLine(t *testing.T) {
	var c Cleaner
	for _, e := range examples {
		if got, repairs := c.Line([]byte(e.in)); string(got) != e.want || repairs != e.repairs {
			t.Errorf("Line(%+q) = %+q, %v; want %+q, %v", e.in, got, repairs, e.want, e.repairs)
		}
	}
}

func TestCleanLinesAreNotCopied(t *testing.T) {
	var c Cleaner
	line := []byte(examples[0].in)
	if got, _ := c.Line(line); &got[0] != &line[0] {
		t.Error("the line was copied")
	}
}

// The fast path may pass over a character only if the slow path would leave it alone.
func TestFastPathAgreesWithTheRules(t *testing.T) {
	for r := range rune(0x3000) {
		if text := []byte(string(r)); plainText().span(inWord, text) == len(text) {
			c := Cleaner{out: []byte("ب")}
			c.add(r)
			if string(c.out) != "ب"+string(r) || c.repairs != 0 || c.composable {
				t.Errorf("%U is skipped, but needs %v", r, c.repairs)
			}
		}
	}
}

func checkNormalForm(t interface{ Errorf(string, ...any) }, text string) {
	if Valid([]byte(text)) != utf8.ValidString(text) {
		t.Errorf("Valid(%+q) is wrong", text)
	}
	var c Cleaner
	out, repairs := c.Line([]byte(text))
	got := string(out)
	switch {
	case (repairs == 0) != (got == text), (repairs&Undecodable == 0) != utf8.ValidString(text):
		t.Errorf("%+q became %+q with repairs %q", text, got, repairs)
	case !utf8.ValidString(got), strings.ContainsFunc(got, unicode.IsControl),
		strings.Join(strings.Fields(got), " ") != got:
		t.Errorf("%+q became %+q, which is not clean", text, got)
	case String(got) != got:
		t.Errorf("%+q became %+q, and then %+q", text, got, String(got))
	}
}

func TestNormalForm(t *testing.T) {
	runes := rapid.OneOf(rapid.RuneFrom(nil, unicode.Arabic),
		rapid.RuneFrom([]rune("  اوي\u0653\u0654\u200D\uFE0F❤\t")), rapid.Rune())
	rapid.Check(t, func(t *rapid.T) { checkNormalForm(t, rapid.StringOf(runes).Draw(t, "text")) })
}

func TestDecomposedTwinsAgree(t *testing.T) {
	for r := rune(0x600); r < 0x700; r++ {
		if text := "ب" + string(r); String(norm.NFD.String(text)) != String(text) {
			t.Errorf("%U and its decomposition differ", r)
		}
	}
}

func FuzzLine(f *testing.F) {
	for _, e := range examples {
		f.Add(e.in)
	}
	f.Fuzz(func(t *testing.T, text string) { checkNormalForm(t, text) })
}

func TestMosesEscaping(t *testing.T) {
	const text, escaped = `<a|b> & ['"] &amp; نص`, "&lt;a&#124;b&gt; &amp; &#91;&apos;&quot;&#93; &amp;amp; نص"
	if got := EscapeMoses(text); got != escaped {
		t.Errorf("escaped as %s", got)
	}
	if got := UnescapeMoses(escaped); got != text {
		t.Errorf("unescaped as %s", got)
	}
}

func TestSurvey(t *testing.T) {
	for text, want := range map[string]string{
		"ذهب الولد إلى المدرسة مع iPhone و 2 + 3":      "",
		"??? ????? ??? ??????? ???":                    "replaced",
		strings.Repeat(strings.Repeat("文", 40)+" ", 5): "hardly Arabic",

		"قال األمين العام إن اإلصالح قريب":       "changed places",
		"قال (cid:12)(cid:40) العام":             "font's own codes",
		"ذ ه ب ا ل و ل د م ع أ خ ي ه":            "come apart",
		"ك \u064eت \u064eب الولد":                "come away",
		"<s> قال </s>":                           "marks <s>",
		"Hello":                                  "",
		"و+ ذهب ال+ ولد":                         "segmented",
		"ذهب ال+ولد إلى ال+مدرس+ة":               "segmented",
		"*hb Alwld <lY Almdrsp mE >xyh":          "Buckwalter",
		"All of Alice's friends went to Albania": "hardly Arabic",
		"Это совсем не арабский текст":           "hardly Arabic",
		"Ø°Ù‡Ø¨ Ø§Ù„ÙˆÙ„Ø¯ Ù…Ø¹ Ø£Ø®ÙŠÙ‡ Ø§Ù„ÙŠÙˆÙ…": "wrong encoding",
		"ÐåÈ ÇáæáÏ Åáì ÇáãÏÑÓÉ ÇáÂä":                 "wrong encoding",
		"ط°ظ‡ط¨ ط§ظ„ظˆظ„ط¯ ظ…ط¹ ط£ط®ظٹظ‡ ط§ظ„ظٹظˆظ…": "wrong encoding",
		"ةسردملا ىلإ دلولا بهذ ةريبكلا":              "backwards",
	} {
		var s Survey
		s.Add([]byte(text))
		if got := s.Warning(); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
