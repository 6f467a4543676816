package annotating

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/eval/distribution"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Summary describes the scores of all records, kept or not.
type Summary struct {
	Records     int64 `json:"records"`
	WithoutText int64 `json:"without_text"`
	Unreadable  int64 `json:"unreadable"`
	Tokens      int64 `json:"tokens"`
	OOVs        int64 `json:"oovs"`
	// Percentiles is empty if no record has text.
	Percentiles []Percentile `json:"percentiles"`
	// Warnings are left out of the stored summary, since they may depend on how the files were cut.
	Warnings []string `json:"-"`
}

// A Percentile is the scores that so many percent of the records do not exceed, to within 1.6%.
type Percentile struct {
	Percent    int     `json:"percent"`
	Perplexity float64 `json:"perplexity"`
	Difference float64 `json:"cross_entropy_difference,omitempty"`
}

var percents = []int{0, 1, 10, 25, 50, 75, 90, 99, 100}

// totals holds nothing whose sum depends on the order of adding.
type totals struct {
	States                    [unreadable + 1]int64
	Tokens, OOVs              int64
	Perplexities, Differences distribution.Histogram
}

func newTotals() totals {
	return totals{Perplexities: distribution.Histogram{}, Differences: distribution.Histogram{}}
}

func (t *totals) add(e entry, tally ngram.Tally) {
	t.States[e.State]++
	if e.State == hasScores {
		t.Tokens, t.OOVs = t.Tokens+tally.Tokens, t.OOVs+tally.OOVs
		t.Perplexities.Add(e.Perplexity)
		t.Differences.Add(e.Difference)
	}
}

func sumOf(pieces []scoredPiece) totals {
	sum := newTotals()
	for _, piece := range pieces {
		t := piece.Totals
		for state, count := range t.States {
			sum.States[state] += count
		}
		sum.Tokens, sum.OOVs = sum.Tokens+t.Tokens, sum.OOVs+t.OOVs
		sum.Perplexities.Merge(t.Perplexities)
		sum.Differences.Merge(t.Differences)
	}
	return sum
}

var summarise = stage.Gather("sum up scores",
	func(_ context.Context, _ stage.Job, p Params, pieces []scoredPiece) ([]Summary, error) {
		all := sumOf(pieces)
		s := Summary{
			WithoutText: all.States[withoutText], Unreadable: all.States[unreadable], Tokens: all.Tokens,
			OOVs: all.OOVs,
		}
		s.Records = all.States[hasScores] + s.WithoutText + s.Unreadable
		if all.States[hasScores] > 0 {
			for _, percent := range percents {
				s.Percentiles = append(s.Percentiles,
					Percentile{percent, all.Perplexities.Percentile(percent), all.Differences.Percentile(percent)})
			}
		}
		for file := range adjacent.Runs(pieces, (*scoredPiece).ShuffleKey) {
			warnings, err := concludeFile(p, file, all)
			if err != nil {
				return nil, err
			}
			s.Warnings = append(s.Warnings, warnings...)
		}
		s.Warnings = append(abridged(s.Warnings), s.doubts()...)
		return []Summary{s}, nil
	})

// concludeFile returns the warnings about a file, and refuses one whose text was not found.
func concludeFile(p Params, pieces []scoredPiece, all totals) (warnings []string, _ error) {
	first := pieces[0]
	var notes []corpus.Note
	var tallies []corpus.Tally
	for _, piece := range pieces {
		notes, tallies = slices.Concat(notes, piece.Piece.Notes, piece.Notes), append(tallies, piece.Tally)
	}
	if shard := first.Piece.Shard; shard != nil {
		last, err := corpus.Conclude(*shard, p.reading(), tallies)
		if err != nil {
			return nil, err
		}
		notes = append(notes, last...)
	}
	if first.NoField != "" {
		// A whole file may be without text, but if all are, the field is wrong.
		if all.States[hasScores] == 0 {
			return nil, &corpus.Error{File: first.Piece.File.Path, Err: errors.New(first.NoField)}
		}
		notes = append(notes,
			corpus.Note{File: first.Piece.File.Path, Text: "some records have no scores: " + first.NoField})
	}
	for _, note := range notes {
		// Fields that are not scored are kept, and a record without text gets null scores, so these say nothing.
		isMoot := strings.HasSuffix(note.Text, "is read as an empty line") ||
			strings.HasPrefix(note.Text, "the Arabic in ") && p.Reader.Field != ""
		warning := note.String()
		if strings.HasPrefix(note.Text, "the Arabic in ") {
			warning = strings.Replace(warning, " is left out", " is kept, but not scored", 1)
		}
		if !isMoot && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	return warnings, nil
}

// abridged keeps a folder of like files from filling the screen.
func abridged(warnings []string) []string {
	const most = 10
	if len(warnings) <= most {
		return warnings
	}
	return append(warnings[:most], fmt.Sprintf("%d more warnings about the input are not shown", len(warnings)-most))
}

func (s Summary) doubts() (warnings []string) {
	if len(s.Percentiles) == 0 {
		warnings = append(warnings, "no record has any text to score")
	} else if 2*s.WithoutText > s.Records {
		warnings = append(warnings, "most records have no text: check --field")
	}
	if 2*s.OOVs > s.Tokens {
		warnings = append(warnings,
			"the model knows fewer than half of the tokens: check --field, --encoding and the model")
	}
	return warnings
}
