package inflect

import (
	"maps"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

func TestInflect(t *testing.T) {
	var corpus wordstats.Corpus
	for range 8 {
		corpus.Add([]byte("المعلم السيارة القلم كتب كتبت يكتب تكتب قال قالت يقول تقول"))
	}
	stats := wordstats.Count(&corpus)
	for _, test := range []struct {
		base string
		pos  scheme.POS
		want Inflection
	}{
		{"معلمون", scheme.Noun, Inflection{"معلم", scheme.Masculine, scheme.Plural, "", "ون"}},
		{"معلمان", scheme.Noun, Inflection{"معلم", scheme.Masculine, scheme.Dual, "", "ان"}},
		{"سيارات", scheme.Noun, Inflection{"سيارة", scheme.Feminine, scheme.Plural, "", "ات"}},
		{"أقلام", scheme.Noun, Inflection{"قلم", scheme.Masculine, scheme.Plural, "", ""}},
		{"يكتبون", scheme.Verb, Inflection{"كتب", scheme.Masculine, scheme.Plural, "ي", "ون"}},
		{"كتبت", scheme.Verb, Inflection{"كتب", scheme.Feminine, scheme.Singular, "", "ت"}},
		{"يقول", scheme.Verb, Inflection{"قال", scheme.Masculine, scheme.Singular, "ي", ""}},
		{"Wasl", scheme.Noun, Inflection{Lemma: "Wasl"}},
	} {
		if got := Inflect(test.base, test.pos, stats); got != test.want {
			t.Errorf("%s: got %+v, want %+v", test.base, got, test.want)
		}
	}
}

func TestExceptionsSurviveEncodingAndOverruleTheRules(t *testing.T) {
	women := Inflection{Lemma: "امرأة", Gender: scheme.Feminine, Number: scheme.Plural}
	stored := Exceptions{FormOf("نساء", scheme.Noun): women}
	read, err := DecodeExceptions(stored.Encode())
	if err != nil || !maps.Equal(read, stored) {
		t.Fatalf("got %v, %v", read, err)
	}
	var asNoun, asVerb Inflection
	read.Correct(&asNoun, FormOf("نساء", scheme.Noun))
	read.Correct(&asVerb, FormOf("نساء", scheme.Verb))
	if asNoun != women || asVerb != (Inflection{}) {
		t.Errorf("got %+v for the noun and %+v for the verb", asNoun, asVerb)
	}
	for _, damaged := range []string{"a b\n", "a b cc\n", "a b aza\n", "a b aaz\n"} {
		if _, err := DecodeExceptions([]byte(damaged)); err == nil {
			t.Errorf("%q was accepted", damaged)
		}
	}
}
