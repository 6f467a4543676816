package decoder

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

var targetWords = []string{"a", "b", "c", "d"}

// randomModel returns a trigram model over targetWords with about half of all bigrams.
func randomModel(t testing.TB, random *rand.Rand) *ngram.Model {
	t.Helper()
	builder, err := ngram.NewBuilder(3)
	if err != nil {
		t.Fatal(err)
	}
	add := func(words ...string) {
		g := ngram.Gram{LogProb: -2 * random.Float32()}
		for _, word := range words {
			g.Words = append(g.Words, builder.Intern(word))
		}
		if len(words) < 3 {
			g.Backoff = -0.1 - random.Float32()
		}
		if err := builder.Add(&g); err != nil {
			t.Fatal(err)
		}
	}
	all := append([]string{"<unk>", "<s>", "</s>"}, targetWords...)
	for _, word := range all {
		add(word)
	}
	var bigrams [][2]string
	for _, first := range append([]string{"<s>"}, targetWords...) {
		for _, second := range all[2:] {
			if random.IntN(2) == 0 {
				add(first, second)
				bigrams = append(bigrams, [2]string{first, second})
			}
		}
	}
	for _, left := range bigrams {
		for _, right := range bigrams {
			if left[1] == right[0] && random.IntN(2) == 0 {
				add(left[0], left[1], right[1])
			}
		}
	}
	model, err := builder.Build("random", ngram.Meta{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

var noPhrases = phrase.NewTable(nil)

type fixedOptions []Option

func (f fixedOptions) AppendOptions(dst []Option, _ []string) []Option { return append(dst, f...) }

func randomOptions(random *rand.Rand, length int) (options fixedOptions) {
	p := func() float32 { return 0.01 + 0.99*random.Float32() }
	reorderings := []phrase.Reordering{{p(), p(), p()}, {p(), p(), p()}, {p(), p(), p()}}
	for start := range length {
		for end := start + 1; end <= min(start+3, length); end++ {
			count := random.IntN(2)
			if end == start+1 {
				count++
			}
			for range count {
				target := []string{targetWords[random.IntN(4)], targetWords[random.IntN(4)]}[random.IntN(2):]
				options = append(options, Option{Start: start, End: end, Generalization: -p(), Entry: phrase.Entry{
					Target: strings.Join(target, " "), Scores: [4]float32{p(), p(), p(), p()},
					Previous: reorderings[random.IntN(3)], Next: reorderings[random.IntN(3)],
				}})
			}
		}
	}
	return options
}

// exhaustive scores every derivation from the definitions, sharing no code with the search.
type exhaustive struct {
	options []Option
	lm      *ngram.Model
	weights Vector
	limit   int
	best    map[string]float64
}

func (e *exhaustive) explore(covered []bool, path []Option, end int) {
	gap := slices.Index(covered, false)
	if gap < 0 {
		text, score := e.score(path)
		if old, seen := e.best[text]; !seen || score > old {
			e.best[text] = score
		}
		return
	}
	for _, o := range e.options {
		if slices.Contains(covered[o.Start:o.End], true) || max(o.Start-end, end-o.Start) > e.limit ||
			o.Start > gap && o.End-gap > e.limit {
			continue
		}
		next := slices.Clone(covered)
		for i := o.Start; i < o.End; i++ {
			next[i] = true
		}
		e.explore(next, append(slices.Clip(path), o), o.End)
	}
}

func (e *exhaustive) score(path []Option) (string, float64) {
	var v Vector
	var words []string
	var last Option
	for i, o := range path {
		orientation := 2
		if o.Start == last.End {
			orientation = 0
		} else if i > 0 && o.End == last.Start {
			orientation = 1
		}
		v[PreviousOrientation+orientation] += math.Log(float64(o.Previous[orientation]))
		if i > 0 {
			v[NextOrientation+orientation] += math.Log(float64(last.Next[orientation]))
		}
		for k, p := range o.Scores {
			v[TranslationModel+k] += math.Log(float64(p))
		}
		v[Distortion] -= math.Abs(float64(o.Start - last.End))
		v[Generalization] += float64(o.Generalization)
		words, last = append(words, strings.Fields(o.Target)...), o
	}
	v[PhrasePenalty], v[WordPenalty] = float64(len(path)), -float64(len(words))
	ids := []uint32{ngram.Begin}
	for _, word := range append(slices.Clone(words), "</s>") {
		ids = append(ids, e.lm.Index(word))
		v[LanguageModel] += math.Ln10 * float64(e.lm.LogProb(ids))
	}
	return strings.Join(words, " "), e.weights.Dot(&v)
}

func TestWideSearchEqualsExhaustiveSearch(t *testing.T) {
	const n, tolerance = 25, 1e-4
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		length, limit := 1+random.IntN(6), random.IntN(7)
		options := randomOptions(random, length)
		e := exhaustive{options: options, lm: randomModel(t, random), limit: limit, best: map[string]float64{}}
		for i := range e.weights {
			e.weights[i] = random.Float64() - 0.25
		}
		e.explore(make([]bool, length), nil, 0)
		want := slices.Sorted(maps.Values(e.best))
		slices.Reverse(want)

		limits := Limits{Beam: math.MaxInt, Distortion: limit, Options: 10}
		d := New(NewModels(e.lm, noPhrases), e.weights, limits, options)
		got := d.Translate(make([]string, length), n)
		if len(got) != min(n, len(want)) {
			t.Fatalf("seed %d: %d translations, want %d", seed, len(got), min(n, len(want)))
		}
		for i, translation := range got {
			if math.Abs(translation.Score-want[i]) > tolerance ||
				math.Abs(translation.Score-e.best[translation.Text]) > tolerance {
				t.Fatalf("seed %d: number %d is %q at %v; its best score is %v, and that of the rank %v",
					seed, i+1, translation.Text, translation.Score, e.best[translation.Text], want[i])
			}
		}
	}
}

func TestTheNarrowestBeamCoversEveryWordOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	weights := DefaultWeights()
	weights[Distortion] = -1 // jump whenever possible, which is how a search runs into a dead end
	words := make([]string, 2*maxWords+500)
	for i := range words {
		words[i] = fmt.Sprintf("%04d", i)
	}
	for _, limit := range []int{0, 2, 6, maxDistortion} {
		models := NewModels(randomModel(t, random), noPhrases)
		d := New(models, weights, Limits{Beam: 1, Distortion: limit, Options: 1}, nil)
		got := d.Translate(words, 1)[0]
		if sorted := slices.Sorted(strings.FieldsSeq(got.Text)); !slices.Equal(sorted, words) {
			t.Errorf("limit %d: the words passed through as %q", limit, got.Text)
		}
		if jumped := got.Features[Distortion] < 0; jumped != (limit > 0) {
			t.Errorf("limit %d: distortion %v", limit, got.Features[Distortion])
		}
	}
}

func TestUnknownWordsPassThroughAndEmptyStaysEmpty(t *testing.T) {
	table := phrase.NewTable([]phrase.Row{{Source: "x y", Entry: phrase.Entry{
		Target: "a", Scores: [4]float32{1, 1, 1, 1}, Previous: phrase.Uninformed(), Next: phrase.Uninformed(),
	}}})
	models := NewModels(randomModel(t, rand.New(rand.NewPCG(1, 0))), table)
	d := New(models, DefaultWeights(), Limits{Beam: 10, Options: 1}, nil)
	for source, want := range map[string]string{"": "", "x y new": "a new", "y x": "y x"} {
		if got := d.Translate(strings.Fields(source), 5)[0].Text; got != want {
			t.Errorf("%q became %q, want %q", source, got, want)
		}
	}
}

func TestRememberedPhrasesGiveWhatFreshOptionsGive(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	words, model := strings.Fields("s t u s t"), randomModel(t, random)
	var rows []phrase.Row
	for _, o := range randomOptions(random, 3) {
		o.Generalization = 0
		rows = append(rows, phrase.Row{Source: strings.Join(words[o.Start:o.End], " "), Entry: o.Entry})
	}
	table := phrase.NewTable(rows)
	var options fixedOptions
	for start := range words {
		for end := start + 1; end <= len(words); end++ {
			for _, entry := range table.Lookup(nil, strings.Join(words[start:end], " ")) {
				options = append(options, Option{Start: start, End: end, Entry: entry})
			}
		}
	}
	want := New(NewModels(model, noPhrases), DefaultWeights(), DefaultLimits(), options).Translate(words, 20)
	models := NewModels(model, table)
	New(models, Vector{LanguageModel: -1}, DefaultLimits(), nil).Translate(words, 1) // must leave no trace
	d := New(models, DefaultWeights(), DefaultLimits(), nil)
	for range 2 {
		if got := d.Translate(words, 20); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
