package ingest

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
)

// lengthRules say how the tokens of an Arabic sentence are counted. The zero value counts them unsegmented.
type lengthRules struct {
	Scheme    scheme.Scheme
	ModelPath string `json:"-"` // cache keys go by the model's content
	ModelID   string
}

func newLengthRules(ctx context.Context, p Params) (lengthRules, error) {
	if p.Pairs.Scheme == "" {
		return lengthRules{}, nil
	}
	row, err := scheme.Lookup(p.Pairs.Scheme)
	if err != nil {
		return lengthRules{}, fault.Invalid.Errorf("pairs.scheme: %w", err)
	}
	model, err := analyserfile.Open(ctx, p.Model)
	if err != nil {
		return lengthRules{}, fault.Invalid.Mark(err)
	}
	return lengthRules{Scheme: row, ModelPath: p.Model, ModelID: model.ID()}, nil
}

func (r lengthRules) counter(ctx context.Context) (func(line []byte) int, error) {
	if r.ModelID == "" {
		return countUnsegmented, nil
	}
	model, err := analyserfile.Open(ctx, r.ModelPath)
	if err != nil {
		return nil, err
	}
	a := analyser.New(model, analyser.Options{Norm: arabic.Raw}.Serving(r.Scheme))
	var words []*scheme.Word
	var tokens []string
	return func(line []byte) int {
		words, tokens = a.Analyse(words[:0], line), tokens[:0]
		for _, word := range words {
			tokens = r.Scheme.AppendTokens(tokens, word)
		}
		return len(tokens)
	}, nil
}

func countUnsegmented(line []byte) (n int) {
	for token, rest := arabic.NextToken(line); len(token) > 0; token, rest = arabic.NextToken(rest) {
		if arabic.StripMarks(string(token)) != "" { // marks alone are no token in any scheme
			n++
		}
	}
	return n
}
