package lexicon

import "testing"

func TestOutlinesOfTags(t *testing.T) {
	for tag, want := range map[string]Outline{
		"wa/CONJ+bi/PREP+Al/DET+qalam/NOUN": {
			Conj: "و", Particle: "ب", Article: true, BaseTag: "NOUN",
		},
		"sa/FUT+ya/IV3MS+kotub/VERB_IMPERFECT+hA/IVSUFF_DO:3FS": {
			Particle: "س", Pronoun: true, BaseTag: "VERB_IMPERFECT",
		},
		"la/PREP+hu/PRON_3MS":   {Particle: "ل", Pronoun: true},
		"wa/CONJ+huwa/PRON_3MS": {Conj: "و", BaseTag: "PRON_3MS"},
		"wa/CONJ":               {BaseTag: "CONJ"},
	} {
		if got := (&Analysis{Tag: tag}).Outline(); got != want {
			t.Errorf("%s: got %+v, want %+v", tag, got, want)
		}
	}
}

func TestEverySpellingFindsOneAnalysis(t *testing.T) {
	stem := Entry{Form: ">Ely", Vocalised: ">aEolaY", LemmaID: ">aEolaY_1"}
	variant := stem
	variant.Form = "AElY"
	anything := []Pair{{}}
	lexicon := New(Source{
		Prefixes: []Entry{{}}, Stems: []Entry{stem, variant}, Suffixes: []Entry{{}},
		PrefixStem: anything, PrefixSuffix: anything, StemSuffix: anything,
	})
	for _, word := range []string{"أعلى", "اعلي", "أَعْلَى"} {
		if got := lexicon.Analyses(word); len(got) != 1 || got[0].Lemma() != "أعلى" {
			t.Errorf("%s: got %+v", word, got)
		}
	}
}
