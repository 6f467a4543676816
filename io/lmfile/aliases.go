package lmfile

import "github.com/wasl-nlp/wasl/internal/lm/ngram"

// A Model is a back-off n-gram model. It is safe for concurrent use.
type Model = ngram.Model

// Meta says under which scheme and norm a model's text was segmented.
type Meta = ngram.Meta

// A Gram is one n-gram with its log10 weights.
type Gram = ngram.Gram

// A State is as much of a history as can change a later score.
type State = ngram.State

// StupidBackoff scores words by their relative frequencies.
type StupidBackoff = ngram.StupidBackoff

// A TokenScore is what a model makes of one token.
type TokenScore = ngram.TokenScore

// A Tally sums the scores of a sentence or of a corpus.
type Tally = ngram.Tally
