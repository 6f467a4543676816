package joint

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// treeOf groups marked tokens into words whose attributes depend on all their morphemes.
func treeOf(tokens ...string) parsetree.Tree {
	var tree parsetree.Tree
	joins := false
	for _, token := range tokens {
		kind, text := scheme.Classify(token)
		if len(tree) == 0 || !joins && kind != scheme.Enclitic {
			tree = append(tree, parsetree.Word{})
		}
		word := &tree[len(tree)-1]
		word.Morphemes = append(word.Morphemes, parsetree.Morpheme{Text: text, Role: roles[kind]})
		word.Surface += text
		word.Attributes = []string{"NMS", "NFS", "VMP"}[len(word.Morphemes)%3]
		joins = kind == scheme.Proclitic
	}
	return tree
}

var sentences = []string{
	"و+ شاف ال+ بيت", "و+ شاف بيت +هم", "راح ل+ بيت +ها", "ال+ بيت جبير", "ال+ ولد شاف +ها", "و+ راح ال+ ولد",
	"بيت +هم جبير",
}

func trained(t testing.TB, form Form) *Model {
	var census Census
	var trees []parsetree.Tree
	for _, sentence := range slices.Repeat(sentences, 3) {
		trees = append(trees, treeOf(strings.Fields(sentence)...))
		census.Add(trees[len(trees)-1])
	}
	extractor := NewExtractor(must(ParseQuestions(must(form.Questions()))), &census)
	var counts []maxent.Count
	for _, tree := range trees {
		for contexts, outcome := range extractor.Events(tree) {
			for _, context := range contexts {
				counts = append(counts, maxent.Count{Context: context, Outcome: outcome, N: 1})
			}
		}
	}
	trainer := must(NewTrainer(extractor, DropRare(must(maxent.Sum(counts)), 4)))
	for _, tree := range trees {
		trainer.Add(tree)
	}
	return must(trainer.Train(t.Context(), maxent.Training{Epochs: 5, Rate: 0.8, L2: 1}, func(int) {}))
}

// massAfter adds up the probabilities of all ways to go on from some tokens,
// each scored in the whole tree that it makes.
func massAfter(m *Model, tokens []string) float64 {
	next := slices.Compact(slices.Sorted(strings.FieldsSeq(strings.Join(sentences, " ") + " غريب")))
	mass := math.Pow(10, m.AppendScores(nil, treeOf(tokens...))[len(tokens)].LogProb) // </s>
	for _, token := range next {
		scores := m.AppendScores(nil, treeOf(slices.Concat(tokens, []string{token, "+هم"})...))
		mass += math.Pow(10, scores[len(tokens)].LogProb)
	}
	return mass
}

func TestBackwardFormSumsToOneOverWholeTrees(t *testing.T) {
	m := trained(t, Backward)
	tokens := rapid.SampledFrom(strings.Fields(strings.Join(sentences, " ") + " مجهول"))
	rapid.Check(t, func(t *rapid.T) {
		if mass := massAfter(m, rapid.SliceOfN(tokens, 0, 6).Draw(t, "history")); math.Abs(mass-1) > 1e-9 {
			t.Fatalf("the probabilities sum to %v", mass)
		}
	})
}

// A model that was handed each word would give every one of these sentences a probability near 1.
func TestParentFormPaysForItsWords(t *testing.T) {
	m := trained(t, Parent)
	score := func(sentence string) float64 {
		return ngram.Sum(m.AppendScores(nil, treeOf(strings.Fields(sentence)...))).LogProb
	}
	words := []string{"", "و+ شاف", "ال+ بيت", "بيت +هم", "راح", "جبير", "ال+ ولد", "و+ راح"}
	var mass float64
	for _, first := range words[1:] {
		for _, second := range words {
			mass += math.Pow(10, score(first+" "+second))
		}
	}
	if mass > 1 || mass < 0.01 {
		t.Errorf("the sentences of one and two words have the probability %v together", mass)
	}
	if repeated, seen := score("راح راح راح"), score("راح ل+ بيت +ها"); repeated > seen-2 {
		t.Errorf("one word said three times scores %v, and a real sentence %v", repeated, seen)
	}
}

func TestOwnQuestionsAboutParentsPayForThemButStoredOnesStand(t *testing.T) {
	names := []string{"word,attributes,role1,role2,morpheme1,morpheme2"}
	if q := must(ParseQuestions(names)); GiveAnswersAway(q) || !slices.Equal(q.Names()[2:], parentQuestions) {
		t.Errorf("the questions to train are %q", q.Names())
	}
	if q := must(ParseStoredQuestions(names)); !GiveAnswersAway(q) {
		t.Errorf("the stored questions became %q", q.Names())
	}
}

func TestSeenOrderBeatsAJumble(t *testing.T) {
	for _, form := range []Form{Backward, Parent} {
		m := trained(t, form)
		seen := ngram.Sum(m.AppendScores(nil, treeOf("و+", "شاف", "بيت", "+ها")))
		jumbled := ngram.Sum(m.AppendScores(nil, treeOf("بيت", "+ها", "و+", "شاف")))
		if seen.LogProb < jumbled.LogProb+1 {
			t.Errorf("%s: %v against %v for the jumble", form, seen.LogProb, jumbled.LogProb)
		}
	}
}

func TestAWordThatWasNeverAMorphemeIsUnknown(t *testing.T) {
	if scores := trained(t, Backward).AppendScores(nil, treeOf("البيت")); !scores[0].OOV || scores[1].OOV {
		t.Errorf("scores = %+v", scores)
	}
}

func TestQuestionsAreAnsweredFromTheTree(t *testing.T) {
	tree := treeOf("و+", "شاف", "ال+", "بيت", "+هم")
	var census Census
	census.Add(tree)
	questions := []string{
		"morpheme2,role1,role2", "stem1,stem2,morpheme3", "earlier-word,earlier-attributes", "word,attributes",
	}
	e := NewExtractor(must(ParseStoredQuestions(questions)), &census)
	var got []string
	for contexts, outcome := range e.Events(tree) {
		if e.vocabulary.symbols[outcome] == "+هم" {
			for _, context := range contexts {
				_, answers := e.spell(context)
				got = append(got, answers)
			}
		}
	}
	if want := []string{"بيت", "ال+ stem prefix", "بيت شاف شاف", "وشاف VMP", "البيتهم NMS"}; !slices.Equal(got, want) {
		t.Errorf("answers = %q, want %q", got, want)
	}
}

func TestBadQuestionsAreRefused(t *testing.T) {
	for _, name := range []string{
		"", "lemma", "role1,role2,stem1,stem2,word,word1,word2", "stem:word1", "word:word", "attributes:attributes",
	} {
		if _, err := ParseQuestions([]string{name}); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestSpelledWeightsRebuildTheModel(t *testing.T) {
	m := trained(t, Parent)
	loader := NewLoader(m.Questions())
	for w := range m.Weights() {
		if err := loader.Add(w); err != nil {
			t.Fatal(err)
		}
	}
	rebuilt := must(loader.Model())
	for _, sentence := range append(sentences, "مجهول ال+ شاف البيت") {
		tree := treeOf(strings.Fields(sentence)...)
		if got, want := rebuilt.AppendScores(nil, tree), m.AppendScores(nil, tree); !slices.Equal(got, want) {
			t.Errorf("%s scores %v, want %v", sentence, got, want)
		}
	}
}

func TestParserMakesTreesOfPlainText(t *testing.T) {
	model := must(analyser.Embedded())
	affixes := must(iraqi.New(iraqi.Config{KeepWhole: new(0)}, map[string]int64{"مدرسة": 1}, model.Knows))
	for want, segmentation := range map[string]Segmentation{
		"[!S! [NFS [بالمدرسة بال=prefix مدرسة=stem بالمدرسة] NFS] [O +=stem O] !S!]": {Affixes: affixes},
		"[!S! [NFS [بالمدرسة ب=prefix ال=prefix مدرسة=stem بالمدرسة] NFS] [O +=stem O] !S!]": {
			Scheme: must(scheme.Lookup("D3")),
		},
	} {
		got := NewParser(model, segmentation, Backward).Parse([]byte("بالمدرسة +")).Append(nil)
		if string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
