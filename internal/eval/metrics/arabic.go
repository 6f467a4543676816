package metrics

import (
	"cmp"
	"strings"

	"github.com/kljensen/snowball/english"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A form respells Arabic before it is compared.
type form struct {
	reference, hypothesis func(string) string
	signature             string
}

// newForm returns the forms of El Kholy and Habash (2010). The enriched one
// corrects only the references: the hypothesis's spelling is what it judges.
func newForm(norm arabic.Norm) (form, error) {
	if norm == "" {
		same := func(text string) string { return text }
		return form{same, same, ""}, nil
	}
	norm, err := arabic.ParseNorm(string(norm))
	f := form{arabic.StripMarks, arabic.StripMarks, "|arabic:" + string(norm)}
	switch norm {
	case arabic.Reduced:
		reduce := func(text string) string { return arabic.Reduce(arabic.StripMarks(text)) }
		f.reference, f.hypothesis = reduce, reduce
	case arabic.Enriched:
		model, err := analyser.Embedded()
		if err != nil {
			return f, err
		}
		a := analyser.New(model, analyser.Options{})
		f.reference = func(text string) string { return string(a.Enrich(nil, []byte(arabic.StripMarks(text)))) }
		f.signature += "|speller:" + shortID(model)
	}
	return f, err
}

func shortID(model *analyser.Model) string { return model.ID()[:8] }

// newStemmer returns Snowball's stems for English and the analyser's for Arabic,
// and their name. A word is stemmed out of context, so that equal words have equal stems.
func newStemmer() (stem func(word string) string, name string, err error) {
	model, err := analyser.Embedded()
	if err != nil {
		return nil, "", err
	}
	a := analyser.New(model, analyser.Options{Norm: arabic.Reduced, Tags: true})
	return func(word string) string {
		if !strings.ContainsFunc(word, arabic.IsLetter) {
			return english.Stem(word, true)
		}
		var stem string
		for _, w := range a.Analyse(nil, []byte(word)) {
			if !arabic.IsPunctuation(w.Surface) { // 13a leaves Arabic punctuation on its word
				stem += w.Parts().Stem
			}
		}
		return cmp.Or(stem, word)
	}, "snowball+" + shortID(model), nil
}
