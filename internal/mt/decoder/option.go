package decoder

import "github.com/wasl-nlp/wasl/internal/mt/phrase"

// An Option is one way to translate the words [Start, End) of a sentence.
type Option struct {
	Start, End int
	phrase.Entry
	// Generalization is the natural logarithm of the trust in an option that was adapted from a
	// similar phrase. It is 0 for a phrase that was seen as it stands.
	Generalization float32

	unknown bool
}

// A Source offers options that take the place of the table's for their spans. It must be safe for concurrent use.
type Source interface {
	// AppendOptions appends the options for any spans of a tokenized sentence, in any order.
	AppendOptions(dst []Option, words []string) []Option
}

// passThrough is the option for a word that nothing can translate: it stays as it is.
func passThrough(word string) Option {
	return Option{unknown: true, Entry: phrase.Entry{
		Target: word, Scores: [phrase.NumScores]float32{1, 1, 1, 1},
		Previous: phrase.Uninformed(), Next: phrase.Uninformed(),
	}}
}
