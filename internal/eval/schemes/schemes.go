// Package schemes measures a segmentation scheme on held-out text: the size of its vocabulary,
// how well its language model predicts, and how well each method joins its tokens again.
//
// These are Tables 3, 5 and 6 of Al-Haj and Lavie (2010) and Tables 2, 3 and 4 of El Kholy and Habash (2010).
// The types of the results are rows of Parquet files too.
package schemes

import (
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Subject is what was learned for one scheme, with the text to try it on. What is nil is not measured.
type Subject struct {
	Scheme        scheme.Scheme
	Norm          arabic.Norm
	Tokens, Types int64 // of the training text

	Table     []detok.Entry
	LM        *ngram.Model // of the scheme's tokens
	WordLM    *ngram.Model // of unsegmented words
	Speller   detok.Speller
	Methods   []detok.Method // all if empty
	Sentences []Sentence
	// Facts, unless nil, make Table needless where there are no sentences.
	Facts *TableFacts

	reducedTable []detok.Entry
}

// TableFacts is what is told of a scheme's table without held-out text.
type TableFacts struct {
	ReducedTypes int64
	// Ambiguous is what [MostAmbiguous] leaves of the table.
	Ambiguous []detok.Entry
}

// A Sentence is a held-out line, word for word. Neither side is reduced, whatever the norm.
type Sentence struct {
	Segmented []string // the tokens of each word, joined by spaces
	Words     []string
}

// Results are the measurements of any number of schemes.
type Results struct {
	Sizes     []Size
	Scores    []Score
	Mistakes  []Mistake
	Ambiguous []Form
}

// SizePart is the part of a scheme's measurement that gives its [Size] and its ambiguous forms.
// Each later part tries the methods under one [Condition].
const SizePart = 0

// Parts returns the number of parts in which a scheme is measured. They can be measured apart.
func Parts(norm arabic.Norm) int { return 1 + len(trialsOf(norm)) }

// Add measures one part of a scheme.
func (r *Results) Add(s *Subject, part int) error {
	switch {
	case part == SizePart:
		r.Sizes = append(r.Sizes, s.size())
		r.Ambiguous = append(r.Ambiguous, s.ambiguousForms()...)
	case len(s.Sentences) > 0:
		return r.addScores(s, trialsOf(s.Norm)[part-1])
	}
	return nil
}

// Append adds what was measured apart.
func (r *Results) Append(other Results) {
	r.Sizes = append(r.Sizes, other.Sizes...)
	r.Scores = append(r.Scores, other.Scores...)
	r.Mistakes = append(r.Mistakes, other.Mistakes...)
	r.Ambiguous = append(r.Ambiguous, other.Ambiguous...)
}

// percent is 0 for an empty whole.
func percent(part, whole int64) float64 { return 100 * float64(part) / float64(max(whole, 1)) }

// spelt returns text as the norm writes it.
func spelt(norm arabic.Norm, text string) string {
	if norm == arabic.Reduced {
		return arabic.Reduce(text)
	}
	return text
}
