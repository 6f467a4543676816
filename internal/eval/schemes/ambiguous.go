package schemes

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
)

// A Form is one of several surfaces that the same tokens stood for in the training text.
type Form struct {
	Scheme      string  `parquet:"scheme"`
	Segmented   string  `parquet:"segmented"`
	Surface     string  `parquet:"surface"`
	Count       int64   `parquet:"count"`
	Probability float64 `parquet:"probability"`
}

const ambiguousKept = 15

// An ambiguity is the entries of one segmented form, and how often taking the most frequent is wrong.
type ambiguity struct {
	entries       []detok.Entry
	total, losses int64
}

// worstAmbiguities returns those with the most losses first.
func worstAmbiguities(table []detok.Entry) (found []ambiguity) {
	for group, total := range detok.Groups(table) {
		if len(group) > 1 {
			found = append(found, ambiguity{group, total, total - slices.MinFunc(group, detok.ByFallingCount).Count})
		}
	}
	slices.SortStableFunc(found, func(a, b ambiguity) int { return cmp.Compare(b.losses, a.losses) })
	return found[:min(len(found), ambiguousKept)]
}

// MostAmbiguous returns the rows of a table that the results show, as a table. It can be taken of each
// range of a table, and then of those together.
func MostAmbiguous(table []detok.Entry) (kept []detok.Entry) {
	for _, a := range worstAmbiguities(table) {
		kept = append(kept, a.entries...)
	}
	return detok.Sum(kept)
}

// ambiguousForms returns the forms of the tokens for which always taking the most frequent is most often wrong.
func (s *Subject) ambiguousForms() (forms []Form) {
	table := s.Table
	if s.Facts != nil {
		table = s.Facts.Ambiguous
	}
	for _, a := range worstAmbiguities(table) {
		for _, e := range slices.SortedStableFunc(slices.Values(a.entries), detok.ByFallingCount) {
			forms = append(forms,
				Form{s.Scheme.Name, e.Segmented, e.Surface, e.Count, float64(e.Count) / float64(a.total)})
		}
	}
	return forms
}
