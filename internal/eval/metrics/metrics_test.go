package metrics

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func mustNew(t testing.TB, name string, options Options) *Metric {
	t.Helper()
	m, err := New(name, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestScoresWorkedOutFromTheDefinitions(t *testing.T) {
	for _, c := range []struct {
		metric, hypothesis, reference string
		want                          float64
	}{
		{"bleu", "a b c d e", "a b c d x", 100 * math.Pow(4.0/5*3/4*2/3*1/2, 0.25)},
		{"bleu", "a b c d", "a b c d e f", 100 * math.Exp(1-6.0/4)},
		{"bleu", "a b x c d", "a b y c d", 100 * math.Pow(4.0/5*2/4*0.5/3*0.25/2, 0.25)},
		{"chrf", "a b", "ax", 25},
		{"ter", "c d a b", "a b c d", 25},
		{"ter", "A b x y z", "a b", 150},
		{"ter", "a", "", 100},
		{"meteor", "the cats sat", "the cat sat", 100 * (1 - 0.5/27)},
		{"meteor", "وقرأت كتابهم الجديد،", "قرأ الكتاب جديدا", 100 * (1 - 0.5/27)},
		{"meteor", "on the mat sat the cat", "the cat sat on the mat", 100 * (1 - 0.5/8)},
	} {
		got, err := mustNew(t, c.metric, Options{}).Corpus(References{{c.reference}}, []string{c.hypothesis})
		if err != nil || !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("%s(%q, %q) = %v, %v; want %v", c.metric, c.hypothesis, c.reference, got, err, c.want)
		}
	}
}

func TestArabicForms(t *testing.T) {
	const right, careless, vowelled = "ذهب إلى أحمد", "ذهب الى احمد", "ذَهَبَ إلى أحمـد"
	for _, c := range []struct {
		norm                  arabic.Norm
		hypothesis, reference string
		errors                float64
	}{
		{"", right, vowelled, 2},
		{arabic.Raw, right, vowelled, 0},
		{arabic.Raw, right, careless, 2},
		{arabic.Reduced, careless, vowelled, 0},
		{arabic.Enriched, right, careless, 0},
		{arabic.Enriched, careless, right, 2},
	} {
		m := mustNew(t, "ter", Options{Norm: c.norm})
		if got := m.Against([]string{c.reference})(c.hypothesis)[terEdits]; got != c.errors {
			t.Errorf("%+v: %v errors", c, got)
		}
		if signature := m.Signature(1); c.norm != "" && !strings.Contains(signature, "|arabic:"+string(c.norm)) {
			t.Errorf("signature %s does not name %s", signature, c.norm)
		}
	}
}

func TestWords(t *testing.T) {
	const text = "قال، (نعم) 3.5-4, it's &amp; 5."
	for tokenizer, want := range map[Tokenizer]string{
		Tokenizer13a:  "قال، ( نعم ) 3.5 - 4 , it's & 5 .",
		TokenizerIntl: "قال ، ( نعم ) 3.5-4 , it ' s & amp ; 5.",
		TokenizerNone: text,
	} {
		if got := strings.Join(tokenizer.Words(text), " "); got != want {
			t.Errorf("%s: got %q, want %q", tokenizer, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	_, unknownMetric := New("rouge", Options{})
	_, unknownTokenizer := New("bleu", Options{Tokenizer: "zh"})
	_, unequal := mustNew(t, "bleu", Options{}).Corpus(References{{"a", "b", "c"}}, []string{"a", "b"})
	_, noReference := mustNew(t, "bleu", Options{}).Corpus(nil, []string{"a"})
	for want, err := range map[string]error{
		"bleu, chrf": unknownMetric, "13a, intl": unknownTokenizer, "2 segments but reference 1 has 3": unequal,
		"no reference": noReference,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q in it", err, want)
		}
	}
}

func FuzzScoresAreInRange(f *testing.F) {
	f.Add("", "")
	f.Add("a", "")
	f.Add("", "a")
	f.Add("\x00 و+ كتاب\xff 1.,2", "\x00 وكتاب 1 . , 2")
	var all []*Metric
	for _, name := range Names() {
		all = append(all, mustNew(f, name, Options{}), mustNew(f, name, Options{Tokenizer: TokenizerIntl}))
	}
	f.Fuzz(func(t *testing.T, hypothesis, reference string) {
		for _, m := range all {
			got := m.Score(m.Against([]string{reference})(hypothesis))
			if !(got >= 0) || math.IsInf(got, 0) || m.Name() != "ter" && got > 100+1e-9 {
				t.Errorf("%s = %v", m.Name(), got)
			}
		}
	})
}

// bestAlignment tries every alignment, and returns the greatest count of exact
// matches, then of all matches, then of links. A word's stem is its first letter.
func bestAlignment(hypothesis, reference []string, taken uint, previous int) [3]int {
	if len(hypothesis) == 0 {
		return [3]int{}
	}
	best := bestAlignment(hypothesis[1:], reference, taken, -2)
	for r, word := range reference {
		if taken&(1<<r) != 0 || word[0] != hypothesis[0][0] {
			continue
		}
		counts := bestAlignment(hypothesis[1:], reference, taken|1<<r, r)
		for i, holds := range []bool{word == hypothesis[0], true, r == previous+1} {
			if holds {
				counts[i]++
			}
		}
		if slices.Compare(counts[:], best[:]) > 0 {
			best = counts
		}
	}
	return best
}

func TestMETEORFindsTheFewestChunks(t *testing.T) {
	m := meteor{tokenizer: TokenizerNone, stem: func(word string) string { return word[:1] }}
	sentence := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "as", "b", "bs", "c", "d"}), 0, 7)
	rapid.Check(t, func(t *rapid.T) {
		hypothesis, reference := sentence.Draw(t, "hypothesis"), sentence.Draw(t, "reference")
		got := m.against([]string{strings.Join(reference, " ")})(strings.Join(hypothesis, " "))
		want := bestAlignment(hypothesis, reference, 0, -2)
		if int(got[meteorMatches]) != want[1] || int(got[meteorChunks]) != want[1]-want[2] {
			t.Errorf("%v matches in %v chunks, want %d in %d",
				got[meteorMatches], got[meteorChunks], want[1], want[1]-want[2])
		}
	})
}

// With one-word segments TER is a binomial proportion, whose interval is known.
func TestBootstrapOfAProportion(t *testing.T) {
	const segments = 2000
	wrong := func(keep func(i int) bool) (stats []Stats) {
		for i := range segments {
			stats = append(stats, Stats{terEdits: map[bool]float64{true: 1}[keep(i)], terReferenceLength: 1})
		}
		return stats
	}
	baseline := wrong(func(i int) bool { return i < 1000 })
	slightlyBetter := wrong(func(i int) bool { return i < 980 })
	unrelated := wrong(func(i int) bool { return i%2 == 0 && i >= 40 })
	m, systems := mustNew(t, "ter", Options{}), [][]Stats{baseline, baseline, slightlyBetter, unrelated}
	compare := func(b Bootstrap) []Result { return m.Results(make([]string, len(systems)), systems, 1, b) }
	got := compare(DefaultBootstrap())

	margin := 100 * 1.96 * math.Sqrt(0.25/segments)
	s := got[0].Interval
	if got[0].Score != 50 || math.Abs(s[0]-(50-margin)) > 0.3 || math.Abs(s[1]-(50+margin)) > 0.3 {
		t.Errorf("baseline = %+v, want 50 ± %.2f", s, margin)
	}
	if *got[1].Difference != (Difference{P: 1}) {
		t.Errorf("a system against itself = %+v", got[1].Difference)
	}
	// Both gain one point, but only the pairing shows that the first gain is real.
	steady, chance := got[2].Difference, got[3].Difference
	if steady.P > 0.01 || steady.Interval[1] >= 0 || math.Abs(chance.P-0.53) > 0.07 {
		t.Errorf("consistent gain %+v, chance gain %+v", steady, chance)
	}
	if !reflect.DeepEqual(compare(DefaultBootstrap()), got) || reflect.DeepEqual(compare(Bootstrap{1000, 7}), got) {
		t.Error("the seed alone must decide the result")
	}
}

func TestVeryLongSegments(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	text := randomText(random, strings.SplitAfter("a b c d e f g ", " ")[:7], 1500)
	for _, name := range Names() {
		got, err := mustNew(t, name, Options{}).Corpus(References{{text}}, []string{"x " + text})
		if name == "ter" {
			got = 100 - got
		}
		if err != nil || got < 99.8 || got >= 100 {
			t.Errorf("%s after one insertion = %v, %v", name, got, err)
		}
	}
}

func TestCountSegmented(t *testing.T) {
	marked := []string{"قال و+ كتب", "كتاب +ها", "كتاب +P:3FS", "و+_كتاب", "و+ال+كتاب", "ال_proclitic كتاب_NOUN"}
	plain := []string{"", "C++ و 1+1 + +966", "#يوم_جميل snake_case"}
	if count, example := CountSegmented(append(plain, marked...)); count != len(marked) || example != "و+" {
		t.Errorf("got %d, %q", count, example)
	}
}
