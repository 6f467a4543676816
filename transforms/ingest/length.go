package ingest

import (
	"context"
	"errors"

	"github.com/wasl-nlp/wasl/internal/arabic"
)

// lengthRules say how the tokens of an Arabic sentence are counted.
type lengthRules struct{ Scheme string }

func newPairRules(_ context.Context, p Params) (pairRules, error) {
	if p.Pairs.Scheme != "" {
		return pairRules{}, errors.New("pairs.scheme needs the analyser")
	}
	return pairRules{MaxTokens: valueOr(p.Pairs.MaxTokens, DefaultMaxTokens), MaxRatio: valueOr(p.Pairs.MaxRatio, DefaultMaxRatio)}, nil
}

func (lengthRules) counter(context.Context) (func(line []byte) int, error) {
	return countWords, nil
}

// countWords counts words and punctuation marks.
func countWords(line []byte) (n int) {
	for token, rest := arabic.NextToken(line); len(token) > 0; token, rest = arabic.NextToken(rest) {
		n++
	}
	return n
}
