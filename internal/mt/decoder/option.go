package decoder

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// An Option is one way to translate the words [Start, End) of a sentence.
type Option struct {
	Start, End int
	phrase.Entry
	// Generalization is the natural logarithm of the trust in an option that was adapted from a
	// similar phrase. It is 0 for a phrase that was seen as it stands.
	Generalization float32

	unknown bool
}

// A Source offers translation options. It must be safe for concurrent use.
type Source interface {
	// AppendOptions appends the options for any spans of a tokenized sentence, in any order.
	AppendOptions(dst []Option, words []string) []Option
}

// TableSource offers what a phrase table holds.
type TableSource struct{ *phrase.Table }

// AppendOptions implements [Source].
func (t TableSource) AppendOptions(dst []Option, words []string) []Option {
	var entries []phrase.Entry
	for start := range words {
		for end := start + 1; end <= min(start+t.Longest(), len(words)); end++ {
			entries = t.Lookup(entries[:0], strings.Join(words[start:end], " "))
			for _, entry := range entries {
				dst = append(dst, Option{Start: start, End: end, Entry: entry})
			}
		}
	}
	return dst
}

// passThrough is the option for a word that no source can translate: it stays as it is.
func passThrough(words []string, i int) Option {
	return Option{Start: i, End: i + 1, unknown: true, Entry: phrase.Entry{
		Target: words[i], Scores: [phrase.NumScores]float32{1, 1, 1, 1},
		Previous: phrase.Uninformed(), Next: phrase.Uninformed(),
	}}
}
