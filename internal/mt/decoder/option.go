package decoder

import "github.com/wasl-nlp/wasl/internal/mt/phrase"

// An Option is one way to translate the words [Start, End) of a sentence.
type Option struct {
	Start, End int
	phrase.Entry
	// Generalization is the natural logarithm of the trust in an option that was adapted from a
	// similar phrase. It is 0 for a phrase that was seen as it stands.
	Generalization float32
}

// A Source offers translation options. It must be safe for concurrent use.
type Source interface {
	// AppendOptions appends the options for any spans of a tokenized sentence, in any order.
	AppendOptions(dst []Option, words []string) []Option
}
