package metrics

import (
	"math"
	"testing"
)

type pinnedSet struct {
	hypotheses []string
	references References
}

// These texts are model-written.
var (
	englishSet = pinnedSet{
		hypotheses: []string{
			"The teacher will sell their old car, at 3.50 dollars a day.",
			"on Monday the doctor wrote Report no. 7 &amp; left",
			"",
			"She said: \"it isn't over\" (twice) in 2019-2020!",
		},
		references: References{{
			"The teacher will sell their old car for 3.50 dollars a day.",
			"The doctor wrote report no. 7 & left on Monday.",
			"Nobody came.",
			"She said \"it is not over\" twice in 2019-2020.",
		}, {
			"Their old car will be sold by the teacher, at $3.50 a day.",
			"On Monday, the doctor wrote the report and left.",
			"No one came at all.",
			"Twice in 2019-2020 she said: \"it isn't over\"!",
		}},
	}
	arabicSet = pinnedSet{
		hypotheses: []string{
			"سيبيع المعلم سيارتهم القديمة، ثم يسافر إلى القاهرة.",
			"في الصباح كتبت الطبيبة التقرير رقم ٧؟",
			"قال: «لم ينته الأمر بعد»",
		},
		references: References{{
			"سيبيع المعلم سيارتهم القديمة ثم يسافر الى القاهرة.",
			"كتبت الطبيبة التقرير رقم ٧ في الصباح.",
			"وقال «لم ينته الأمر بعد».",
		}},
	}
	shortSet = pinnedSet{
		hypotheses: []string{
			"book the red is here",
		},
		references: References{{
			"the red book is not here today",
		}},
	}
)

// The scores are those of corpus_score in sacreBLEU 2.6.0.
func TestScoresEqualThoseRecordedFromSacreBLEU(t *testing.T) {
	for _, test := range []struct {
		set     pinnedSet
		metric  string
		options Options
		want    float64
	}{
		{englishSet, "bleu", Options{}, 62.29644676769719},
		{englishSet, "bleu", Options{Tokenizer: TokenizerIntl}, 57.92157224731824},
		{englishSet, "bleu", Options{Tokenizer: TokenizerNone}, 36.9951070881664},
		{englishSet, "bleu", Options{Lowercase: true}, 72.58555163350806},
		{englishSet, "chrf", Options{}, 74.38860623799455},
		{englishSet, "chrf", Options{Lowercase: true}, 79.55924358897094},
		{englishSet, "ter", Options{}, 38.23529411764706},
		{arabicSet, "bleu", Options{}, 36.59399624533912},
		{arabicSet, "bleu", Options{Tokenizer: TokenizerIntl}, 50.87394749046778},
		{arabicSet, "bleu", Options{Tokenizer: TokenizerNone}, 30.41372354917696},
		{arabicSet, "chrf", Options{}, 84.1024096691718},
		{arabicSet, "ter", Options{}, 40.0},
		{shortSet, "bleu", Options{}, 18.00764415421176},
		{shortSet, "chrf", Options{}, 34.85665515946694},
		{shortSet, "ter", Options{}, 42.857142857142854},
	} {
		got, err := mustNew(t, test.metric, test.options).Corpus(test.set.references, test.set.hypotheses)
		if err != nil || !(math.Abs(got-test.want) < 1e-9) {
			t.Errorf("%s %+v of %q = %v, %v; want %v",
				test.metric, test.options, test.set.hypotheses[0], got, err, test.want)
		}
	}
}
