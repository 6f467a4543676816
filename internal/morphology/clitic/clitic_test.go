package clitic

import (
	"slices"
	"strings"
	"testing"
)

func show(r Reading) string {
	parts := []string{r.Conj, r.Particle, "", r.Base, r.Pronoun}
	if r.Article {
		parts[2] = Article
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "+")
}

func TestReadings(t *testing.T) {
	grammar := Standard()
	for word, want := range map[string]string{
		"مكتبتهم":  "مكتبتهم مكتبة+هم مكتبت+هم",
		"رواه":     "رواه روى+ه روا+ه",
		"عليه":     "عليه على+ه",
		"علي":      "علي على+ي",
		"علاه":     "علاه علا+ه",
		"منا":      "منا من+نا",
		"أبناؤه":   "أبناؤه أبناء+ه",
		"ضربتموه":  "ضربتموه ضربتموا+ه ضربتم+ه",
		"وله":      "وله ول+ه و+له و+ل+ه",
		"للجنة":    "للجنة ل+لجنة ل+ال+جنة ل+ال+لجنة",
		"للذين":    "للذين ل+لذين ل+الذين",
		"لالتزام":  "لالتزام ل+التزام",
		"الذين":    "الذين",
		"سعيد":     "سعيد",
		"وسيقول":   "وسيقول و+سيقول و+س+يقول",
		"بالمدرسة": "بالمدرسة ب+المدرسة ب+ال+مدرسة",
	} {
		var got []string
		for _, r := range grammar.AppendReadings(nil, word) {
			got = append(got, show(r))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}

func TestBeforeForeign(t *testing.T) {
	for token, want := range map[string]string{
		"و2015": "و+2015", "وبCNN": "و+ب+CNN", "لل3D": "ل+ال+3D", "ال٢٠": "ال+٢٠", "2015": "", "وعام2015": "", "و": "",
	} {
		if r, ok := BeforeForeign(token); ok != (want != "") || ok && show(r) != want {
			t.Errorf("%s: got %s, %t; want %q", token, show(r), ok, want)
		}
	}
}
