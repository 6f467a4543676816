package detok

import (
	"flag"
	"log"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func TestMain(m *testing.M) {
	// A fixed seed, which -rapid.seed overrides.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// lines draws text that looks like Arabic to the analyser, with all that could pass for a marker.
var lines = rapid.Map(rapid.SliceOf(rapid.OneOf(
	rapid.StringMatching(`[وف]?(ب|ل|ك|س|ال|بال|لل|لال)?[ابتجلمنهويرعءأإئؤىَّـ]{1,5}(ة|ت|و|تمو|ا|ائ|اؤ)?(ه|ها|هم|ي|ني|نا|كم)?`),
	rapid.StringMatching(`[وف]?(ب|ل|لل)?(مكتبت|رم[اي]|علي|أبنا[ئؤء]|كتبو|لجنة|الله|من|أن)(ه|ها|ي|نا)?[.،+]?`),
	rapid.StringMatching(`أ?[وف]?(ما|م)?[بحه]?(يعرف|كتبت|قالو|أعطيت|يعطي|رما|عند)(ها|ك|كمو|ني|و)?(ه|ها|لي|لك|لنا)?ش?`),
	rapid.SampledFrom(strings.Fields("مما وعمن ألا بألا إلا عالبيت مالكش")),
	rapid.SampledFrom(strings.Fields(`+ ++ C++ +966 و+ +ه +P:3MS و+_كتاب _ a_b 3.5 و2015 للـ20 " ( ) ؟ 😀 ً https://a.b/c+d #وسم_عربي`)),
)), func(words []string) string { return strings.Join(words, " ") })

// roundTrips calls check with each drawn line's words, and its tokens under a drawn scheme and norm.
func roundTrips(t *testing.T, check func(t *rapid.T, o Options, line string, words []*scheme.Word, tokens string)) {
	var analysers []*analyser.Analyser
	norms := []arabic.Norm{arabic.Raw, arabic.Enriched, arabic.Reduced}
	for _, open := range []func() (*analyser.Model, error){analyser.Embedded, analyser.Dialect} {
		model, err := open()
		if err != nil {
			t.Fatal(err)
		}
		for _, norm := range norms {
			analysers = append(analysers, analyser.New(model, analyser.Options{Norm: norm, Tags: true}))
		}
	}
	for _, name := range []string{"UT", "S0", "D1", "D2", "S3", "S4", "S5", "TB", "D3", "BADR", "SFLM"} {
		rapid.Check(t, func(t *rapid.T) {
			format := scheme.Format{Scheme: mustScheme(t, name)}
			if !format.Scheme.Parts {
				format.Scheme.Question = rapid.Bool().Draw(t, "question")
				format.Scheme.Contractions = rapid.Bool().Draw(t, "contractions")
			}
			line, i := lines.Draw(t, "line"), rapid.IntRange(0, len(analysers)-1).Draw(t, "analyser")
			words := analysers[i].Analyse(nil, []byte(line))
			options := Options{Scheme: format.Scheme, Norm: norms[i%len(norms)]}
			check(t, options, line, words, string(format.AppendLine(nil, words)))
		})
	}
}

// With its own table, a line comes back whole but for spaces and what the norm removes,
// unless two of its words have the same tokens.
func TestRoundTripLosesNoCharacter(t *testing.T) {
	roundTrips(t, func(t *rapid.T, o Options, line string, words []*scheme.Word, tokens string) {
		for _, w := range words {
			o.Entries = append(o.Entries, Entry{string(o.Scheme.AppendText(nil, w)), w.Spelling, 1})
		}
		o.Method, o.Entries = TableRules, Sum(o.Entries)
		for group := range Groups(o.Entries) {
			if len(group) > 1 {
				return
			}
		}
		d, err := New(o)
		if err != nil {
			t.Fatal(err)
		}
		letters := func(s string) string {
			if o.Norm != arabic.Raw {
				s = arabic.Reduce(s)
			}
			return strings.ReplaceAll(arabic.StripMarks(s), " ", "")
		}
		if got := string(d.Append(nil, tokens)); letters(got) != letters(line) {
			t.Fatalf("%s: %q gives %q", o.Scheme.Name, tokens, got)
		}
	})
}

// Rules alone may choose another weak letter or hamza, but give every word back and need no repair.
func TestRulesLoseNoWord(t *testing.T) {
	roundTrips(t, func(t *rapid.T, o Options, _ string, words []*scheme.Word, tokens string) {
		o.Method = Rules
		d, err := New(o)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Fields(string(d.Append(nil, tokens)))
		if len(got) != len(words) || d.Repairs() != (Repairs{}) {
			t.Fatalf("%s: %q gives %q after repairs: %v", o.Scheme.Name, tokens, got, d.Repairs())
		}
		for i, w := range words {
			if string(skeleton(got[i])) != string(skeleton(w.Surface)) {
				t.Fatalf("%s: %q gives %q for %q", o.Scheme.Name, tokens, got[i], w.Surface)
			}
		}
	})
}

func TestRulesRejoinSecondObjectsAndTheCliticsOfDialects(t *testing.T) {
	d, err := New(Options{Scheme: mustScheme(t, "S5"), Method: Rules})
	if err != nil {
		t.Fatal(err)
	}
	for tokens, want := range map[string]string{
		"أعطيت +كم +ه أعطى +O:1S +O:3FS أ+ ف+ تعلمون": "أعطيتكموه أعطانيها أفتعلمون",
		"ما+ ب+ يقولوا +ها +ل +ك +ش قال +ل +O:1S":     "مابيقولوهالكش قاللي",
		"ع+ ال+ بيت سيارة +ج م+ ل+ +ك +ش كتاب +و":     "عالبيت سيارتج ملكش كتابو",
		"هوا +ك ويا +O:1S لا+ ل+ +ي مال+ قى +ها +ش":   "هواك وياي لالي مالقاهاش",
		"بأن +لا و+ من +ما":                           "بألا ومما",
	} {
		if got := string(d.Append(nil, tokens)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
