package kneserney

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
)

type weights struct {
	text             string
	logProb, backoff float32
	count            uint64
}

func check(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// cutting says how estimate divides its work.
type cutting struct {
	countedOrder, partitions, memory int
	sectionTokens                    uint64
}

func finely(options Options) cutting {
	return cutting{countedOrder: max(options.Order, 2), partitions: 12, memory: 1 << 10, sectionTokens: 8}
}

func mergerOf(run []byte, order, words int) *counts.Merger {
	return counts.NewMerger(order, []counts.Source{{Records: recordio.FromBytes(run), Words: words}})
}

// adjustAll returns the model of some lines, and the tree of each partition.
func adjustAll(t rapid.TB, lines []string, options Options, c cutting) (*Model, []Tree) {
	text := counts.NewText(c.countedOrder, 0)
	for _, line := range lines {
		text.AddLine([]byte(line))
	}
	var run bytes.Buffer
	catalog, err := text.WriteRun(&run)
	check(t, err)
	words := catalog.Vocabulary
	survey, err := NewSurvey(mergerOf(run.Bytes(), c.countedOrder, words.Len()), words, options.Order, c.sectionTokens)
	check(t, err)
	plan := NewPlan(survey, options.Order, Sizes{c.sectionTokens, c.sectionTokens * 3 / 2, c.partitions})

	trees, censuses := make([]Tree, plan.Partitions()), make([]Census, plan.Partitions())
	adjust := func(p int, stretch []byte) (err error) {
		censuses[p], err = plan.Adjust(p, mergerOf(stretch, c.countedOrder, words.Len()), options.Order,
			func(tree Tree) error {
				for _, stream := range tree {
					trees[p] = append(trees[p], slices.Clone(stream))
				}
				return nil
			})
		return err
	}
	check(t, mergerOf(run.Bytes(), c.countedOrder, words.Len()).Split(plan.Bounds(), words.Len(), nil, adjust))
	half := (len(censuses) + 1) / 2
	return NewModel(options, words, plan, append(censuses[half:], AddCensuses(censuses[:half]))), trees
}

// estimate runs all stages in memory, and returns the n-grams in the order of the walk.
func estimate(t rapid.TB, lines []string, options Options, c cutting) (grams []weights) {
	model, trees := adjustAll(t, lines, options, c)
	received, sent := make([][][]byte, len(trees)), make([]Tallies, len(trees))
	for p, tree := range trees {
		var err error
		sent[p], err = model.Interpolate(p, tree, c.memory, func(to int, message []byte) error {
			received[to] = append(received[to], slices.Clone(message))
			return nil
		})
		check(t, err)
	}
	promised := AddTallies(sent)
	for p := range trees {
		walked := make([]Tally, options.Order)
		check(t, model.Walk(p, received[p], func(e *Entry) error {
			grams = append(grams, weights{string(e.Text), e.LogProb, e.Backoff, e.Count})
			walked[len(e.Words)-1].Add(Tally{1, int64(len(e.Text))})
			if e.Section < model.Plan.Starts[p] || e.Section >= model.Plan.Starts[p+1] {
				t.Fatalf("%q is in section %d, outside partition %d of %v", e.Text, e.Section, p, model.Plan)
			}
			return nil
		}))
		if want := model.TalliesOf(p, promised); !slices.Equal(walked, want) {
			t.Fatalf("the tallies promised %v, and the walk gave %v", want, walked)
		}
	}
	return grams
}

func drawCase(t *rapid.T) ([]string, Options) {
	word := rapid.SampledFrom([]string{"في", "من", "بيت", "كتاب", "ال+", "و+", "a"})
	line := rapid.Map(rapid.SliceOfN(word, 0, 12), func(words []string) string { return strings.Join(words, " ") })
	options := Options{
		Order: rapid.IntRange(1, counts.MaxOrder).Draw(t, "order"), MostFrequent: rapid.IntRange(0, 8).Draw(t, "words"),
	}
	options.Prune = slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Uint64Range(0, 3), 0, options.Order).Draw(t,
		"prune")))
	return append(rapid.SliceOfN(line, 0, 40).Draw(t, "lines"), "بيت"), options
}

func TestEveryContextSumsToOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines, options := drawCase(t)
		model, vocabulary := map[string]weights{}, []string(nil)
		for _, g := range estimate(t, lines, options, finely(options)) {
			model[g.text] = g
			if !strings.Contains(g.text, " ") {
				vocabulary = append(vocabulary, g.text)
			}
		}
		var logProb func(context []string, word string) float64
		logProb = func(context []string, word string) float64 {
			if g, ok := model[strings.Join(append(slices.Clip(context), word), " ")]; ok {
				return float64(g.logProb)
			}
			return float64(model[strings.Join(context, " ")].backoff) + logProb(context[1:], word)
		}
		model[""] = weights{}
		for text := range model {
			var sum float64
			for _, word := range vocabulary {
				sum += math.Pow(10, logProb(strings.Fields(text), word))
			}
			if math.Abs(sum-1) > 1e-5 {
				t.Fatalf("after %q the probabilities sum to %v", text, sum)
			}
		}
	})
}

func TestCountsAreOccurrences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines, options := drawCase(t)
		options.Prune, options.MostFrequent = nil, 0
		want := map[string]uint64{"<unk>": 0}
		for _, line := range lines {
			words := strings.Fields("<s> " + line + " </s>")
			for start := range words {
				for end := start + 1; end <= min(start+options.Order, len(words)); end++ {
					want[strings.Join(words[start:end], " ")]++
				}
			}
		}
		grams := estimate(t, lines, options, finely(options))
		for _, g := range grams {
			if g.count != want[g.text] {
				t.Fatalf("%q has the count %d, want %d", g.text, g.count, want[g.text])
			}
		}
		if len(grams) != len(want) {
			t.Fatalf("got %d n-grams, want %d", len(grams), len(want))
		}
	})
}

func TestModelDependsOnTheTextAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines, options := drawCase(t)
		order := max(options.Order, 2)
		want := estimate(t, lines, options, cutting{order, 1, 1 << 16, 1 << 20})
		got := estimate(t, lines, options, cutting{
			countedOrder:  rapid.IntRange(order, counts.MaxOrder).Draw(t, "counted order"),
			partitions:    rapid.IntRange(1, 60).Draw(t, "partitions"),
			memory:        rapid.IntRange(1, 500).Draw(t, "memory"),
			sectionTokens: rapid.Uint64Range(1, 50).Draw(t, "section"),
		})
		if !slices.Equal(got, want) {
			t.Fatalf("got\n%v\nwant\n%v", got, want)
		}
	})
}

func TestAHotPairOfWordsIsSplit(t *testing.T) {
	var lines []string
	for i := range 400 {
		lines = append(lines, fmt.Sprintf("w%d و+ ال+ w%d", i, i%50))
	}
	options := Options{Order: 4}
	model, trees := adjustAll(t, lines, options, cutting{4, 24, 1 << 10, 50})
	var shared []string
	for _, node := range model.Shared {
		var words []string
		for _, id := range slices.Backward(node.Context) {
			words = append(words, string(model.Vocabulary.Word(id)))
		}
		shared = append(shared, strings.Join(words, " "))
	}
	if want := []string{"ال+", "و+ ال+", "و+"}; !slices.Equal(shared, want) {
		t.Errorf("the shared contexts are %q, want %q", shared, want)
	}
	const idBytes, nodesOfALine = 4, 12
	for p, tree := range trees {
		if nodes := len(tree[0]) / idBytes; nodes > len(lines)*nodesOfALine/12 {
			t.Errorf("partition %d of %d has %d contexts", p, len(trees), nodes)
		}
	}
}

func TestDiscounts(t *testing.T) {
	for _, test := range []struct {
		frequencies Frequencies
		want        Discounts
		why         string
	}{
		{Frequencies{1: 8, 2: 4, 3: 2, 4: 1}, Discounts{0.5, 1.25, 2}, ""},
		{Frequencies{1: 8, 2: 4}, Fallback, "none has the adjusted count 3"},
		{Frequencies{1: 2, 2: 1, 3: 4}, Fallback, "the discount for the adjusted count 2 would be -4"},
	} {
		got, err := NewDiscounts(test.frequencies)
		if got != test.want || (err == nil) != (test.why == "") || err != nil && err.Error() != test.why {
			t.Errorf("%v: got %v, %v; want %v, %q", test.frequencies, got, err, test.want, test.why)
		}
	}
}

func TestLog10(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Float64Range(-30, 0).Draw(t, "log")
		if got := logs().log10(math.Pow(10, want)); math.Abs(float64(got)-want) > 1e-9-want*6e-8 {
			t.Fatalf("got %v", got)
		}
	})
}
