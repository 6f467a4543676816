package schemes

import (
	"fmt"
	"math"
	"testing"
)

func TestLettersByHand(t *testing.T) {
	// Without a history, a and the end have 1/4 each. Each of three longer histories halves the distance to 1.
	want := 2 * math.Log10(1-0.75/8)
	if got := newLetterModel(map[string]bool{"a": true}).logProb("a"); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %f, want %f", got, want)
	}
}

func TestSpellingsSumToAtMostOne(t *testing.T) {
	m := newLetterModel(map[string]bool{"ab": true, "ba": true, "aab": true, "b": true})
	sum, tokens := 0.0, []string{""}
	for range 12 {
		var longer []string
		for _, token := range tokens {
			sum += math.Pow(10, m.logProb(token))
			longer = append(longer, token+"a", token+"b")
		}
		tokens = longer
	}
	if sum < 0.8 || sum > 1 { // the rest is for other letters
		t.Errorf("the strings of a and b have a probability of %f", sum)
	}
}

func TestALargeVocabularyGivesOneModel(t *testing.T) {
	types := map[string]bool{}
	for i := range 2 * typesSampled {
		types[fmt.Sprint(i)] = true
	}
	first, second := newLetterModel(types), newLetterModel(types)
	if a, b := first.logProb("2718"), second.logProb("2718"); a != b || a < -5 {
		t.Errorf("two models of 40,000 numbers give one of them %f and %f", a, b)
	}
}
