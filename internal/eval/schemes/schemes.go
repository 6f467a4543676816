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

// Add measures one more scheme.
func (r *Results) Add(s *Subject) error {
	r.Sizes = append(r.Sizes, s.size())
	r.Ambiguous = append(r.Ambiguous, s.ambiguousForms()...)
	if len(s.Sentences) == 0 {
		return nil
	}
	return r.addScores(s)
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
