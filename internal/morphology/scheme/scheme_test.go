package scheme

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// وللجنة فسيكتبونها له بمكتبتهم C++
var sentence = []*Word{
	{
		Surface: "وللجنة", Conj: "و", Particle: "ل", Article: true, Base: "لجنة", Host: "لجنة", POS: Noun,
		Gender: Feminine, Cuts: [4]uint8{4, 0, 2, 0},
	},
	{
		Surface: "فسيكتبونها", Conj: "ف", Particle: "س", Base: "يكتبون", Pronoun: "ها", Host: "يكتبونها", POS: Verb,
		Cuts: [4]uint8{4, 2, 4, 4},
	},
	{Surface: "له", Particle: "ل", Pronoun: "ه", Host: "ه", POS: Adposition, Cuts: [4]uint8{0, 0, 0, 2}},
	{
		Surface: "بمكتبتهم", Particle: "ب", Base: "مكتبة", Pronoun: "هم", Host: "مكتبتهم", POS: Noun,
		Cuts: [4]uint8{2, 0, 2, 4},
	},
	{Surface: "C++", Base: "C++", Host: "C++", POS: Other},
}

func row(t *testing.T, name string) Scheme {
	t.Helper()
	s, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		format Format
		want   string
	}{
		{Format{Scheme: row(t, "d0")}, "وللجنة فسيكتبونها له بمكتبتهم C++"},
		{Format{Scheme: row(t, "S0")}, "و+ للجنة فسيكتبونها له بمكتبتهم C++"},
		{Format{Scheme: row(t, "D1")}, "و+ للجنة ف+ سيكتبونها له بمكتبتهم C++"},
		{Format{Scheme: row(t, "D2")}, "و+ ل+ اللجنة ف+ س+ يكتبونها له ب+ مكتبتهم C++"},
		{Format{Scheme: row(t, "S3")}, "و+ ل+ اللجنة ف+ سيكتبون +O:3FS ل+ +O:3MS ب+ مكتبة +P:3MP C++"},
		{Format{Scheme: row(t, "TB")}, "و+ ل+ اللجنة ف+ س+ يكتبون +ها ل+ +ه ب+ مكتبة +هم C++"},
		{Format{Scheme: row(t, "D3")}, "و+ ل+ ال+ لجنة ف+ س+ يكتبون +ها ل+ +ه ب+ مكتبة +هم C++"},
		{Format{Scheme: row(t, "BADR")}, "ولال+ لجنة فس+ يكتبون +ها ل+ +ه ب+ مكتبة +هم C++"},
		{Format{Scheme: Scheme{Pronouns: AsWritten}}, "وللجنة فسيكتبون +ها ل +ه بمكتبة +هم C++"},
		{Format{Scheme: Scheme{Prepositions: true}}, "ول+ اللجنة فسيكتبونها له ب+ مكتبتهم C++"},
		{Format{Scheme: row(t, "TB"), Style: CAMeL}, "و+_ل+_اللجنة ف+_س+_يكتبون_+ها ل+_+ه ب+_مكتبة_+هم C++"},
		{
			Format{Scheme: row(t, "S4"), Buckwalter: true},
			"w+ l+ Alljnp f+ s+ yktbwn +O:3FS l+ +O:3MS b+ mktbp +P:3MP @@LAT@@C++",
		},
		{Format{Scheme: row(t, "SFLM"), Buckwalter: true}, "wl_proclitic ljn_NOUN p_suffix " +
			"fs_proclitic y_prefix ktb_VERB wn_suffix hA_enclitic l_ADP h_enclitic " +
			"b_proclitic mktb_NOUN t_suffix hm_enclitic @@LAT@@C++_X"},
	} {
		if got := string(c.format.AppendLine(nil, sentence)); got != c.want {
			t.Errorf("%+v:\n got %s\nwant %s", c.format, got, c.want)
		}
	}
}

func TestPartsSpellTheWordWhateverTheFeatures(t *testing.T) {
	hashtag := &Word{Surface: "#a_suffix", POS: Other}
	for _, features := range []Features{{}, {POS: true}, {Gender: true}, {POS: true, Gender: true, Number: true}} {
		s := Scheme{Parts: true, Features: features}
		for _, w := range append([]*Word{hashtag}, sentence...) {
			var spelt string
			stems := 0
			for _, token := range s.AppendTokens(nil, w) {
				kind, text := s.Classify(token)
				spelt += text
				if kind == Plain {
					stems++
				}
			}
			if spelt != w.Surface || stems != 1 {
				t.Errorf("%+v: the parts of %s spell %s and have %d stems", features, w.Surface, spelt, stems)
			}
		}
	}
}

func TestOnlyAPlusOnArabicIsAMarker(t *testing.T) {
	for token, want := range map[string]Kind{
		"و+": Proclitic, "وبال+": Proclitic, "+ها": Enclitic, "+O:2FS": Enclitic,
		"+": Plain, "++": Plain, "C++": Plain, "+966": Plain, "+O:4MS": Plain, "كتاب": Plain,
	} {
		if got, _ := Classify(token); got != want {
			t.Errorf("%s: got kind %d, want %d", token, got, want)
		}
	}
}

func TestAppendUnjoined(t *testing.T) {
	for field, want := range map[string]string{
		"و+_كتاب_+ها": "و+ كتاب +ها", "ل+_+ه": "ل+ +ه", "#يوم_جميل": "#يوم_جميل", "a_+b": "a_+b",
	} {
		if diff := cmp.Diff(strings.Fields(want), AppendUnjoined(nil, field)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", field, diff)
		}
	}
}

func TestValidate(t *testing.T) {
	for _, name := range Names() {
		if err := row(t, name).Validate(); err != nil {
			t.Error(err)
		}
	}
	for want, s := range map[string]Scheme{
		"give it a name":      {Name: "../x"},
		"choose another name": {Name: "tb", Wa: true},
		`pronouns is "yes"`:   {Name: "x", Pronouns: "yes"},
		"clitic switches":     {Name: "x", Parts: true, Wa: true},
		"need parts":          {Name: "x", Features: Features{POS: true}},
	} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", s, err, want)
		}
	}
}
