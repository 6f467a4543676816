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

// ambiguousForms returns the forms of the tokens for which always taking the most frequent is most often wrong.
func (s *Subject) ambiguousForms() (forms []Form) {
	type ambiguity struct {
		entries       []detok.Entry
		total, losses int64
	}
	var found []ambiguity
	for group, total := range detok.Groups(s.Table) {
		if len(group) > 1 {
			ranked := slices.SortedStableFunc(slices.Values(group), detok.ByFallingCount)
			found = append(found, ambiguity{ranked, total, total - ranked[0].Count})
		}
	}
	slices.SortStableFunc(found, func(a, b ambiguity) int { return cmp.Compare(b.losses, a.losses) })
	for _, a := range found[:min(len(found), ambiguousKept)] {
		for _, e := range a.entries {
			forms = append(forms, Form{s.Scheme.Name, e.Segmented, e.Surface, e.Count, float64(e.Count) / float64(a.total)})
		}
	}
	return forms
}
