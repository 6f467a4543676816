package metrics

import "github.com/wasl-nlp/wasl/internal/arabic"

// A form respells Arabic before it is compared.
type form struct {
	reference, hypothesis func(string) string
	signature             string
}

func newForm(norm arabic.Norm) (form, error) {
	if norm == "" {
		same := func(text string) string { return text }
		return form{same, same, ""}, nil
	}
	norm, err := arabic.ParseNorm(string(norm))
	f := form{arabic.StripMarks, arabic.StripMarks, "|arabic:" + string(norm)}
	if norm == arabic.Reduced {
		reduce := func(text string) string { return arabic.Reduce(arabic.StripMarks(text)) }
		f.reference, f.hypothesis = reduce, reduce
	}
	return f, err
}
