package experiment

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

// A test is a test set that has been read, with the set that systems are tuned on for it.
type test struct {
	mt.Set
	name   string
	places []int // the sentence that each line of its files is
	tune   mt.Set
}

func (c *Config) readTest(ctx context.Context, files Set) (t test, err error) {
	t.name = files.Name
	if t.Set, err = mt.ReadSet(ctx, files.Source, files.References, files.Reader); err != nil {
		return t, err
	}
	if files.LineByLine {
		for line := range t.Source {
			t.places = append(t.places, line)
		}
	} else {
		t.Set, t.places = t.Merged()
	}
	tuning := c.tuningSetOf(files)
	if t.tune, err = mt.ReadSet(ctx, tuning.Source, tuning.References, tuning.Reader); err != nil {
		return t, err
	}
	t.tune, _ = t.tune.Merged()
	if words := wordsIn(t.tune.Source); 0 < c.TuningWords && c.TuningWords < words {
		t.tune, _ = divide(t.tune, float64(c.TuningWords)/float64(words))
	}
	return t, nil
}

// divide takes a share of a set's sentences, evenly spaced from the first on.
func divide(set mt.Set, share float64) (taken, rest mt.Set) {
	taken.References = make(metrics.References, len(set.References))
	rest.References = make(metrics.References, len(set.References))
	for i, source := range set.Source {
		part := &rest
		if math.Ceil(float64(i+1)*share) > math.Ceil(float64(i)*share) {
			part = &taken
		}
		part.Source = append(part.Source, source)
		for r, translation := range set.References {
			part.References[r] = append(part.References[r], translation[i])
		}
	}
	return taken, rest
}

func wordsIn(lines []string) (words int) {
	for _, line := range lines {
		words += len(strings.Fields(line))
	}
	return words
}

// lines lays translations of the test's sentences out as its files are.
func (t test) lines(translations []string) []string {
	lines := make([]string, len(t.places))
	for line, place := range t.places {
		lines[line] = translations[place]
	}
	return lines
}

// doubts says why the tuning set may not suit the test.
func (t test) doubts() (doubts []string) {
	const mostLengthRatio, mostSharedPercent = 2, 5
	meanLength := func(s mt.Set) float64 { return float64(wordsIn(s.Source)) / float64(len(s.Source)) }
	if own, tuning := meanLength(t.Set), meanLength(t.tune); max(own, tuning) > mostLengthRatio*min(own, tuning) {
		doubts = append(doubts, fmt.Sprintf("The sentences of %s have %.0f words on average and those that it is "+
			"tuned on have %.0f, so the weights may not suit it: give the test a tune of its own.",
			t.name, own, tuning))
	}
	tunedOn, shared := slices.Sorted(slices.Values(t.tune.Source)), 0
	for _, source := range t.Source {
		if _, found := slices.BinarySearch(tunedOn, source); found {
			shared++
		}
	}
	if 100*shared > mostSharedPercent*len(t.Source) {
		doubts = append(doubts, fmt.Sprintf(
			"%d of the %d sentences of %s are also tuned on, so its scores are too high.",
			shared, len(t.Source), t.name))
	}
	return doubts
}
