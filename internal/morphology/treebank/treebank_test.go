package treebank

import (
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

func TestLabelsImplyWhatATreebankDoesNotMark(t *testing.T) {
	grammar := clitic.Standard()
	li, her := Segment{Form: "ل"}, Segment{Form: "ها"}
	for _, c := range []struct {
		token       Token
		conventions Conventions
		base        string
		article     bool
	}{
		{Token{"للسلطة", []Segment{li, {Form: "لسلطة", Lemma: "سلطة", POS: scheme.Noun}}}, Conventions{}, "سلطة", true},
		{Token{"للجنة", []Segment{li, {Form: "اللجنة"}}}, Conventions{RestoresBases: true}, "لجنة", true},
		{Token{"للبنان", []Segment{li, {Form: "لبنان"}}}, Conventions{RestoresBases: true}, "لبنان", false},
		{Token{"التقى", []Segment{{Form: "التقى", POS: scheme.Verb}}}, Conventions{}, "التقى", false},
		{
			Token{"حكمتها", []Segment{{Form: "حكمت", Lemma: "حكمة", POS: scheme.Noun}, her}}, Conventions{}, "حكمة",
			false,
		},
		{Token{"حكمتها", []Segment{{Form: "حكمت", Lemma: "حكم", POS: scheme.Verb}, her}}, Conventions{}, "حكمت", false},
	} {
		gold, readings := c.token.Gold(&grammar), grammar.AppendReadings(nil, c.token.Surface)
		agreeing := c.conventions.Agreeing(&gold, readings)
		if len(agreeing) != 1 || readings[agreeing[0]].Base != c.base || readings[agreeing[0]].Article != c.article {
			t.Errorf("%v agrees with %v of %v, want only the base %s", c.token, agreeing, readings, c.base)
		}
	}
}

func TestGrammarAddsTheCliticsThatATreebankOftenSplits(t *testing.T) {
	verb := Segment{Form: "يكتب", POS: scheme.Verb}
	often := Sentence{
		{"حيكتب", []Segment{{Form: "ح", POS: scheme.Particle}, verb}},
		{"يكتبش", []Segment{verb, {Form: "ش", POS: scheme.Particle}}},
	}
	once := Sentence{{"عيكتب", []Segment{{Form: "ع", POS: scheme.Particle}, verb}}}
	got, standard := Grammar([]Treebank{{often, often, often, once}}), clitic.Standard()
	if !slices.Equal(got.Particles, append(standard.Particles, "ح")) ||
		!slices.Equal(got.Pronouns, append(standard.Pronouns, "ش")) {
		t.Errorf("got %v, want the standard grammar with ح and ش", got)
	}
}
