package paradigm

import (
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
)

func TestVerbsAreConjugatedAsGrammarsHaveThem(t *testing.T) {
	always := func(s Stem) Stem {
		s.BeforeVowel, s.BeforeConsonant, s.Objects = true, true, Transitive
		return s
	}
	for want, stem := range map[string]Stem{
		"رمى رمت رموا رميا رميت رمينا رميتم رمي": always(Stem{Letters: "رمى", Aspect: Perfect, Weak: true}),
		"دعا دعت دعوا دعوت دعونا دعي":            always(Stem{Letters: "دعا", Aspect: Perfect, Weak: true}),
		"نسي نسيت نسوا نسينا":                    always(Stem{Letters: "نسي", Aspect: Perfect, Weak: true}),
		"آمن آمنا آمنوا آمنتم":                   always(Stem{Letters: "آمن", Aspect: Perfect}),
		"قرأ قرأت قرآ قرؤوا قرأنا":               always(Stem{Letters: "قرأ", Aspect: Perfect}),
		"يسعى يسع يسعون يسعيان تسعين نسعى":       always(Stem{Letters: "سعى", Aspect: Imperfect, Weak: true}),
		"يأخذ آخذ تأخذون يأخذن":                  always(Stem{Letters: "أخذ", Aspect: Imperfect}),
		"يجيء يجئ يجيئون تجيئين":                 always(Stem{Letters: "جيء", Aspect: Imperfect}),
		"ارم ارموا ارمي ارميا":                   always(Stem{Letters: "ارمي", Aspect: Imperative, Weak: true}),
		"حب حبيت حبينا حبوا حبو":                 always(Stem{Letters: "حب", Aspect: Perfect, Doubled: true, Spoken: true}),
		"يقول يقال نقول":                         {Letters: "قول", Aspect: Imperfect, BeforeVowel: true, Objects: Transitive},
	} {
		var l List
		l.AddStem(stem)
		for spelling := range strings.FieldsSeq(want) {
			if !slices.ContainsFunc(l.lexemes[0].forms, func(f form) bool { return f.spelling == spelling }) {
				t.Errorf("%s has no form %s", stem.Letters, spelling)
			}
		}
	}
}

func smallTable() Table {
	var l List
	l.AddFunctionWords()
	l.AddNominal(Nominal{Form: "رب", Lemma: "رب", Kind: Noun})
	for _, verb := range []string{"ربك", "خبر"} {
		for _, aspect := range []Kind{Perfect, Imperfect} {
			l.AddStem(Stem{
				Lemma: verb, Letters: verb, Aspect: aspect, Objects: Transitive, BeforeVowel: true, BeforeConsonant: true,
			})
		}
	}
	counts := map[string]float64{
		"رب": 300, "الرب": 300, "ربه": 200, "ربي": 100, "ربك": 200, "خبر": 200, "يخبر": 200, "خبرت": 90, "يخبره": 20,
		"الفيزياء": 50,
	}
	l.Induce(counts)
	return l.Estimate(new(clitic.Literary()), counts).Table(0.001)
}

// mostExpected returns the reading of a word that the table expects most, with its sense.
func mostExpected(t *Table, word string) (best clitic.Reading, sense Sense) {
	sense.Level = -impossible
	for _, r := range new(clitic.Literary()).AppendReadings(nil, word) {
		for _, s := range t.AppendSenses(nil, &r, true) {
			if s.Level > sense.Level {
				best, sense = r, s
			}
		}
	}
	return best, sense
}

func TestAnEstimateExplainsWordsByTheirRelatives(t *testing.T) {
	table := smallTable()
	if err := table.Validate(); err != nil {
		t.Fatal(err)
	}
	for word, want := range map[string]struct {
		base, lemma string
		kind        Kind
	}{
		"ربك":       {"رب", "رب", Noun}, // although the verb is listed, since it has no other form
		"فسنخبركم":  {"نخبر", "خبر", Imperfect},
		"خبرنا":     {"خبرنا", "خبر", PerfectWe},
		"وللفيزياء": {"فيزياء", "", Noun},
	} {
		r, sense := mostExpected(&table, word)
		if r.Base != want.base || sense.Class.Kind() != want.kind || table.Lemma(sense) != want.lemma {
			t.Errorf("%s: got the base %s of kind %d and lemma %q, want %v", word, r.Base, sense.Class.Kind(),
				table.Lemma(sense), want)
		}
	}
	if r, _ := mostExpected(&table, "سخبر"); r.Base != "" {
		t.Errorf("the future was put on the perfect %s", r.Base)
	}
}

func TestASenseSurvivesStorage(t *testing.T) {
	for affinity := int8(-16); affinity < 16; affinity++ {
		want := Sense{Level: -30, Class: Class(Imperfect) | Personal, Spelling: maqsura | 2, affinity: affinity, lemma: 999}
		var record [senseSize]byte
		want.put(record[:])
		if got := senseOf(record[:]); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
