package enrich

import (
	"cmp"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func whole(word string, a *Analysis) {
	*a = Analysis{Reading: bare(word), HasLists: true}
}

func bare(word string) clitic.Reading { return clitic.Reading{Base: word, Host: word} }

func enrich(m *Model, text string) string {
	tokens := arabic.Tokens(text)
	var line []*Word
	for _, token := range tokens {
		line = append(line, new(m.Word(token, whole)))
	}
	for i := range line {
		option := m.Choose(line, i, WriterOf(line), new(linear.Set))
		tokens[i] = cmp.Or(string(line[i].Letters(option)), tokens[i])
	}
	return strings.Join(tokens, " ")
}

func TestTrainLearnsFromCarefulLinesAndFromContext(t *testing.T) {
	var corpus wordstats.Corpus
	for line, times := range map[string]int{
		"ذهب أحمد إلى أخيه في آخر يوم":   300,
		"جلس أحمد على كرسي أمام أخيه":    300,
		"كتب محمد علي باشا إلى أحمد أمس": 200,
		"ذهب احمد الى اخيه فى اخر يوم":   40,
	} {
		for range times {
			corpus.Add([]byte(line))
		}
	}
	m := Train(&corpus, whole)
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"جلس محمد علي باشا علي كرسي": "جلس محمد علي باشا على كرسي",
		"ذهب الى أخيه فى اخر يوم":    "ذهب إلى أخيه في آخر يوم",
		"ذهب إلى أونتاريو":           "ذهب إلى أونتاريو",
	} {
		if got := enrich(m, text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestHasWasla(t *testing.T) {
	for base, want := range map[string]bool{
		"اختراق": true, "انتصارات": true, "استخدام": true, "انقلابية": true, "ابني": true,
		"انتاج": false, "اسماء": false, "استراتيجية": false, "اشارات": false, "ابراهيم": false,
	} {
		if hasWasla(base) != want {
			t.Errorf("%s: want %t", base, want)
		}
	}
}

func TestNeedsHamza(t *testing.T) {
	for want, readings := range map[bool][]clitic.Reading{
		true: {
			bare("انجرليك"), bare("ابراهيم"), bare("اوروبا"),
			{Base: "احمد", Article: true}, {Base: "امر", Particle: "ب"}, {Base: "اكتب", Particle: "س"},
		},
		false: {
			bare("اكتبوا"), bare("انكسرت"), bare("اضطراب"), bare("ازدهر"), bare("اتحاد"), bare("استقالة"),
			bare("اطمان"),
			bare("احمرار"), bare("اثنتين"), bare("الذي"), bare("استوديو"), bare("كتاب"),
			{Base: "اقتصادية", Article: true},
		},
	} {
		for _, r := range readings {
			if needsHamza(&r) != want {
				t.Errorf("%+v: want %t", r, want)
			}
		}
	}
}

func TestIsInna(t *testing.T) {
	for word, want := range map[string]bool{
		"أن": true, "وبأنهم": true, "فانني": true, "كان": false, "انتهى": false, "و": false, "": false, "x": false,
	} {
		if IsInna(word) != want {
			t.Errorf("%s: want %t", word, want)
		}
	}
}
