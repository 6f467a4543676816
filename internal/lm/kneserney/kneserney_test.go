package kneserney

import (
	"bytes"
	"io"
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

// estimate runs all stages in memory, and returns the n-grams in the order of the walk.
func estimate(t rapid.TB, lines []string, settings Settings, countedOrder int, partitionTokens uint64, memory int) (grams []weights) {
	text := counts.NewText(countedOrder, 0)
	for _, line := range lines {
		text.AddLine([]byte(line))
	}
	var run bytes.Buffer
	catalog, err := text.WriteRun(&run)
	check(t, err)
	words := catalog.Vocabulary
	_, sameIDs := words.Select(func(uint32) bool { return true })
	bounds, _ := Partition(words, partitionTokens)

	trees, censuses := make([][]bytes.Buffer, bounds.Len()), make([]Census, bounds.Len())
	for p := range trees {
		var size uint64
		for _, s := range catalog.Sizes[bounds[p]:bounds[p+1]] {
			size += s
		}
		trees[p] = make([]bytes.Buffer, settings.Order)
		var levels []io.Writer
		for i := range trees[p] {
			levels = append(levels, &trees[p][i])
		}
		merged := counts.NewMerger(countedOrder, []counts.Source{{Records: recordio.FromBytes(run.Next(int(size))), IDs: sameIDs}})
		censuses[p], err = Adjust(merged, countedOrder, words.Len(), levels)
		check(t, err)
	}

	model := NewModel(settings, words, bounds, censuses)
	backoffs, received := make([]bytes.Buffer, bounds.Len()), make([][]*recordio.Reader, bounds.Len())
	var promised, walked Tally
	for p := range trees {
		var levels []*recordio.Reader
		for i := range trees[p] {
			levels = append(levels, recordio.NewReader(&trees[p][i], 7))
		}
		var scattered bytes.Buffer
		deliveries, err := model.Interpolate(levels, &backoffs[p], &scattered, memory)
		check(t, err)
		promised.Add(model.UnigramTally(p))
		for to, delivery := range deliveries {
			for _, piece := range delivery.Pieces {
				received[to] = append(received[to], recordio.FromBytes(scattered.Bytes()[piece.Offset:][:piece.Size]))
			}
			for _, tally := range delivery.Tallies {
				promised.Add(tally)
			}
		}
	}
	for p := range trees {
		check(t, model.Walk(p, received[p], recordio.FromBytes(backoffs[p].Bytes()), func(e *Entry) error {
			grams = append(grams, weights{string(e.Text), e.LogProb, e.Backoff, e.Count})
			walked.Add(Tally{1, int64(len(e.Text))})
			return nil
		}))
	}
	if promised != walked {
		t.Fatalf("the tallies promised %v, and the walk gave %v", promised, walked)
	}
	return grams
}

func drawCase(t *rapid.T) ([]string, Settings) {
	word := rapid.SampledFrom([]string{"في", "من", "بيت", "كتاب", "ال+", "و+", "a"})
	line := rapid.Map(rapid.SliceOfN(word, 0, 12), func(words []string) string { return strings.Join(words, " ") })
	settings := Settings{Order: rapid.IntRange(1, counts.MaxOrder).Draw(t, "order"), MostFrequent: rapid.IntRange(0, 8).Draw(t, "words")}
	settings.Prune = slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Uint64Range(0, 3), 0, settings.Order).Draw(t, "prune")))
	return append(rapid.SliceOfN(line, 0, 40).Draw(t, "lines"), "بيت"), settings
}

func TestEveryContextSumsToOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines, settings := drawCase(t)
		model, vocabulary := map[string]weights{}, []string(nil)
		for _, g := range estimate(t, lines, settings, max(settings.Order, 2), 20, 1<<10) {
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
		lines, settings := drawCase(t)
		settings.Prune, settings.MostFrequent = nil, 0
		want := map[string]uint64{"<unk>": 0}
		for _, line := range lines {
			words := strings.Fields("<s> " + line + " </s>")
			for start := range words {
				for end := start + 1; end <= min(start+settings.Order, len(words)); end++ {
					want[strings.Join(words[start:end], " ")]++
				}
			}
		}
		grams := estimate(t, lines, settings, max(settings.Order, 2), 20, 1<<10)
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
		lines, settings := drawCase(t)
		order := max(settings.Order, 2)
		want := estimate(t, lines, settings, order, 1<<20, 1<<16)
		got := estimate(t, lines, settings, rapid.IntRange(order, counts.MaxOrder).Draw(t, "counted order"),
			rapid.Uint64Range(1, 50).Draw(t, "partition"), rapid.IntRange(1, 500).Draw(t, "memory"))
		if !slices.Equal(got, want) {
			t.Fatalf("got\n%v\nwant\n%v", got, want)
		}
	})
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
