// Package nbest describes a decoder's best translations of a sentence, with
// the feature values that ranked them.
package nbest

// A Feature is a named group of values, such as the four phrase scores.
type Feature struct {
	Name   string
	Values []float64
}

// A Hypothesis is one translation.
type Hypothesis struct {
	// Text is the decoder's tokens, separated by spaces and not escaped.
	Text     string
	Features []Feature
	// Score is the decoder's weighted sum of the features.
	Score float64
}

// A List holds the translations of one sentence, the decoder's choice first.
// It is empty if the decoder gave none.
type List []Hypothesis

// Values returns the values of the named feature, or nil if h lacks it.
func (h Hypothesis) Values(name string) []float64 {
	for _, feature := range h.Features {
		if feature.Name == name {
			return feature.Values
		}
	}
	return nil
}

// Names returns the names of features.
func Names(features []Feature) []string {
	names := make([]string, len(features))
	for i, feature := range features {
		names[i] = feature.Name
	}
	return names
}
