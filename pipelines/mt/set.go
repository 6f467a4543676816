package mt

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/testset"
)

// A Set is plain sentences with their reference translations.
type Set struct {
	Source     []string
	References metrics.References
}

func (s Set) validate() error {
	if len(s.Source) == 0 {
		return errors.New("the set has no sentences")
	}
	return s.References.Check(len(s.Source))
}

// ReadSet reads a set for tuning or testing.
func ReadSet(ctx context.Context, source string, references []string, options corpus.Options) (set Set, err error) {
	if len(references) == 0 {
		return set, fault.Invalid.Errorf("%s has no reference: name at least one", source)
	}
	texts, _, err := testset.Read(ctx, references, nil, options)
	if err != nil {
		return set, err
	}
	options.Foreign = true
	if set.Source, err = corpus.ReadLines(ctx, source, options); err != nil {
		return set, err
	}
	set.References = texts.Segments()
	if len(set.Source) != len(set.References[0]) || len(set.Source) == 0 {
		return set, fault.Invalid.Errorf("%s has %d sentences and %s has %d; they must be equally long, and not empty",
			source, len(set.Source), texts[0].Name, len(set.References[0]))
	}
	return set, nil
}

// Scoring returns the options by which translations are scored. Output is in lower case and has no
// diacritics, and only the international tokenizer splits off Arabic's punctuation.
func Scoring(norm arabic.Norm) metrics.Options {
	return metrics.Options{Tokenizer: metrics.TokenizerIntl, Lowercase: true, Norm: norm}
}

// Merged returns the set with each source sentence once, and all its different translations as its references.
// Collections such as Tatoeba list a sentence again for each alternative. Line i of s becomes sentence places[i].
// A set whose references do not fit its source is returned as it is, with no places.
func (s Set) Merged() (merged Set, places []int) {
	if s.validate() != nil {
		return s, nil
	}
	placeOf := map[string]int{}
	var alternatives [][]string
	for line, source := range s.Source {
		key := strings.TrimSpace(source)
		place, seen := placeOf[key]
		if !seen {
			place = len(merged.Source)
			placeOf[key] = place
			merged.Source = append(merged.Source, source)
			alternatives = append(alternatives, nil)
		}
		places = append(places, place)
		for _, reference := range s.References.Of(line) {
			if !seen || !slices.Contains(alternatives[place], reference) {
				alternatives[place] = append(alternatives[place], reference)
			}
		}
	}
	for place, references := range alternatives {
		for i, reference := range references {
			if i == len(merged.References) {
				lacking := slices.Repeat([]string{metrics.NoReference}, len(merged.Source))
				merged.References = append(merged.References, lacking)
			}
			merged.References[i][place] = reference
		}
	}
	return merged, places
}
